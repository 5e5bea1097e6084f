import { SECONDS_PER_DAY } from '../calendar.js';
import { findZone, type Zone } from '../zone.js';

/** The abbreviations that are not the initials of the name, after any final ` Standard Time` or ` Time`. */
const ABBREVIATIONS = new Map(
  `Acre=ACT, Afghanistan=AFT, Alaska Daylight=AKDT, Alaska=AKST, Amazon=AMT, American Samoa=SST, Argentina=ART,
  Armenia=AMT, Azerbaijan=AZT, Azores=AZOT, Azores Summer=AZOST, Bangladesh=BDT, Bhutan=BTT, Bolivia=BOT,
  Brasilia=BRT, Brunei=BNT, Cape Verde=CVT, Central European=CET, Central Indonesia=WITA, Chamorro=ChST,
  Chatham Daylight=CHADT, Chatham=CHAST, Chile=CLT, Chile Summer=CLST, Christmas Island=CXT, Chuuk=CHUT,
  Cocos Islands=CCT, Colombia=COT, Cook Islands=CKT, Coordinated Universal=UTC, Davis=DAVT, Dumont d’Urville=DDUT,
  East Greenland=EGT, East Kazakhstan=ALMT, Easter Island=EAST, Easter Island Summer=EASST, Eastern European=EET,
  Eastern Indonesia=WIT, Ecuador=ECT, Falkland Islands=FKT, Fernando de Noronha=FNT, Fiji=FJT, French Guiana=GFT,
  French Southern & Antarctic=TFT, Galapagos=GALT, Gambier=GAMT, Georgia=GET, Gilbert Islands=GILT,
  Greenland Summer=WGST, Guyana=GYT, Hong Kong=HKT, Indochina=ICT, Iran=IRST, Irkutsk=IRKT, Kamchatka=ANAT,
  Kazakhstan=AQTT, Khovd=HOVT, Kosrae=KOST, Krasnoyarsk=KRAT, Kyrgyzstan=KGT, Line Islands=LINT, Magadan=MAGT,
  Malaysia=MYT, Maldives=MVT, Marquesas=MART, Marshall Islands=MHT, Mauritius=MUT, Mawson=MAWT,
  Mexican Pacific=MST, Moscow=MSK, Myanmar=MMT, Nauru=NRT, Nepal=NPT, New Caledonia=NCT, Niue=NUT,
  Norfolk Island Daylight=NFST, Norfolk Island=NFT, Omsk=OMST, Pakistan=PKT, Palau=PWT, Papua New Guinea=PGT,
  Paraguay=PYT, Paraguay Summer=PYST, Peru=PET, Phoenix Islands=PHOT, Pitcairn=PST, Pohnpei=PONT, Rothera=ROTT,
  Réunion=RET, Samara=SAMT, Samoa=WSST, Seychelles=SCT, Singapore=SGT, Solomon Islands=SBT, South Georgia=GST,
  St. Pierre & Miquelon Daylight=PMDT, St. Pierre & Miquelon=PMST, Suriname=SRT, Syowa=SYOT, Tahiti=TAHT,
  Taiwan=CST, Tajikistan=TJT, Tokelau=TKT, Tonga=TOT, Turkmenistan=TMT, Tuvalu=TVT, Türkiye=TRT, Ulaanbaatar=ULAT,
  Uruguay=UYT, Uzbekistan=UZT, Vanuatu=VUT, Venezuela=VET, Vladivostok=VLAT, Vostok=VOST, Wake Island=WAKT,
  West Greenland=WGT, West Kazakhstan=AQTT, Western European=WET, Western Indonesia=WIB, Yakutsk=YAKT,
  Yekaterinburg=YEKT, Yukon=MST`
    .split(/,\s*/)
    .map(entry => entry.split('=') as [string, string]),
);

/** The regions whose names are read, each standing for the others that share them. */
const NAMED_REGIONS = `America/Los_Angeles America/Denver America/Chicago America/New_York America/Halifax
  America/Anchorage Pacific/Honolulu America/St_Johns America/Sao_Paulo Europe/London Europe/Paris Europe/Bucharest
  Atlantic/Canary Europe/Moscow Asia/Tokyo Asia/Seoul Asia/Shanghai Asia/Hong_Kong Asia/Singapore Asia/Kolkata
  Australia/Sydney Australia/Adelaide Australia/Perth Pacific/Auckland Africa/Johannesburg`.split(/\s+/);

const FIFTH_OF_YEAR = 73 * SECONDS_PER_DAY;
/** The smallest saving that any region has made, in seconds. */
const LEAST_SAVING = 1200;
/** A January and a July, which between them show a region's two names. */
const SAMPLES = [1_705_320_000, 1_721_044_800];

function abbreviate(name: string): string {
  if (name.startsWith('GMT')) return name;
  return ABBREVIATIONS.get(name.replace(/( Standard)? Time$/, '')) ?? name.replace(/[^A-Z]/g, '');
}

/** A region's names in winter and in summer. */
function namesOf(zone: Zone, full: boolean, generic: boolean): string[] {
  const timeZoneName = generic ? 'longGeneric' : 'long';
  const format = new Intl.DateTimeFormat('en-US', { timeZone: zone.id, timeZoneName });
  return SAMPLES.toSorted((a, b) => zone.offsetAt(a) - zone.offsetAt(b)).map(seconds => {
    const name = format.formatToParts(seconds * 1000).find(part => part.type === 'timeZoneName')!.value;
    return full ? name : generic ? name.replace(/[^A-Z]/g, '') : abbreviate(name);
  });
}

/** `Intl` does not tell summer time, so it is taken to be when the clocks are behind within a year on both sides. */
function fallsBack(zone: Zone, seconds: number, step: number): boolean {
  const standard = zone.offsetAt(seconds) - LEAST_SAVING;
  for (let count = 1; count < 5; count++) if (zone.offsetAt(seconds + count * step) <= standard) return true;
  return false;
}

/** Writes a zone's name at a moment: `PDT`, `Pacific Daylight Time`, or in the generic style `PT`. */
export function zoneNamer(zone: Zone, full: boolean, generic: boolean): (seconds: number) => string {
  if (!zone.isRegion && zone.id !== 'UTC') return () => (full && zone.id === 'GMT' ? 'Greenwich Mean Time' : zone.id);
  const names = namesOf(zone, full, generic);
  return seconds => names[Number(fallsBack(zone, seconds, -FIFTH_OF_YEAR) && fallsBack(zone, seconds, FIFTH_OF_YEAR))];
}

const namedZones: [string, Zone][][] = [];

/** The names that are read, in lower case, with their zones. */
export function zonesByName(full: boolean): readonly [string, Zone][] {
  namedZones[Number(full)] ??= ['UTC', ...NAMED_REGIONS].flatMap(id => {
    const zone = findZone(id)!;
    return namesOf(zone, full, false).map((name): [string, Zone] => [name.toLowerCase(), zone]);
  });
  return namedZones[Number(full)];
}
