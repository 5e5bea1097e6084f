import { findZone, fixedZone, offsetOfParts, offsetText, type Zone } from '../zone.js';
import type { Field } from './tokens.js';
import { zoneNamer, zonesByName } from './zone-names.js';

export const isZoneField = ({ letter }: Field): boolean => 'VzvOXxZ'.includes(letter);

/** `Z` means one of the other offset fields, according to its length. */
function plainField(field: Field): Field {
  if (field.letter !== 'Z') return field;
  if (field.count < 4) return { ...field, letter: 'x', count: 2 };
  return { ...field, letter: field.count === 4 ? 'O' : 'X' };
}

function writeOffset({ letter, count }: Field, offset: number): string {
  const text = offsetText(offset);
  if (letter === 'O') {
    if (offset === 0) return 'GMT';
    return `GMT${count === 4 ? text : text.replace(/^(.)0/, '$1').replace(/:00$/, '')}`;
  }
  if (offset === 0 && letter === 'X') return 'Z';
  const kept = count > 3 ? text : text.slice(0, count === 1 && text.startsWith(':00', 3) ? 3 : 6);
  return count === 3 || count === 5 ? kept : kept.replaceAll(':', '');
}

/** Writes the zone or its offset at so many seconds since 1970. */
export function zoneWriter(given: Field, zone: Zone): (seconds: number) => string {
  const field = plainField(given);
  if (field.letter === 'V') return () => zone.id;
  if (field.letter === 'z' || field.letter === 'v') return zoneNamer(zone, field.count === 4, field.letter === 'v');
  const texts = new Map<number, string>();
  return seconds => {
    const offset = zone.offsetAt(seconds);
    if (!texts.has(offset)) texts.set(offset, writeOffset(field, offset));
    return texts.get(offset)!;
  };
}

/** A zone that was read, and where its text ends. */
type ZoneReader = (text: string, at: number) => { zone: Zone; end: number } | undefined;

const OFFSET_FORMS = [
  /Z|([+-])(\d\d)(\d\d)?/iy,
  /Z|([+-])(\d\d)(\d\d)/iy,
  /Z|([+-])(\d\d):(\d\d)/iy,
  /Z|([+-])(\d\d)(\d\d)(\d\d)?/iy,
  /Z|([+-])(\d\d):(\d\d)(?::(\d\d))?/iy,
];
const SHORT_GMT = /GMT(?:([+-])(\d\d?)(?::(\d\d)(?::(\d\d))?)?|(?![+-]))/iy;
const FULL_GMT = /GMT(?:([+-])(\d\d):(\d\d)(?::(\d\d))?|(?![+-]))/iy;
const OFFSET_AS_ID = /(?:UTC|GMT|UT)?([+-])(\d\d):(\d\d)(?::(\d\d))?|UTC|GMT0?|UT|Z(?![a-z])/iy;
const ID_CHARACTERS = /[a-z][\w/+-]{0,40}/iy;

function offsetReader(form: RegExp, allowZ = true): ZoneReader {
  return (text, at) => {
    form.lastIndex = at;
    const match = form.exec(text);
    if (!match || (!match[1] && !allowZ)) return undefined;
    const offset = match[1] ? offsetOfParts(match[1], match[2], match[3], match[4]) : 0;
    return offset === undefined ? undefined : { zone: fixedZone(offset), end: form.lastIndex };
  };
}

/** Reads the longest region id that stands there. Of the three-letter ids, only those of the zone database count. */
const readRegion: ZoneReader = (text, at) => {
  ID_CHARACTERS.lastIndex = at;
  for (let id = ID_CHARACTERS.exec(text)?.[0] ?? ''; id.length > 1; id = id.slice(0, -1)) {
    const zone = /^(?!CET|EET|MET|WET|PRC|ROK|UCT)[A-Z]{3}$/.test(id) ? undefined : findZone(id);
    if (zone) return { zone, end: at + id.length };
  }
  return undefined;
};

function nameReader(full: boolean): ZoneReader {
  return (text, at) => {
    const rest = text.slice(at, at + 40).toLowerCase();
    const found = zonesByName(full).find(([name]) => rest.startsWith(name) && !/\w/.test(rest.charAt(name.length)));
    return found && { zone: found[1], end: at + found[0].length };
  };
}

export function zoneReader(given: Field): ZoneReader {
  const { letter, count } = plainField(given);
  if (letter === 'O') return offsetReader(count === 4 ? FULL_GMT : SHORT_GMT);
  if (letter === 'X' || letter === 'x') return offsetReader(OFFSET_FORMS[count - 1], letter === 'X');
  const readOffset = offsetReader(OFFSET_AS_ID);
  const readName = letter === 'V' ? undefined : nameReader(count === 4);
  return (text, at) => readOffset(text, at) ?? readName?.(text, at) ?? readRegion(text, at);
}
