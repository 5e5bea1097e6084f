import { viewOf } from '../../columns/bytes.js';
import { packed } from '../../columns/index.js';
import type { TextVector } from '../../columns/table.js';
import { ByteSink } from '../output/byte-sink.js';
import type { RowEncoderOf } from '../output/row-encoders.js';

/** Writes each value as a line. As in Spark, null is an empty line. */
export const encoderOf: RowEncoderOf = ([{ dataType }], _, { separator }) => {
  const sink = new ByteSink();
  return ({ length, vectors }) => {
    const { data, nulls, dictionary } = packed(dataType, vectors[0]) as TextVector;
    const [{ starts, ends }, view] = [dictionary, viewOf(dictionary.bytes)];
    for (let row = 0; row < length; row++) {
      if (nulls === null || nulls[row] === 0) sink.run(view, starts[data[row]], ends[data[row]]);
      sink.text(separator);
    }
    return sink.take();
  };
};
