import { VectorBuilder } from '../../columns/index.js';
import { AnalysisError } from '../../errors/index.js';
import { checkValueLength } from '../../errors/limits.js';
import { field, STRING } from '../../types/index.js';
import type { FormatReader } from '../format.js';
import { textOf } from '../source/encoding.js';
import { linesOf } from '../source/lines.js';

async function* wholeText(chunks: AsyncIterable<string>): AsyncGenerator<string[]> {
  let text = '';
  for await (const chunk of chunks) {
    text += chunk;
    checkValueLength(text.length, 'The option wholeText');
  }
  yield [text];
}

export const read: FormatReader = async (inputs, { options, schema, onRows }) => {
  const fields = schema?.fields ?? [field('value', STRING)];
  if (fields.length !== 1 || fields[0].dataType.kind !== 'string') {
    throw new AnalysisError(
      'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
      'Text is read as one STRING column. Leave the schema out.',
    );
  }
  if (options.get('lineSep') === '') throw options.invalid('lineSep', 'at least one character');
  const builder = new VectorBuilder(STRING);
  const counts: number[] = [];
  let length = 0;
  for (const input of inputs) {
    const [chunks, before] = [textOf(input, options), length];
    for await (const lines of options.flag('wholeText') ? wholeText(chunks) : linesOf(chunks, options.get('lineSep'))) {
      for (const line of lines) builder.push(line);
      length += lines.length;
      onRows(length);
    }
    counts.push(length - before);
  }
  return { fields, table: { length, vectors: [builder.finish()] }, counts };
};
