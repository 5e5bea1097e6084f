import { daysInMonth, MONTH_NAMES, yearFrom } from '../../values/datetime/calendar.js';

/** Rewrites a value as Spark spells it, or gives `undefined` when the text is not in this spelling. */
export type Respell = (text: string) => string | undefined;

/** The two ways to read one kind of value, between which a file must choose. */
export type Convention = 'point' | 'comma' | 'dayFirst' | 'monthFirst';

/** Accounts write (1.50) or 1.50- for a negative amount. With no fraction or grouping it is more likely a note or a grade. */
const withUsualSign = (text: string): string =>
  text.replace(/^(?:\((\d[\d ']*[.,][\d.,]+)\)|(\d[\d ']*[.,][\d.,]+)-)$/, '-$1$2');

/** Full-width digits and signs, as East Asian keyboards type them. */
const narrowed = (text: string): string =>
  text.replace(/[\uff0b-\uff19]/g, wide => String.fromCharCode(wide.charCodeAt(0) - 0xfee0));

function numberSpelling(mark: string, separators: string): Respell {
  // Indian numbers have groups of two before the last group.
  const grouped = String.raw`[1-9]\d{0,2}([${separators}])(?:\d{3}\3)*\d{3}|[1-9]\d?([${separators}])(?:\d\d\4)+\d{3}`;
  const pattern = new RegExp(
    String.raw`^([+\u2212-]?)(?=[${mark}]?\d)(${grouped}|\d*)(?:[${mark}](\d*))?([eE][+-]?\d+)?$`,
  );
  return text => {
    const match = pattern.exec(text) ?? pattern.exec(withUsualSign(narrowed(text)));
    if (!match) return undefined;
    const [, sign, whole, , , fraction, exponent = ''] = match;
    const digits = whole.replace(/\D/g, '') + (fraction === undefined ? '' : `.${fraction}`);
    return (sign === '\u2212' ? '-' : sign) + digits + exponent;
  };
}

const SPACES = " '\u2019\u00a0\u202f\u2009";

const MONTHS = new Map(
  MONTH_NAMES.flatMap((name, index) => [name, name.slice(0, 3)].map(word => [word.toLowerCase(), index + 1] as const)),
).set('sept', 9);

const TIME = String.raw`(?:(?:,? +|T)(?<hour>\d\d?):(?<rest>\d\d(?::\d\d(?:\.\d+)?)?)\s?(?<half>[ap]m)?(?<zone> ?(?:Z|UTC|GMT|[+-]\d\d:?\d\d))?)?$`;
const WEEKDAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?';
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;
const YEAR = String.raw`(?<year>\d{4}|\d\d)`;
const datePattern = (date: string): RegExp => new RegExp(`^${date}${TIME}`, 'i');

const UNAMBIGUOUS_DATES = [
  String.raw`(?<year>\d{4})(?<mark>[/.-])(?<month>\d\d?)\k<mark>(?<day>\d\d?)`,
  String.raw`(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})`,
  String.raw`${WEEKDAY}${DAY}\.?[ /-](?<month>[a-z]{3,9})\.?,?[ /-]${YEAR}`,
  String.raw`${WEEKDAY}(?<month>[a-z]{3,9})\.?[ -]${DAY},?[ -]${YEAR}`,
].map(datePattern);

/** A year of two digits needs slashes here, since 1-2-24 is as likely to be a code. */
const numericDate = (first: string, second: string): RegExp =>
  datePattern(String.raw`(?<${first}>\d\d?)(?<mark>[/-])(?<${second}>\d\d?)\k<mark>(?<year>\d{4}|(?<=/)\d\d)`);

const twoDigits = (value: number): string => String(value).padStart(2, '0');

function dateSpelling(ordered: RegExp, firstYear: number): Respell {
  const patterns = [ordered, ...UNAMBIGUOUS_DATES];
  return text => {
    let parts: Record<string, string> | undefined;
    for (let i = 0; i < patterns.length && !parts; i++) parts = patterns[i].exec(text)?.groups;
    if (!parts) return undefined;
    const { hour, rest, half, zone = '' } = parts;
    const year = parts.year.length === 2 ? yearFrom(firstYear, Number(parts.year)) : parts.year;
    const [month, day] = [MONTHS.get(parts.month.toLowerCase()) ?? Number(parts.month), Number(parts.day)];
    if (!(month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(Number(year), month))) return undefined;
    const date = `${year}-${twoDigits(month)}-${twoDigits(day)}`;
    if (hour === undefined) return date;
    if (half && Number(hour) > 12) return undefined;
    const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
    return `${date} ${twoDigits(hours)}:${rest.length === 2 ? `${rest}:00` : rest}${zone}`;
  };
}

const NUMBERS = { point: numberSpelling('.', `,${SPACES}`), comma: numberSpelling(',', `.${SPACES}`) };
const DATES = { dayFirst: numericDate('day', 'month'), monthFirst: numericDate('month', 'day') };

export const isOfNumbers = (convention: Convention): convention is keyof typeof NUMBERS => convention in NUMBERS;

/** A year of two digits falls in the hundred years from `firstYear`. */
export const spellingOf = (convention: Convention, firstYear = 2000): Respell =>
  isOfNumbers(convention) ? NUMBERS[convention] : dateSpelling(DATES[convention], firstYear);

const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}`;
const FORMATTED = new RegExp(
  String.raw`^(?<open>\(?)(?<sign>[+\u2212-]?)(?:(?<before>${CURRENCY})\s*)?(?<inner>[(\u2212-]?)` +
    String.raw`(?<digits>[.,]?\d(?:[\d.,${SPACES}]*\d)?)\s*(?<after>${CURRENCY}|%)?(?<close>[)-]?)$`,
  'u',
);

/** Rewrites an amount of money, a percentage or a negative in brackets, such as `-$1,200`, `12%` or `(4)`. */
export function unformatted(text: string, respell: Respell): string | undefined {
  const parts = FORMATTED.exec(text)?.groups;
  if (!parts || (parts.before && parts.after)) return undefined;
  const marks = (parts.open + parts.sign + parts.inner + parts.close).replace('\u2212', '-');
  const digits = /^(\(\)|[+-]?)$/.test(marks) ? respell(parts.digits) : undefined;
  // A bare 5- is more likely a grade.
  if (digits === undefined || (parts.close === '-' && !parts.before && !parts.after)) return undefined;
  return (/[(-]/.test(marks) ? '-' : '') + digits + (parts.after === '%' ? 'e-2' : '');
}
