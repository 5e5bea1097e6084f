import fc from 'fast-check';

const ODD_TOKENS = ["'", '`', '\\', '/*', '*/', '/*+', '--', '?', ':', '1e999', '0', '\0', '𝒳', '__proto__', '>>>'];
const ODD_NUMBERS = `null 0 -1 1 2 63 64 1000 0.5 -0.0D 1e308 double('NaN') float('-inf') -2147483648 2147483647
  -9223372036854775808L 9223372036854775807L 99999999999999999999999999999999999999BD 1e-38BD`.split(/\s+/);
const ODD_TEXTS = String.raw`null '' '\\' '𝒳' '\0' '$' '%' '(' '-' '1e999' '-0' '9999999999999999999' '__proto__'
  '-290308-12-22' '294247-01-01' '0000-01-01' '1582-10-10'`.split(/\s+/);
const ODD_VALUES = `x'' x'ff' array() array(null) map() struct() true date'-5877641-06-23' date'5881580-07-11'
  timestamp'294247-01-01' interval'-178956970'year interval'106751991'day parse_json('null')`.split(/\s+/);
const PIECES = [
  ..."0159+-.:/ TZeE'[]yMdHSzXaG\t\0é😀",
  '',
  '99999999999999999999',
  'e2147483647',
  'interval',
  '__proto__',
];

const tokensOf = text => text.match(/'(?:\\.|[^'\\])*'|\d+\.\w+|\w+|[<>=!|:-]+|\S/g);

/** A seed text with a few tokens dropped, replaced or added. */
export function mutatedTokens(seeds) {
  const token = fc.constantFrom(...new Set([...seeds.flatMap(tokensOf), ...ODD_TOKENS]));
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(token, { maxLength: 2 }));
  return fc.tuple(fc.constantFrom(...seeds), fc.array(edit, { minLength: 1, maxLength: 2 })).map(([seed, edits]) => {
    const tokens = tokensOf(seed);
    for (const [place, dropped, added] of edits) tokens.splice(place % (tokens.length + 1), dropped, ...added);
    return tokens.join(' ');
  });
}

/** A seed with a few of the parts that a pattern captures replaced. `pick` gives a part's successor for a number. */
function withReplaced(seeds, pattern, pick) {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 2 });
  const usable = seeds.map(seed => seed.split(pattern)).filter(parts => parts.length > 1);
  return fc.tuple(fc.constantFrom(...usable), edits).map(([seed, changes]) => {
    const parts = [...seed];
    for (const [place, choice] of changes) {
      const at = 1 + 2 * (place % (parts.length >> 1));
      parts[at] = pick(seed[at], choice);
    }
    return parts.join('');
  });
}

/** A seed query with a few literals replaced by values at the ends of their types, mostly of the same kind. */
export const mutatedLiterals = seeds =>
  withReplaced(seeds, /((?:\b(?:date|timestamp\w*|x) ?)?'(?:\\.|[^'\\])*'|\b\d[\w.]*)/i, (literal, choice) => {
    const odd = choice % 5 === 0 || /^[a-z]/i.test(literal) ? ODD_VALUES : literal[0] === "'" ? ODD_TEXTS : ODD_NUMBERS;
    return ` ${odd[Math.floor(choice / 5) % odd.length]} `;
  });

/** A seed query with a few calls handed to other functions. */
export function mutatedCalls(seeds) {
  const name = /(\b[a-z]\w+(?=\())/;
  const names = [...new Set(seeds.flatMap(seed => seed.split(name).filter((_, at) => at % 2)))];
  return withReplaced(seeds, name, (_, choice) => names[choice % names.length]);
}

/** The samples, each with a few stretches replaced. */
export function mutatedText(...samples) {
  const edit = fc.tuple(fc.nat(40), fc.nat(2), fc.constantFrom(...PIECES));
  const apply = (text, [at, length, piece]) => text.slice(0, at) + piece + text.slice(at + length);
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 3 }))
    .map(([text, edits]) => edits.reduce(apply, text));
}

const UNIT_EDITS = fc.array(
  fc.record({ at: fc.nat(), removed: fc.nat(2), from: fc.nat(), copied: fc.nat(3), bit: fc.nat(14) }),
  { minLength: 1, maxLength: 3 },
);

/** Each edit swaps a few units for a copy of others, and may flip a bit. */
function withEdits(valid, changes) {
  const units = typeof valid === 'string' ? Array.from(valid, char => char.charCodeAt(0)) : [...valid];
  for (const { at, removed, from, copied, bit } of changes) {
    const [place, source] = [at, from].map(index => index % (units.length + 1));
    units.splice(place, removed, ...units.slice(source, source + copied));
    if (bit < 8 && place < units.length) units[place] ^= 1 << bit;
  }
  return typeof valid === 'string' ? String.fromCharCode(...units) : Uint8Array.from(units);
}

/** Text or bytes with a few units moved about or damaged. */
export const mutatedUnits = (...samples) =>
  fc.tuple(fc.constantFrom(...samples), UNIT_EDITS).map(([valid, changes]) => withEdits(valid, changes));
