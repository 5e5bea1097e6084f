import { AnalysisError, notImplemented, SparkError } from '../../errors/index.js';
import type { StructType } from '../../types/index.js';
import { findMessage, type ProtoMessage } from '../../values/protobuf/descriptor.js';
import { ProtobufReader } from '../../values/protobuf/read.js';
import { structTypeOf } from '../../values/protobuf/sql-type.js';
import { protobufWriterOf } from '../../values/protobuf/write.js';
import type { Value } from '../../values/value.js';
import type { BoundScalar, CallSite } from '../definition.js';
import { binaryOptionsIn, constantOfKind, readingBytes } from './arguments.js';

function descriptorFile(path: string): Uint8Array {
  const fs = globalThis.process?.getBuiltinModule?.('node:fs');
  if (!fs) throw notImplemented('the path of a descriptor on a host without files; pass its bytes');
  try {
    return fs.readFileSync(path);
  } catch (cause) {
    throw new AnalysisError('PROTOBUF_DESCRIPTOR_FILE_NOT_FOUND', `Cannot read the descriptor file ${path}.`, {
      cause,
    });
  }
}

function messageIn(call: CallSite): ProtoMessage {
  const name = constantOfKind(call, 1, "the message's name", 'string');
  const source = call.types[2].kind === 'map' ? null : constantOfKind(call, 2, 'the descriptor', 'string', 'binary');
  if (source === null) throw notImplemented('a Protobuf message that is given as a Java class; pass a descriptor');
  return findMessage(typeof source === 'string' ? descriptorFile(source) : (source as Uint8Array), `${name}`);
}

export function bindFromProtobuf(call: CallSite): BoundScalar {
  const [message, options] = [messageIn(call), binaryOptionsIn(call, 3)];
  const type = structTypeOf(message, options);
  const reader = new ProtobufReader(options.flag('emit.default.values'));
  const malformed = (reason: string): null => {
    if (options.mode('FAILFAST') === 'PERMISSIVE') return null;
    throw new SparkError(
      'MALFORMED_PROTOBUF_MESSAGE',
      `Cannot read ${message.name}: ${reason}. Set the mode to PERMISSIVE to get null.`,
    );
  };
  return { type, run: readingBytes(bytes => reader.struct(bytes, message, type), malformed) };
}

export function bindToProtobuf(call: CallSite): BoundScalar {
  const [{ type, nullable }] = call.args;
  const write = protobufWriterOf(type as StructType, messageIn(call));
  return { nullable, run: (row: Value) => (row === null ? null : write(row)) };
}
