import { CODECS } from '#codecs';
import { AnalysisError } from '../../errors/index.js';
import { type BoundScalar, type CallSite, type FunctionDefinition, scalar } from '../definition.js';
import type { Codecs } from './codecs.js';

// As in Spark, Avro and Protobuf are a module apart. Node always has it, and a browser's bundle only if it asks.

const PARAMETERS = 'messageName: any, descFilePath?: any = null, options?: any = null';

let codecs: Codecs | undefined = CODECS;

export function loadCodecs(loaded: Codecs): void {
  codecs = loaded;
}

const binder =
  (format: string, name: keyof Codecs) =>
  (call: CallSite): BoundScalar => {
    if (codecs) return codecs[name](call);
    throw new AnalysisError(
      `${format}_NOT_LOADED_SQL_FUNCTIONS_UNUSABLE`,
      `${call.name} is not in this bundle. Add: import 'flintframe/codecs';`,
    );
  };

export const codecFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['from_avro'],
    signature: 'child: binary, jsonFormatSchema: any, options?: any = null -> any',
    summary: "The value in Avro's binary encoding, read with a schema in Avro's JSON form.",
    nullable: true,
    acceptsNull: true,
    bind: binder('AVRO', 'fromAvro'),
  }),
  scalar({
    names: ['to_avro'],
    signature: 'child: any, jsonFormatSchema?: any = null -> binary',
    summary: "A value in Avro's binary encoding, under the given schema or the one that its type implies.",
    acceptsNull: true,
    bind: binder('AVRO', 'toAvro'),
  }),
  scalar({
    names: ['schema_of_avro'],
    signature: 'jsonFormatSchema: any, options?: any = null -> string',
    summary: 'The type that an Avro schema is read as, as SQL writes it.',
    nullable: false,
    acceptsNull: true,
    bind: binder('AVRO', 'schemaOfAvro'),
  }),
  scalar({
    names: ['from_protobuf'],
    signature: `data: binary, ${PARAMETERS} -> struct`,
    summary:
      'The struct in a Protobuf message. The descriptor is a FileDescriptorSet, as bytes or as the path of a file.',
    nullable: true,
    acceptsNull: true,
    bind: binder('PROTOBUF', 'fromProtobuf'),
  }),
  scalar({
    names: ['to_protobuf'],
    signature: `child: struct, ${PARAMETERS} -> binary`,
    summary:
      'A struct as a Protobuf message. The descriptor is a FileDescriptorSet, as bytes or as the path of a file.',
    acceptsNull: true,
    bind: binder('PROTOBUF', 'toProtobuf'),
  }),
];
