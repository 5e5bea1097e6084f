import { withRoom } from '../../columns/arrays.js';
import * as T from '../../types/index.js';
import { parseJson } from '../../values/json/parse.js';
import { jsonReaderOf } from '../../values/json/read.js';
import type { FormatOptions } from '../../values/record/options.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import type { Value } from '../../values/value.js';
import type { Column } from '../columns/column.js';
import { afterNulls, type NestedColumn } from '../columns/nested-column.js';
import type { NumberColumn } from '../columns/number-column.js';
import type { TextColumn } from '../columns/text-column.js';
import { addParsed, POINT } from '../text/plain-numbers.js';
import { plainParserOf } from '../text/plain-values.js';
import { type Cells, Token } from './cells.js';
import { keyConverterOf, withTextKeys } from './map-keys.js';
import { unescapeInto } from './strings.js';

/** Adds so many rows of cells to a column. It gives false, and leaves the column half filled, if one does not fit. */
export type Fill = (column: Column, cells: Cells, rows: number, bytes: Uint8Array) => boolean;

const NUMBERS = Token.integer | Token.bigInteger | Token.fraction;
const STRINGS = Token.string | Token.empty;

let unescaped = new Uint8Array(0);

/** A value that is not a string is its text, as it was written. */
const fillTexts: Fill = (given, { tokens, starts, ends }, rows, bytes) => {
  const column = given as TextColumn;
  for (let row = 0; row < rows; row++) {
    const token = tokens[row];
    if (token & STRINGS) column.add(bytes, starts[row] + 1, ends[row] - 1);
    else if (token <= Token.null) column.addNull();
    else if (token !== Token.escaped) column.add(bytes, starts[row], ends[row]);
    else {
      unescaped = withRoom(unescaped, ends[row] - starts[row]);
      column.add(unescaped, 0, unescapeInto(unescaped, bytes, starts[row] + 1, ends[row] - 1));
    }
  }
  return true;
};

/** Reads the text of one value as the parser would in its record. */
function slowReaderOf(type: T.DataType, name: string, options: FormatOptions): (text: string) => Value | undefined {
  const read = jsonReaderOf(new T.ArrayType(withTextKeys(type)), options);
  const withKeys = keyConverterOf(type, name, options);
  return text => {
    const { value, malformed } = read([parseJson(text, { keepsSource: true })!]);
    return malformed ? undefined : withKeys((value as Value[])[0]);
  };
}

function leafFill(type: T.DataType, name: string, options: FormatOptions): Fill {
  const [parser, read] = [plainParserOf(type, options, POINT), slowReaderOf(type, name, options)];
  const isQuoted = T.isDatetime(type);
  const plainTokens = !parser ? 0 : isQuoted ? Token.string : type === T.BOOLEAN ? Token.boolean : NUMBERS;
  // In a variant, null is a value.
  const lastNull = type === T.VARIANT ? 0 : Token.null;
  const margin = isQuoted ? 1 : 0;
  return (column, { tokens, starts, ends }, rows, bytes) => {
    for (let row = 0; row < rows; row++) {
      const token = tokens[row];
      const plain = token & plainTokens ? parser!.parse(bytes, starts[row] + margin, ends[row] - margin) : Number.NaN;
      // Adding zero turns the integer -0 into 0.
      if (plain === plain) addParsed(column as NumberColumn, parser!, token === Token.integer ? plain + 0 : plain);
      else {
        const value = token <= lastNull ? null : read(decodeUtf8(bytes.subarray(starts[row], ends[row])));
        if (value === undefined) return false;
        column.push(value);
      }
    }
    return true;
  };
}

function structFill({ fields }: T.StructType, name: string, options: FormatOptions): Fill {
  const fills = fields.map(({ dataType }) => fillOf(dataType, name, options));
  return (given, cells, rows, bytes) => {
    const column = given as NestedColumn;
    if (cells.seen & ~(Token.null | Token.object)) return false;
    for (let row = 0; row < rows; row++) column.close(cells.tokens[row] !== Token.object, column.length + 1);
    return fields.every((field, i) => filled(fills[i], column.children[i], cells.fields.get(field.name), rows, bytes));
  };
}

function arrayFill({ elementType }: T.ArrayType, name: string, options: FormatOptions): Fill {
  const fill = fillOf(elementType, name, options);
  return (given, { seen, tokens, itemEnds, items, itemCount }, rows, bytes) => {
    const column = given as NestedColumn;
    if (seen & ~(Token.null | Token.array)) return false;
    const base = column.children[0].length;
    for (let row = 0, end = 0; row < rows; row++) {
      if (tokens[row] === Token.array) end = itemEnds[row];
      column.close(tokens[row] !== Token.array, base + end);
    }
    return filled(fill, column.children[0], items, itemCount, bytes);
  };
}

/** `name` is the column's, for messages. */
export function fillOf(type: T.DataType, name: string, options: FormatOptions): Fill {
  if (type.kind === 'string') return fillTexts;
  if (type.kind === 'struct') return structFill(type, name, options);
  return type.kind === 'array' ? arrayFill(type, name, options) : leafFill(type, name, options);
}

/** Fills a column from cells that may never have been seen. */
export function filled(fill: Fill, column: Column, cells: Cells | undefined, rows: number, bytes: Uint8Array): boolean {
  if (!cells || cells.seen === 0) {
    afterNulls(column, rows);
    return true;
  }
  cells.reserve(rows);
  return fill(column, cells, rows, bytes);
}
