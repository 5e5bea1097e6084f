import { AnalysisError, SparkError } from '../../errors/index.js';
import { checkValueLength } from '../../errors/limits.js';
import type { Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { isFoldable } from '../../plan/expr-tree.js';
import * as T from '../../types/index.js';
import { casterOf } from '../../values/cast/caster.js';
import { scientificDecimalText } from '../../values/number/decimal.js';
import { formatDecimal, formatDouble, parseDecimalFormat } from '../../values/text/decimal-format.js';
import { parsePicture, pictureType, readPictured, writePictured } from '../../values/text/number-picture.js';
import { compilePrintf, type PrintfParameter } from '../../values/text/printf.js';
import type { Long, Value } from '../../values/value.js';
import { type BoundScalar, type CallSite, type FunctionDefinition, lastResult, scalar } from '../definition.js';

function printfParameter(type: T.DataType, timeZone: string): PrintfParameter {
  if (type.kind === 'decimal') return { type, text: value => scientificDecimalText(value as Long, type.scale) };
  return { type, text: casterOf(type, T.STRING, { mode: 'legacy', timeZone }) as PrintfParameter['text'] };
}

function bindFormatString(call: CallSite): BoundScalar {
  const [format] = call.args;
  if (format.kind === 'literal' && `${format.value}`.includes('%0$')) {
    throw new AnalysisError(
      'INVALID_PARAMETER_VALUE.ZERO_INDEX',
      `${call.name} counts its arguments from 1: write %1$.`,
    );
  }
  const parameters = call.types.slice(1).map(type => printfParameter(type, call.settings.timeZone));
  const compile = lastResult((text: string) => compilePrintf(text, parameters, call.settings.timeZone));
  return {
    nullable: format.nullable,
    run: (text: string | null, ...args: Value[]) => (text === null ? null : compile(text)(args)),
  };
}

const GROUPED = '#,##0';
/** Java writes no more of a double's fraction than this. */
const MAX_DOUBLE_PLACES = 340;

function bindFormatNumber(call: CallSite): BoundScalar {
  const [type] = call.types;
  const formatOf = lastResult((shape: string | number) => {
    if (typeof shape === 'string') return parseDecimalFormat(shape || GROUPED);
    const places = T.isFloating(type) ? Math.min(shape, MAX_DOUBLE_PLACES) : shape;
    checkValueLength(places * 1024, 'format_number');
    return { ...parseDecimalFormat(GROUPED), leastFraction: places, mostFraction: places };
  });
  const scale = type.kind === 'decimal' ? type.scale : 0;
  return {
    run: (value: Long, shape: string | number) => {
      if (typeof shape === 'number' && shape < 0) return null;
      return T.isFloating(type)
        ? formatDouble(value as number, formatOf(shape))
        : formatDecimal(value, scale, formatOf(shape));
    },
  };
}

function bindToNumber(call: CallSite, orNull: boolean): BoundScalar {
  const format = call.constant(1) as string | null;
  if (format === null) return { type: new T.DecimalType(), run: () => null };
  const picture = parsePicture(format);
  const mismatch = (text: string): null => {
    if (orNull) return null;
    throw new SparkError(
      'INVALID_FORMAT.MISMATCH_INPUT',
      `'${text}' does not match the format '${format}'. Use try_to_number to get null instead.`,
    );
  };
  return { type: pictureType(picture), run: (text: string) => readPictured(text, picture) ?? mismatch(text) };
}

/** For a date, a time or bytes, `to_char` is another function, and gives the column that function's name. */
function renamed(expr: Expr, name = exprText(expr)): BoundScalar {
  return { type: expr.type, args: [expr], display: () => name, run: (value: Value) => value };
}

function binaryToChar(call: CallSite): Expr {
  const [bytes, format] = call.args;
  if (!isFoldable(format))
    throw new AnalysisError('NON_FOLDABLE_ARGUMENT', `The format of ${call.name} must be a constant.`);
  const written = call.constant(1) as string | null;
  const name = written?.trim().toLowerCase();
  if (name === 'base64' || name === 'hex') return call.call(name, bytes);
  if (name === 'utf-8') return call.call('decode', bytes, format);
  throw new AnalysisError(
    `INVALID_PARAMETER_VALUE.${written === null ? 'NULL' : 'BINARY_FORMAT'}`,
    `${call.name} writes bytes as 'base64', 'hex' or 'utf-8', and not as '${written}'.`,
  );
}

function bindToChar(call: CallSite): BoundScalar {
  const [value, format] = call.args;
  if (T.isDatetime(value.type)) return renamed(call.call('date_format', value, format));
  if (value.type === T.BINARY) {
    const expr = binaryToChar(call);
    return renamed(expr, call.name === 'to_char' ? undefined : exprText(expr).replace(/^\w+/, call.name));
  }
  if (!T.isNumeric(value.type) && value.type.kind !== 'string' && value.type !== T.NULL) {
    throw call.unexpectedType(0, 'a number, a date, a timestamp or BINARY');
  }
  const type = call.ansi && !T.isNumeric(value.type) ? new T.DecimalType(38, 18) : T.decimalFor(value.type);
  const written = call.constant(1) as string | null;
  const picture = parsePicture(written ?? '9');
  return {
    args: [call.cast(value, type), format],
    run: (unscaled: Long) => writePictured(unscaled, type.scale, picture),
  };
}

export const formatters: readonly FunctionDefinition[] = [
  scalar({
    names: ['format_string', 'printf'],
    signature: 'strfmt: string, ...obj: any -> string',
    summary: "The arguments laid out by a format in the style of Java's printf.",
    acceptsNull: true,
    bind: bindFormatString,
  }),
  scalar({
    names: ['format_number'],
    signature: 'expr1: strict numeric, expr2: strict int|string -> string',
    summary: "A number with commas and so many decimal places, or laid out by a pattern such as '#,##0.00'.",
    nullable: true,
    bind: bindFormatNumber,
  }),
  scalar({
    names: ['to_number'],
    signature: 'expr: string, fmt: const string -> decimal',
    summary: "The decimal in a text that matches a format such as 'S$9,999.99'.",
    bind: call => bindToNumber(call, false),
  }),
  scalar({
    names: ['try_to_number'],
    signature: 'expr: string, fmt: const string -> decimal',
    summary: 'As to_number, with null for text that does not match.',
    nullable: true,
    neverFails: true,
    bind: call => bindToNumber(call, true),
  }),
  scalar({
    names: ['to_char', 'to_varchar'],
    signature: 'expr: any, format: string -> string',
    summary: 'A number, a date, a timestamp or binary data as text in a format.',
    display: args => `to_char(${args.join(', ')})`,
    bind: bindToChar,
  }),
];
