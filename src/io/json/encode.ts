import { viewOf } from '../../columns/bytes.js';
import { packed, readerOf, rowReaderOf } from '../../columns/index.js';
import type { NestedVector, TextVector, Vector } from '../../columns/table.js';
import { nullsOf } from '../../columns/vector.js';
import * as T from '../../types/index.js';
import { quoteJson } from '../../values/json/print.js';
import { jsonWriterOf } from '../../values/json/write.js';
import type { FormatOptions } from '../../values/record/options.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { Value } from '../../values/value.js';
import { ByteSink } from '../output/byte-sink.js';
import { withExactTimes } from '../output/exact-times.js';
import { CELL_ROOM, plainCellOf } from '../output/plain-cells.js';
import type { RowEncoderOf } from '../output/row-encoders.js';

const [QUOTE, COMMA, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [...'",\\[]{}'].map(character =>
  character.charCodeAt(0),
);
const ESCAPES = Array.from({ length: BACKSLASH + 1 }, (_, code) => quoteJson(String.fromCharCode(code)).slice(1, -1));

/** Writes a row's value, which is not null. The sink has `CELL_ROOM`. */
type Cell = (row: number) => void;
type CellOf = (vector: Vector) => Cell;

export const valueWriterOf = (type: T.DataType, options: FormatOptions): ((value: Value) => string) =>
  withExactTimes(type, options, exact => jsonWriterOf(type, exact));

/** Whether one of four bytes is a quote, a backslash or a control character. */
function needsEscape(word: number): boolean {
  const quotes = word ^ 0x22222222;
  const slashes = word ^ 0x5c5c5c5c;
  return (((word - 0x20202020) | (quotes - 0x01010101) | (slashes - 0x01010101)) & ~word & 0x80808080) !== 0;
}

function writeString(sink: ByteSink, from: DataView, start: number, end: number): void {
  sink.reserve(end - start + 2);
  sink.byte(QUOTE);
  const { view } = sink;
  const shift = sink.at - start;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = from.getInt32(at, true);
    if (needsEscape(word)) break;
    view.setInt32(at + shift, word, true);
  }
  sink.at = at + shift;
  for (; at < end; at++) {
    const byte = from.getUint8(at);
    if (byte >= 0x20 && byte !== QUOTE && byte !== BACKSLASH) sink.byte(byte);
    else {
      sink.reserve(end - at + 8);
      sink.text(ESCAPES[byte]);
    }
  }
  sink.byte(QUOTE);
}

/** Makes the writers of types from the layouts of their vectors. */
class Cells {
  constructor(
    private readonly sink: ByteSink,
    private readonly options: FormatOptions,
  ) {}

  /** Writes the object of the fields at an entry of their vectors. */
  object(fields: readonly T.StructField[]): (vectors: readonly Vector[]) => Cell {
    const { sink } = this;
    const keepsNulls = !this.options.flag('ignoreNullFields', true);
    const labels = fields.map(({ name }) => viewOf(encodeUtf8(`,${quoteJson(name)}:`)));
    const sizes = labels.map(label => label.byteLength);
    const makers = fields.map(({ dataType }) => this.of(dataType));
    return vectors => {
      const cells = vectors.map((vector, index) => makers[index](vector));
      const masks = vectors.map(nullsOf);
      return entry => {
        const start = sink.at;
        for (let index = 0; index < cells.length; index++) {
          const mask = masks[index];
          const isNull = mask !== null && mask[entry] === 1;
          if (isNull && !keepsNulls) continue;
          sink.run(labels[index], 0, sizes[index]);
          sink.reserve(CELL_ROOM);
          if (isNull) sink.text('null');
          else cells[index](entry);
        }
        sink.reserve(2);
        // The brace takes the place of the first comma.
        if (sink.at === start) sink.at++;
        sink.bytes[start] = OPEN_OBJECT;
        sink.byte(CLOSE_OBJECT);
      };
    };
  }

  private of(type: T.DataType): CellOf {
    const { sink } = this;
    if (type.kind === 'array') return this.array(type.elementType);
    if (type.kind === 'struct') {
      const objectOf = this.object(type.fields);
      return vector => {
        const { data, children } = vector as NestedVector;
        const write = objectOf(children);
        return row => write(data[row]);
      };
    }
    if (type.kind !== 'string') return this.scalar(type);
    return vector => {
      const { data, dictionary } = vector as TextVector;
      const [{ starts, ends }, view] = [dictionary, viewOf(dictionary.bytes)];
      return row => writeString(sink, view, starts[data[row]], ends[data[row]]);
    };
  }

  private array(elementType: T.DataType): CellOf {
    const [{ sink }, elementOf] = [this, this.of(elementType)];
    return vector => {
      const { data, offsets, children } = vector as NestedVector;
      const [write, mask] = [elementOf(children[0]), nullsOf(children[0])];
      return row => {
        const first = offsets![data[row]];
        sink.byte(OPEN_LIST);
        for (let item = first; item < offsets![data[row] + 1]; item++) {
          sink.reserve(CELL_ROOM);
          if (item > first) sink.byte(COMMA);
          if (mask !== null && mask[item] === 1) sink.text('null');
          else write(item);
        }
        sink.reserve(1);
        sink.byte(CLOSE_LIST);
      };
    };
  }

  private scalar(type: T.DataType): CellOf {
    const { sink, options } = this;
    const write = valueWriterOf(type, options);
    return vector => {
      const [read, plain] = [readerOf(vector), plainCellOf(type, vector, options)];
      const slowly: Cell = row => sink.text(write(read(row)));
      if (!plain) return slowly;
      if (!T.isDatetime(type)) return row => plain(sink, row) || slowly(row);
      return row => {
        sink.byte(QUOTE);
        if (plain(sink, row)) sink.byte(QUOTE);
        else {
          sink.at--;
          slowly(row);
        }
      };
    };
  }
}

/** Each object ends its line. In an array, each has a comma and a line break before it. */
export const encoderOf: RowEncoderOf = (fields, options, { separator }) => {
  const sink = new ByteSink();
  const [before, after] = options.flag('multiLine') ? [`,${separator}`, ''] : ['', separator];
  const isPlain = !options.flag('pretty') && !options.flag('writeNonAsciiCharacterAsCodePoint');
  const objectOf = isPlain && new Cells(sink, options).object(fields);
  const writeRow = valueWriterOf(new T.StructType(fields), options);
  return rows => {
    const read = rowReaderOf(rows);
    const write = objectOf
      ? objectOf(rows.vectors.map((vector, index) => packed(fields[index].dataType, vector)))
      : (row: number) => sink.text(writeRow(read(row)));
    for (let row = 0; row < rows.length; row++) {
      sink.text(before);
      write(row);
      sink.text(after);
    }
    return sink.take();
  };
};
