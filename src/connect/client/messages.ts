import {
  create,
  createFileRegistry,
  type DescMessage,
  type FileRegistry,
  fromBinary,
  toBinary,
} from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { DESCRIPTORS } from '../generated/descriptors.js';
import type { Calls } from '../generated/protocol.js';

export type CallName = keyof Calls;
export type Request<Name extends CallName> = Calls[Name]['request'];
export type Response<Name extends CallName> = Calls[Name]['response'];

/** Turns one kind of message into bytes and back. */
export interface Codec<Message> {
  /** The bytes are a `Buffer`, which users' projects may have no type for. */
  encode(message: Message): Uint8Array;
  decode(bytes: Uint8Array): Message;
}

export interface Method<Name extends CallName> {
  readonly path: string;
  readonly request: Codec<Request<Name>>;
  readonly response: Codec<Response<Name>>;
}

const SERVICE = 'spark.connect.SparkConnectService';

/** As deep as Spark's server reads. */
const MAX_DEPTH = 1024;

let loaded: FileRegistry | undefined;

function registry(): FileRegistry {
  loaded ??= createFileRegistry(fromBinary(FileDescriptorSetSchema, Buffer.from(DESCRIPTORS, 'base64')));
  return loaded;
}

function codecFor<Message>(schema: DescMessage): Codec<Message> {
  return {
    encode(message) {
      const bytes = toBinary(schema, create(schema, message as Record<string, unknown>));
      return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    },
    decode: bytes => fromBinary(schema, bytes, { recursionLimit: MAX_DEPTH }) as Message,
  };
}

export const codecOf = <Message>(name: string): Codec<Message> =>
  codecFor(registry().getMessage(`spark.connect.${name}`)!);

export function methodOf<Name extends CallName>(name: Name): Method<Name> {
  const { methods } = registry().getService(SERVICE)!;
  const { input, output } = methods.find(method => method.name === name)!;
  return { path: `/${SERVICE}/${name}`, request: codecFor(input), response: codecFor(output) };
}
