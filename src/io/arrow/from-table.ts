import { SparkError } from '../../errors/index.js';
import type { TypedTable } from '../format.js';
import { type ArrowBatch, columnOf } from './decode.js';
import { Type } from './type-ids.js';
import { type ArrowField, type ArrowType, sparkFieldOf } from './types.js';

/** The parts of apache-arrow's `DataType` that Flechette names otherwise. */
interface ApacheType extends ArrowType {
  readonly isSigned?: boolean;
  readonly listSize?: number;
  readonly byteWidth?: number;
}

/** apache-arrow's `Data`. A slice has its buffers cut, except for those of bits, which start at `offset`. */
interface ApacheBatch extends Pick<ArrowBatch, 'length' | 'nullCount' | 'values'> {
  readonly type: ApacheType;
  readonly offset: number;
  readonly nullBitmap?: Uint8Array;
  readonly valueOffsets?: Int32Array;
  readonly variadicBuffers?: readonly Uint8Array[];
  readonly children: readonly ApacheBatch[];
  readonly dictionary?: { readonly data: readonly ApacheBatch[] };
}

/** A table of Flechette or of apache-arrow. */
export interface AnyArrowTable {
  readonly schema: { readonly fields: readonly ArrowField[] };
  readonly numRows: number;
  getChildAt(index: number): { readonly data: readonly (ArrowBatch | ApacheBatch)[] };
}

function usualType(type: ApacheType): ArrowType {
  return {
    ...type,
    typeId: type.typeId,
    signed: type.signed ?? type.isSigned,
    stride: type.stride ?? type.listSize ?? type.byteWidth,
    dictionary: type.dictionary && usualType(type.dictionary),
    indices: type.indices && usualType(type.indices),
    children: type.children?.map(usualField),
  };
}

const usualField = (field: ArrowField): ArrowField => ({ ...field, type: usualType(field.type) });

function shifted(bits: Uint8Array, offset: number): Uint8Array {
  const rest = bits.subarray(offset >> 3);
  return rest.map((byte, at) => (byte | (rest[at + 1] << 8)) >> (offset & 7));
}

function usualBatch(batch: ArrowBatch | ApacheBatch, dictionaries: Map<object, ArrowBatch['dictionary']>): ArrowBatch {
  if (!('nullBitmap' in batch || 'offset' in batch)) return batch;
  const { length, nullCount, nullBitmap, offset, dictionary } = batch;
  const all = (batches: readonly ApacheBatch[]): ArrowBatch[] => batches.map(each => usualBatch(each, dictionaries));
  if (dictionary && !dictionaries.has(dictionary)) dictionaries.set(dictionary, { data: all(dictionary.data) });
  const type = usualType(batch.type);
  const { values } = batch;
  return {
    type,
    length,
    nullCount,
    validity: nullBitmap && shifted(nullBitmap, offset),
    values: type.typeId === Type.Bool ? shifted(values as Uint8Array, offset) : values,
    offsets: batch.valueOffsets,
    data: batch.variadicBuffers,
    children: all(batch.children),
    dictionary: dictionary && dictionaries.get(dictionary),
  };
}

/** Copies an Arrow table. */
export function fromArrowTable(arrow: AnyArrowTable): TypedTable {
  const columns = arrow.schema.fields.map((each, index) => {
    const [field, dictionaries] = [sparkFieldOf(usualField(each)), new Map()];
    const batches = arrow.getChildAt(index).data.map(batch => usualBatch(batch, dictionaries));
    return { field, vector: columnOf(field.dataType, batches) };
  });
  if (columns.some(({ vector }) => vector.data.length !== arrow.numRows)) {
    throw new SparkError('INVALID_ARROW_DATA', 'The Arrow data is damaged: its columns differ in length.');
  }
  return {
    fields: columns.map(({ field }) => field),
    table: { length: arrow.numRows, vectors: columns.map(({ vector }) => vector) },
  };
}
