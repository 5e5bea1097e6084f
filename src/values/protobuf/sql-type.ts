import { AnalysisError, notImplemented } from '../../errors/index.js';
import { checkElementCount } from '../../errors/limits.js';
import * as T from '../../types/index.js';
import type { FormatOptions } from '../record/options.js';
import { DURATION_MESSAGE, isWrapper, type ProtoField, type ProtoMessage, TIMESTAMP_MESSAGE } from './descriptor.js';

const SCALARS = new Map<string, T.DataType>(
  Object.entries({ double: T.DOUBLE, float: T.FLOAT, bool: T.BOOLEAN, string: T.STRING, bytes: T.BINARY }),
);
const MAX_RECURSION = 10;
/** A struct needs a field to be written to a file, so Spark adds this one to an empty message that it keeps. */
const PLACEHOLDER = T.field('__dummy_field_in_empty_struct', T.STRING);

/** The struct that Spark reads a message as. */
export function structTypeOf(root: ProtoMessage, options: FormatOptions): T.StructType {
  const maxDepth = options.integer('recursive.fields.max.depth', -1);
  const [upcasts, unwraps, keepsEmpty] = [
    'upcast.unsigned.ints',
    'unwrap.primitive.wrapper.types',
    'retain.empty.message.types',
  ].map(name => options.flag(name));
  let visited = 0;

  function structOf(message: ProtoMessage, path: readonly ProtoMessage[]): T.StructType {
    const fields = message.fields.flatMap(field => {
      const type = fieldType(field, [...path, message]);
      return type ? [T.field(field.name, type, !field.required)] : [];
    });
    return new T.StructType(fields.length === 0 && keepsEmpty ? [PLACEHOLDER] : fields);
  }

  /** Gives `undefined` for a field that is dropped: an empty message, or one past the depth of recursion. */
  function fieldType(field: ProtoField, path: readonly ProtoMessage[]): T.DataType | undefined {
    checkElementCount(++visited * 16, 'The Protobuf schema');
    if (field.kind === 'message' && field.message().isMapEntry) {
      const [key, value] = field.message().fields.map(part => itemType(part, path));
      return key && value && new T.MapType(key, value, false);
    }
    const type = itemType(field, path);
    return type && field.repeated ? new T.ArrayType(type, false) : type;
  }

  function itemType(field: ProtoField, path: readonly ProtoMessage[]): T.DataType | undefined {
    const { kind } = field;
    if (kind === 'group') throw notImplemented(`the Protobuf group ${field.name}`);
    if (kind === 'message') return messageType(field.message(), path);
    if (kind === 'enum') return options.flag('enums.as.ints') ? T.INT : T.STRING;
    if (upcasts && kind.startsWith('uint')) return kind === 'uint32' ? T.LONG : new T.DecimalType(20, 0);
    return SCALARS.get(kind) ?? (kind.endsWith('32') ? T.INT : T.LONG);
  }

  function messageType(message: ProtoMessage, path: readonly ProtoMessage[]): T.DataType | undefined {
    if (message.name === TIMESTAMP_MESSAGE) return T.TIMESTAMP;
    if (message.name === DURATION_MESSAGE) return T.DAY_TIME;
    if (unwraps && isWrapper(message)) return itemType(message.fields[0], path);
    if (message.name === 'google.protobuf.Any' && options.flag('convert.any.fields.to.json')) {
      throw notImplemented('the option convert.any.fields.to.json');
    }
    const depth = path.filter(outer => outer === message).length;
    if (depth > 0 && (maxDepth <= 0 || maxDepth > MAX_RECURSION)) {
      throw new AnalysisError(
        'RECURSIVE_PROTOBUF_SCHEMA',
        `${message.name} holds itself. Set recursive.fields.max.depth from 1 to ${MAX_RECURSION}.`,
      );
    }
    const type = depth > 0 && depth >= maxDepth ? undefined : structOf(message, path);
    return type?.fields.length ? type : undefined;
  }

  return structOf(root, []);
}
