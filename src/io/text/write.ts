import { valuesOf } from '../../columns/index.js';
import { AnalysisError } from '../../errors/index.js';
import type { FormatWriter } from '../format.js';
import { checkTypes } from '../output/checks.js';
import { lineSeparatorOf, textEncoder } from '../output/lines.js';

/** Writes each value as a line. As in Spark, null is an empty line. */
export const write: FormatWriter = request => {
  const { fields } = request;
  if (fields.length !== 1) {
    throw new AnalysisError(
      'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
      `Text is written from one STRING column, and there are ${fields.length}. Join them with concat_ws, or write CSV.`,
    );
  }
  checkTypes('Text', fields, type => type.kind !== 'string', 'Cast it to STRING.');
  const separator = lineSeparatorOf(request);
  return textEncoder(request, {
    extension: '.txt',
    separator,
    textOf: ({ vectors }) => valuesOf(vectors[0]).join(separator) + separator,
  });
};
