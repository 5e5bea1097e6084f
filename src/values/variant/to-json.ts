import * as T from '../../types/index.js';
import { casterOf } from '../cast/caster.js';
import { offsetText } from '../datetime/zone.js';
import { floatingJson, quoteJson } from '../json/print.js';
import { subtract } from '../long.js';
import { decimalText } from '../number/decimal.js';
import { doubleText, floatText } from '../number/float-text.js';
import { toBase64 } from '../text/base64.js';
import type { Long, Value, VariantValue } from '../value.js';
import { decodeVariant } from './decode.js';
import { mapChildren, type VariantNode, type VariantScalar } from './node.js';

/** A variant as compact JSON, with its timestamps in the zone. */
export function variantToJson(variant: VariantValue, timeZone: string): string {
  return nodeToJson(decodeVariant(variant), timeZone);
}

export function nodeToJson(node: VariantNode, timeZone: string): string {
  if (node.kind === 'scalar') return scalarToJson(node, timeZone);
  const children = mapChildren(node, child => nodeToJson(child, timeZone));
  if (node.kind === 'array') return `[${children.join(',')}]`;
  return `{${children.map((child, index) => `${quoteJson(node.keyAt(index))}:${child}`).join(',')}}`;
}

function scalarToJson({ type, value }: VariantScalar, timeZone: string): string {
  const cast = (to: T.DataType): Value => casterOf(type, to, { mode: 'ansi', timeZone })(value);
  switch (type.kind) {
    case 'string':
      return quoteJson(value as string);
    case 'binary':
      return `"${toBase64(value as Uint8Array)}"`;
    case 'double':
    case 'float':
      return floatingJson(value as number, (type.kind === 'double' ? doubleText : floatText)(value as number));
    case 'decimal':
      return decimalText(value as Long, type.scale);
    case 'date':
    case 'timestampNtz':
      return `"${cast(T.STRING)}"`;
    case 'timestamp':
      return `"${cast(T.STRING)}${offsetText(Number(subtract(cast(T.TIMESTAMP_NTZ) as Long, value as Long)) / 1e6).slice(0, 6)}"`;
    default:
      return `${value}`;
  }
}
