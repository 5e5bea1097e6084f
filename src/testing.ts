export {
  assertDataFrameEqual,
  assertSchemaEqual,
  type FrameComparison,
  type SchemaComparison,
} from './api/testing/assertions.js';
