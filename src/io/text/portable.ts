import { typeFromJson } from '../../builtins/format/json-schema.js';
import { type StructField, StructType } from '../../types/index.js';
import { jsonForm } from '../../types/json-form.js';

/** Fields as text, which can be sent to another thread. */
export const portableFields = (fields: readonly StructField[]): string =>
  JSON.stringify(jsonForm(new StructType(fields)));

export const fieldsFrom = (portable: string): readonly StructField[] => (typeFromJson(portable) as StructType).fields;
