import { AnalysisError } from '../../errors/index.js';
import { DecimalType } from '../../types/index.js';
import { toLong } from '../long.js';
import { decimalText, magnitude } from '../number/decimal.js';
import type { Long } from '../value.js';

/** The format of `to_number` and `to_char`, such as `S$9,999.00`. */
export interface NumberPicture {
  /** A run of digits and commas, or one of `.`, `$`, `S`, `MI`, and the `<` and `>` that `PR` stands for. */
  readonly tokens: readonly string[];
  readonly wholeDigits: number;
  readonly scale: number;
}

const isDigits = (token: string): boolean => /^[09,]/.test(token);
const digitCount = (text: string): number => text.replace(/[^09]/g, '').length;

export function parsePicture(written: string): NumberPicture {
  const picture = written.toUpperCase().replaceAll('G', ',').replaceAll('D', '.');
  const [whole, fraction = ''] = picture.split('.');
  const words: string[] = picture.match(/[09,]+|MI|PR|./gs) ?? [];
  const isRepeated = (word: string): boolean => words.indexOf(word) !== words.lastIndexOf(word);
  const shape = words.map(word => (isDigits(word) ? '9' : word)).join(' ');
  const faults: [subclass: string, found: boolean, rule: string][] = [
    ['EMPTY', picture === '', 'must not be empty'],
    ['WRONG_NUM_DIGIT', digitCount(picture) === 0, 'needs a 0 or a 9'],
    ['CUR_MUST_BEFORE_DIGIT', /^[^$]*[09,][^$]*\$/.test(picture), 'must have its $ before the digits'],
    ['CUR_MUST_BEFORE_DEC', /^[^$.]*\.[^$]*\$/.test(picture), 'must have its $ before the point'],
    ['CONT_THOUSANDS_SEPS', /(?<![09]),|,(?![09])/.test(whole), 'needs a digit on each side of a comma'],
    ['THOUSANDS_SEPS_MUST_BEFORE_DEC', fraction.includes(','), 'must have no comma after the point'],
    ['WRONG_NUM_TOKEN', ['.', 'S', 'MI', '$', 'PR'].some(isRepeated), 'may have each of . S MI $ and PR only once'],
    [
      'UNEXPECTED_TOKEN',
      !/^((MI|S) )?(\$ )?(9 )?(\. )?(9 )?((MI|S|PR) )?$/.test(`${shape} `),
      'must read [MI|S] [$] [0|9|G|,]... [.|D] [0|9]... [MI|S|PR]',
    ],
  ];
  const fault = faults.find(([, found]) => found);
  if (fault) throw new AnalysisError(`INVALID_FORMAT.${fault[0]}`, `The number format '${written}' ${fault[2]}.`);
  const tokens = words.at(-1) === 'PR' ? ['<', ...words.slice(0, -1), '>'] : words;
  return { tokens, wholeDigits: digitCount(whole), scale: digitCount(fraction) };
}

export function pictureType({ wholeDigits, scale }: NumberPicture): DecimalType {
  return new DecimalType(wholeDigits + scale, scale);
}

/** Whether digits and commas fit a run of the picture. Before the point, a group that starts with 0 must be full. */
function fitsGroups(digits: string, token: string, isWhole: boolean): boolean {
  const [given, expected] = [digits.split(',').reverse(), token.split(',').reverse()];
  const fits = (group: string, index: number): boolean => {
    const length = given[index]?.length ?? 0;
    return isWhole && group[0] === '0' ? length === group.length : length <= group.length;
  };
  return given.length <= expected.length && expected.every(fits);
}

const DIGIT_RUN = /[\d,\s]*/y;

/** The unscaled digits of a text that matches the picture, or `undefined`. */
export function readPictured(text: string, { tokens, wholeDigits, scale }: NumberPicture): Long | undefined {
  let [at, whole, fraction, isNegative, hasPoint, isOpen, isWhole] = [0, '', '', false, false, false, true];
  const skip = (char: string): boolean => text[at] === char && ++at > 0;
  for (const token of tokens) {
    if (isDigits(token)) {
      DIGIT_RUN.lastIndex = at;
      const run = DIGIT_RUN.exec(text)![0];
      const digits = run.replace(/\s/g, '');
      if (!fitsGroups(digits, token, isWhole)) return undefined;
      at += run.length;
      if (hasPoint) fraction += digits;
      else whole += digits.replaceAll(',', '');
    } else if (token === '.') [hasPoint, isWhole] = [skip('.'), false];
    else if (token === '<') isOpen = skip('<');
    else if (token === '$' || (token === '>' && isOpen)) {
      if (!skip(token)) return undefined;
      if (token === '>') isNegative = !isNegative;
    } else if (token !== '>' && !(token === 'S' && skip('+')) && skip('-')) isNegative = !isNegative;
  }
  if (at < text.length || (whole === '' && scale === 0) || whole.replace(/^0+/, '').length > wholeDigits)
    return undefined;
  return toLong(BigInt(`${isNegative ? '-' : ''}${whole}${fraction.padEnd(scale, '0')}`));
}

/** A decimal laid out by the picture. One that does not fit has # for each digit. */
export function writePictured(
  unscaled: Long,
  valueScale: number,
  { tokens, wholeDigits, scale }: NumberPicture,
): string {
  const [allWhole, allFraction = ''] = decimalText(magnitude(unscaled), valueScale).split('.');
  let whole = allWhole.replace(/^0+/, '').padStart(wholeDigits);
  let fraction = allFraction.replace(/0+$/, '').padEnd(scale, '0');
  if (whole.length > wholeDigits || fraction.length > scale)
    [whole, fraction] = ['#'.repeat(wholeDigits), '#'.repeat(scale)];
  const isNegative = unscaled < 0;
  let text = '';
  let hasPoint = false;
  const dropLonePoint = (): string => text.replace(/\.( |$)/, ' $1');
  const withSign = (sign: string): string => dropLonePoint().replace(/ *$/, spaces => sign + spaces);
  for (const token of tokens) {
    if (isDigits(token)) text = hasPoint ? text + fraction : withWholeDigits(text, token, whole);
    else if (token === '.') [text, hasPoint] = [`${text.replace(/ $/, '0')}.`, true];
    else if (token === 'S') text = withSign(isNegative ? '-' : '+');
    else if (token === 'MI') text = isNegative ? withSign('-') : `${text} `;
    else if (token === '>') text = isNegative ? withSign('>') : `${dropLonePoint()}  `;
    else if (token === '$' || isNegative) text += token;
  }
  return /^[+-]?$/.test(text) ? '0' : dropLonePoint();
}

/** Adds the digits before the point. The spaces that pad them go before any sign. */
function withWholeDigits(before: string, token: string, whole: string): string {
  let digits = '';
  let at = 0;
  for (const [index, group] of token.split(',').entries()) {
    if (index > 0) digits += /\d$/.test(digits) ? ',' : ' ';
    const part = whole.slice(at, at + group.length);
    digits += group[0] === '0' ? part.replaceAll(' ', '0') : part;
    at += group.length;
  }
  return (before + digits).replace(/([+<-]+)( +)/, '$2$1');
}
