import { checkElementCount, checkValueLength } from '../../errors/limits.js';
import * as T from '../../types/index.js';
import { castToCommon } from '../coercion/operands.js';
import { scalar } from '../definition.js';
import type { List } from './shared.js';

const totalLength = (parts: readonly { length: number }[]): number => parts.reduce((sum, part) => sum + part.length, 0);

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  checkValueLength(totalLength(parts), 'concat');
  const bytes = new Uint8Array(totalLength(parts));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

function joinStrings(...parts: string[]): string {
  let text = '';
  for (let i = 0; i < parts.length; i++) {
    checkValueLength(text.length + parts[i].length, 'concat');
    text += parts[i];
  }
  return text;
}

function joinArrays(...parts: List[]): List {
  checkElementCount(totalLength(parts), 'concat');
  return parts.flat();
}

export const concatenation = [
  scalar({
    names: ['concat', '||'],
    signature: '...expr: any -> string, binary or array',
    summary: 'Joins strings, binary values or arrays end to end.',
    display: args => `concat(${args.join(', ')})`,
    bind(call) {
      const { args, types } = call;
      if (types.length && types.every(type => type.kind === 'array')) {
        const arrays = castToCommon(call, args);
        const containsNull = arrays.some(({ type }) => (type as T.ArrayType).containsNull);
        return {
          args: arrays,
          type: new T.ArrayType((arrays[0].type as T.ArrayType).elementType, containsNull),
          run: joinArrays,
        };
      }
      if (types.length && types.every(type => type === T.BINARY))
        return { type: T.BINARY, run: (...parts: Uint8Array[]) => joinBytes(parts) };
      const other = types.findIndex(
        type => type.kind === 'map' || type.kind === 'struct' || (type === T.CALENDAR_INTERVAL && !call.ansi),
      );
      if (other >= 0) throw call.unexpectedType(other, 'STRING, BINARY or ARRAY');
      if (types.some(type => type.kind === 'array'))
        throw call.mismatch('DATA_DIFF_TYPES', 'an array can be joined only to other arrays');
      return { args: args.map(arg => call.cast(arg, call.stringType)), type: call.stringType, run: joinStrings };
    },
  }),
  scalar({
    names: ['reverse'],
    signature: 'expr: string|array -> expr',
    summary: 'Reverses the characters of a string or the elements of an array.',
    neverFails: true,
    bind: ({ types }) => ({
      run:
        types[0].kind === 'array'
          ? (items: List) => items.toReversed()
          : (text: string) => [...text].reverse().join(''),
    }),
  }),
];
