import { SparkError } from '../../errors/index.js';
import type { LiteralNode } from '../../syntax/expr.js';
import { BINARY } from '../../types/index.js';
import { datetimeLiteral } from '../../values/datetime/literal.js';
import { intervalFromRange, intervalFromUnits } from '../../values/interval/literal.js';
import { type Cursor, keywords } from '../cursor.js';
import type { Token } from '../lexer.js';
import { literalNode } from '../nodes.js';
import { stringToken } from '../strings.js';

const DATETIME_WORDS = keywords('DATE TIMESTAMP TIMESTAMP_NTZ TIMESTAMP_LTZ');
const UNIT = /^(?:YEAR|MONTH|WEEK|DAY|HOUR|MINUTE|(?:MILLI|MICRO|NANO)?SECOND)S?$/;
const RANGE_UNITS = ['YEAR', 'MONTH', 'DAY', 'HOUR', 'MINUTE', 'SECOND'];

type Typed = Pick<LiteralNode, 'value' | 'type'>;

/** A word and then a string: `DATE '2020-01-01'`, `X'1F'`. */
export function typedLiteral(cursor: Cursor): LiteralNode {
  const word = cursor.next();
  const text = stringToken(cursor);
  const typed = cursor.located(word, () => readTyped(cursor, word, text));
  if (typed) return literalNode(typed.value, typed.type);
  throw cursor.error('INVALID_TYPED_LITERAL', `'${text}' is not a valid ${word.key} literal.`, word);
}

function readTyped(cursor: Cursor, word: Token, text: string): Typed | undefined {
  if (DATETIME_WORDS.has(word.key)) return datetimeLiteral(word.key as 'DATE', text, cursor.settings);
  if (word.key === 'X') return hexBytes(text);
  if (word.key !== 'INTERVAL') {
    const advice = 'Only DATE, TIMESTAMP, TIMESTAMP_NTZ, TIMESTAMP_LTZ, INTERVAL and X can.';
    throw cursor.error('UNSUPPORTED_TYPED_LITERAL', `${word.text} cannot stand before a string. ${advice}`, word);
  }
  try {
    return intervalFromUnits(text);
  } catch (error) {
    if (error instanceof SparkError && error.errorClass.startsWith('INVALID_INTERVAL_FORMAT')) return undefined;
    throw error;
  }
}

function hexBytes(text: string): Typed | undefined {
  if (/[^\da-f]/i.test(text)) return undefined;
  const pairs = (text.length % 2 ? `0${text}` : text).match(/../g) ?? [];
  return { value: Uint8Array.from(pairs, pair => Number.parseInt(pair, 16)), type: BINARY };
}

/** Whether an amount and a unit, such as `-3 DAYS`, start so many tokens ahead. */
export function atIntervalPart(cursor: Cursor, ahead: number): boolean {
  const amount = cursor.key(ahead) === '-' || cursor.key(ahead) === '+' ? ahead + 1 : ahead;
  const { kind, text } = cursor.peek(amount);
  return (kind === 'string' || (kind === 'number' && !/[a-z]/i.test(text))) && UNIT.test(cursor.key(amount + 1));
}

interface Part {
  readonly negative: boolean;
  readonly quoted: boolean;
  readonly amount: string;
  readonly unit: string;
  readonly endUnit?: string;
}

/** `INTERVAL 1 DAY 2 HOURS` or `INTERVAL '1 2' DAY TO HOUR`. */
export function intervalLiteral(cursor: Cursor): LiteralNode {
  const word = cursor.next();
  const parts: Part[] = [];
  while (atIntervalPart(cursor, 0)) parts.push(intervalPart(cursor));
  const { value, type } = cursor.located(word, () => intervalOf(parts));
  return literalNode(value, type);
}

function intervalPart(cursor: Cursor): Part {
  const negative = cursor.takeAny('-', '+') === '-';
  const quoted = cursor.peek().kind === 'string';
  const amount = quoted ? stringToken(cursor) : cursor.next().text;
  const unit = cursor.next().key;
  const ranged = RANGE_UNITS.includes(unit) && cursor.at('TO') && RANGE_UNITS.includes(cursor.key(1));
  const endUnit = ranged && cursor.take('TO') ? cursor.next().key.toLowerCase() : undefined;
  return { negative, quoted, amount, unit: unit.toLowerCase(), endUnit };
}

function signedAmount({ negative, amount }: Part): string {
  if (!negative) return amount;
  return amount.startsWith('-') ? amount.slice(1) : `-${amount}`;
}

function intervalOf(parts: readonly Part[]): Typed {
  const range = parts.find(part => part.endUnit);
  if (range) {
    if (parts.length > 1)
      throw new SparkError('_LEGACY_ERROR_TEMP_0024', 'A unit TO a unit must be the whole interval.');
    if (!range.quoted) throw new SparkError('_LEGACY_ERROR_TEMP_0027', 'Write the amount before TO as a string.');
    return intervalFromRange(signedAmount(range), range.unit as 'day', range.endUnit as 'day');
  }
  const worded = parts.find(part => /[a-z]/i.test(part.amount));
  if (worded) throw new SparkError('_LEGACY_ERROR_TEMP_0026', `The amount '${worded.amount}' must be a number.`);
  return intervalFromUnits(parts.map(part => `${signedAmount(part)} ${part.unit}`).join(' '));
}
