import { AnalysisError } from '../../errors/index.js';
import { containsType, type DataType, type StructField } from '../../types/index.js';

/** Refuses a column that has, at any depth, a type that the format cannot hold. */
export function checkTypes(
  format: string,
  fields: readonly StructField[],
  isRefused: (type: DataType) => boolean,
  advice = 'Cast it or leave it out.',
): void {
  const found = fields.find(({ dataType }) => containsType(dataType, isRefused));
  if (!found) return;
  throw new AnalysisError(
    'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
    `${format} cannot hold the column ${found.name}, which is ${found.dataType.sql}. ${advice}`,
  );
}

/** A reader could not tell two columns of one name apart. */
export function checkNames(fields: readonly StructField[], caseSensitive: boolean): void {
  const seen = new Set<string>();
  for (const { name, dataType } of fields) {
    const key = caseSensitive ? name : name.toLowerCase();
    if (seen.has(key)) {
      throw new AnalysisError(
        'COLUMN_ALREADY_EXISTS',
        `Two columns or fields are called ${name}. Rename one before writing.`,
      );
    }
    seen.add(key);
    containsType(dataType, inner => {
      if (inner.kind === 'struct') checkNames(inner.fields, caseSensitive);
      return inner.kind === 'struct';
    });
  }
}
