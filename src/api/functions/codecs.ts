import type { ColumnOrName } from '../column/arguments.js';
import type { NeverNull, Nullable, NullIfNull } from '../typing/calls.js';
import { type FormatOptions, wrapper } from './wrapper.js';

type Message = [messageName: string, descriptor: Uint8Array | string, options?: FormatOptions];

/** Reads Avro's binary encoding, with a schema in Avro's JSON form. */
export const from_avro: Nullable<[data: ColumnOrName, schema: string, options?: FormatOptions], unknown> = wrapper(
  'from_avro',
  { text: [1], options: 2 },
);

/** A value in Avro's binary encoding, under the given schema or the one that its type implies. */
export const to_avro: NullIfNull<[value: ColumnOrName, schema?: string], Uint8Array> = wrapper('to_avro', {
  text: [1],
});

/** The type that an Avro schema is read as, as SQL writes it. */
export const schema_of_avro: NeverNull<[schema: string, options?: FormatOptions], string> = wrapper('schema_of_avro', {
  text: [0],
  options: 1,
});

/** Reads a Protobuf message as a struct. The descriptor is a `FileDescriptorSet`, as bytes or as a file's path. */
export const from_protobuf: Nullable<[data: ColumnOrName, ...Message], unknown> = wrapper('from_protobuf', {
  text: [1, 2],
  options: 3,
});

/** A struct as a Protobuf message. The descriptor is a `FileDescriptorSet`, as bytes or as a file's path. */
export const to_protobuf: NullIfNull<[struct: ColumnOrName, ...Message], Uint8Array> = wrapper('to_protobuf', {
  text: [1, 2],
  options: 3,
});
