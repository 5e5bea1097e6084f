import type { FunctionDefinition } from '../definition.js';
import { avroFunctions } from './avro.js';
import { csvFunctions } from './csv.js';
import { jsonFunctions } from './json.js';
import { protobufFunctions } from './protobuf.js';
import { variantFunctions } from './variant.js';
import { xmlFunctions } from './xml.js';

export const formats: readonly FunctionDefinition[] = [
  ...jsonFunctions,
  ...csvFunctions,
  ...xmlFunctions,
  ...variantFunctions,
  ...avroFunctions,
  ...protobufFunctions,
];
