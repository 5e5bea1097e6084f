import { bindFromAvro, bindSchemaOfAvro, bindToAvro } from './avro.js';
import { bindFromProtobuf, bindToProtobuf } from './protobuf.js';

export const CODECS = {
  fromAvro: bindFromAvro,
  toAvro: bindToAvro,
  schemaOfAvro: bindSchemaOfAvro,
  fromProtobuf: bindFromProtobuf,
  toProtobuf: bindToProtobuf,
};

export type Codecs = typeof CODECS;
