import * as T from '../../types/index.js';
import { fieldReaderOf, timestampInferrerOf } from '../record/field-text.js';
import { decimalTypeOfText, mergedStruct, mergeInferred } from '../record/inferred-type.js';
import type { FormatOptions } from '../record/options.js';
import { type Json, JsonNumber, JsonObject } from './json.js';

/** Infers the type of one JSON value. Merge several with `mergeInferred`, and finish with `settleInferred`. */
export function jsonInferrerOf(options: FormatOptions): (json: Json) => T.DataType {
  const asString = options.flag('primitivesAsString');
  const prefersDecimal = options.flag('prefersDecimal');
  const readLong = fieldReaderOf(T.LONG, options);
  const timestampType = options.flag('inferTimestamp') ? timestampInferrerOf(options) : undefined;
  const merge = (a: T.DataType, b: T.DataType): T.DataType => mergeInferred(a, b);

  function numberType({ text, isInteger }: JsonNumber): T.DataType {
    if (isInteger && readLong(text) !== undefined) return T.LONG;
    return (isInteger || prefersDecimal ? decimalTypeOfText(text) : undefined) ?? T.DOUBLE;
  }

  function stringType(text: string): T.DataType {
    if (text === '') return T.NULL;
    const decimal = prefersDecimal ? decimalTypeOfText(text.replaceAll(',', '')) : undefined;
    return decimal ?? timestampType?.(text) ?? T.STRING;
  }

  return function infer(json: Json): T.DataType {
    if (json === null) return T.NULL;
    if (typeof json === 'string') return stringType(json);
    if (Array.isArray(json)) return new T.ArrayType(json.map(infer).reduce(merge, T.NULL));
    if (json instanceof JsonObject)
      return mergedStruct(
        json.keys.map((key, i) => T.field(key, infer(json.values[i]))),
        merge,
      );
    return asString ? T.STRING : json instanceof JsonNumber ? numberType(json) : T.BOOLEAN;
  };
}
