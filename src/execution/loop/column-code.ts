import { viewOf } from '../../columns/bytes.js';
import { stringsOf } from '../../columns/strings.js';
import type { NestedVector, Table, TextVector, Vector, WideVector } from '../../columns/table.js';
import { readerOf } from '../../columns/vector.js';
import { wordsOf } from '../../columns/wide.js';
import { type Code, eitherNull, NEVER, type SourceWriter } from './code.js';

const MAX_REMEMBERED = 2 ** 22;

/** Whether a dictionary's entries repeat enough to remember results for them. */
const repeats = ({ dictionary: { distinct, starts }, data }: TextVector): boolean =>
  distinct ? starts.length <= MAX_REMEMBERED : starts.length * 2 <= data.length;

/** All that generated code assumes of a vector. */
export function shapeOf(vector: Vector): string {
  const plain = vector.nulls ? `${vector.layout}?` : vector.layout;
  if (vector.layout === 'text') return repeats(vector) ? `${plain}*` : plain;
  if (vector.layout === 'wide') return vector.high ? `${plain}*` : plain;
  return vector.layout === 'struct' ? `${plain}(${vector.children.map(shapeOf)})` : plain;
}

/** Where generated code finds a column. */
export interface ColumnPlace {
  readonly vector: (batch: Table) => Vector;
  /** The source of its row, and of whether there is none. */
  readonly row: string;
  readonly isMissing: string;
  /** Whether each row is read many times, as those of a join's build side are. */
  readonly isReread?: boolean;
}

/** Reads a column that has the shape that it has in `sample`. */
export function columnCode(writer: SourceWriter, sample: Table, place: ColumnPlace): Code {
  const { row, isMissing } = place;
  const vector = place.vector(sample);
  const part = <Own extends Vector>(get: (vector: Own) => unknown): string => {
    let [last, found]: [Vector?, unknown?] = [];
    return writer.bound(batch => {
      const own = place.vector(batch);
      if (own !== last) [last, found] = [own, get(own as Own)];
      return found;
    });
  };
  const cell = `${part(own => own.data)}[${row}]`;
  if (vector.layout === 'values') return { value: cell, isNull: eitherNull(isMissing, `${cell}===null`) };
  const isNull = eitherNull(isMissing, vector.nulls ? `${part(own => own.nulls)}[${row}]===1` : NEVER);
  if (vector.layout === 'int32' || vector.layout === 'float64') return { value: cell, isNull };
  if (vector.layout === 'boolean') return { value: `(${cell}===1)`, isNull };
  if (vector.layout === 'text') {
    const [view, starts, ends] = [
      part<TextVector>(own => viewOf(own.dictionary.bytes)),
      part<TextVector>(own => own.dictionary.starts),
      part<TextVector>(own => own.dictionary.ends),
    ];
    const isSmall = vector.dictionary.starts.length <= Math.min(2 ** 18, vector.data.length * 64);
    const dictionary = (batch: Table) => (place.vector(batch) as TextVector).dictionary;
    return {
      value: `${part(stringsOf)}(${cell})`,
      isNull,
      run: [view, `${starts}[${cell}]`, `${ends}[${cell}]`],
      entry:
        repeats(vector) || (place.isReread && isSmall) ? { index: `(${isNull}?0:${cell}+1)`, dictionary } : undefined,
    };
  }
  const value = `${part(readerOf)}(${row})`;
  if (vector.layout === 'wide' && !vector.high) {
    const words = part<WideVector>(own => wordsOf(own.data));
    return { value, isNull, words: [`${words}[2*${row}]`, `${words}[2*${row}+1]`] };
  }
  if (vector.layout !== 'struct') return { value, isNull };
  const field = (index: number): Code =>
    columnCode(writer, sample, {
      vector: batch => (place.vector(batch) as NestedVector).children[index],
      row: cell,
      isMissing: isNull,
    });
  return { value, isNull, field };
}

/** Reads the batch's column at this place, at the row `i`. */
export const inputCode = (writer: SourceWriter, sample: Table, place: number): Code => ({
  ...columnCode(writer, sample, { vector: batch => batch.vectors[place], row: 'i', isMissing: NEVER }),
  origin: { side: 0, place },
});
