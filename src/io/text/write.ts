import { AnalysisError } from '../../errors/index.js';
import type { FormatWriter } from '../format.js';
import { checkTypes } from '../output/checks.js';
import { lineSeparatorOf, textEncoder } from '../output/lines.js';

export const write: FormatWriter = request => {
  const { fields, options } = request;
  if (fields.length !== 1) {
    throw new AnalysisError(
      'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
      `Text is written from one STRING column, and there are ${fields.length}. Join them with concat_ws, or write CSV.`,
    );
  }
  checkTypes('Text', fields, type => type.kind !== 'string', 'Cast it to STRING.');
  return textEncoder(request, { format: 'text', options, extension: '.txt', separator: lineSeparatorOf(request) });
};
