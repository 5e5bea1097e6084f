import { AnalysisError } from '../../errors/index.js';
import { nearestNames } from '../../errors/suggest.js';

/** What a collation's name says. */
export interface CollationName {
  /** As Spark spells it. */
  readonly name: string;
  readonly family: 'binary' | 'lcase' | 'icu';
  /** The BCP 47 tag of an ICU collation, `und` for UNICODE and for the other families. */
  readonly locale: string;
  readonly ignoresCase: boolean;
  readonly ignoresAccents: boolean;
  /** Whether trailing spaces are ignored. */
  readonly trims: boolean;
}

/** The locales that Spark has a collation for. */
const LOCALES = `UNICODE af am ar ar_SAU as az be bg bn bo br bs bs_Cyrl ca ceb chr cs cy da de de_AUT dsb dz ee el en
  en_USA eo es et fa fa_AFG ff ff_Adlm fi fil fo fr fr_CAN fy ga gl gu ha haw he he_ISR hi hr hsb hu hy id id_IDN ig is
  it ja ka kk kl km kn ko kok ku ky lb lij lkt ln lo lt lv mk ml mn mr ms mt my nb nb_NOR ne nl nn no nso om or pa
  pa_Guru pa_Guru_IND pl ps pt ro ru sa se si sk sl smn sq sr sr_Cyrl sr_Cyrl_BIH sr_Cyrl_MNE sr_Cyrl_SRB sr_Latn
  sr_Latn_BIH sr_Latn_SRB st sv sw ta te th tk tn to tr ug uk ur uz vi wae wo xh yi yo zh zh_Hans zh_Hans_CHN
  zh_Hans_SGP zh_Hant zh_Hant_HKG zh_Hant_MAC zh_Hant_TWN zu`.split(/\s+/);

/** The countries whose two-letter code is not the start of their three-letter one. */
const IRREGULAR_COUNTRIES: Readonly<Record<string, string>> = {
  ISR: 'IL',
  BIH: 'BA',
  MNE: 'ME',
  SRB: 'RS',
  CHN: 'CN',
  MAC: 'MO',
};

const UTF8_NAMES = ['UTF8_BINARY', 'UTF8_LCASE', 'UTF8_BINARY_RTRIM', 'UTF8_LCASE_RTRIM'];
const MODIFIER_SETS = ['', '_AI', '_AI_RTRIM', '_CI', '_CI_AI', '_CI_AI_RTRIM', '_CI_RTRIM', '_RTRIM'];

/** Every collation, in the order that Spark lists them. */
export function collationNames(): string[] {
  return [...UTF8_NAMES, ...LOCALES.flatMap(locale => MODIFIER_SETS.map(modifiers => locale + modifiers))];
}

export function parseCollationName(written: string): CollationName {
  const name = written.toUpperCase();
  if (UTF8_NAMES.includes(name)) {
    const ignoresCase = name.includes('LCASE');
    const family = ignoresCase ? 'lcase' : 'binary';
    return { name, family, locale: 'und', ignoresCase, ignoresAccents: false, trims: name.endsWith('RTRIM') };
  }
  const base = LOCALES.findLast(locale => `${name}_`.startsWith(`${locale.toUpperCase()}_`));
  const modifiers = name.slice(base?.length).split('_').slice(1);
  const isOnce = (pattern: RegExp): boolean => modifiers.filter(modifier => pattern.test(modifier)).length <= 1;
  const areKnown = modifiers.every(modifier => /^([CA][SI]|RTRIM)$/.test(modifier));
  if (!base || !areKnown || ![/^C/, /^A/, /^R/].every(isOnce)) {
    const advice = nearestNames(written.slice(0, 40), collationNames(), 3).join(', ');
    throw new AnalysisError(
      'COLLATION_INVALID_NAME',
      `There is no collation called ${written}. Try one of: ${advice}.`,
    );
  }
  const kept = ['CI', 'AI', 'RTRIM'].filter(modifier => modifiers.includes(modifier));
  return {
    name: [base, ...kept].join('_'),
    family: 'icu',
    locale: base === 'UNICODE' ? 'und' : languageTag(base),
    ignoresCase: kept.includes('CI'),
    ignoresAccents: kept.includes('AI'),
    trims: kept.includes('RTRIM'),
  };
}

function languageTag(locale: string): string {
  return locale
    .replace(/[A-Z]{3}$/, country => IRREGULAR_COUNTRIES[country] ?? country.slice(0, 2))
    .replaceAll('_', '-');
}
