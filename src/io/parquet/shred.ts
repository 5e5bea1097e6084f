import type { SchemaElement } from 'hyparquet';
import { AnalysisError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { Long, MapValue, Value, VariantValue } from '../../values/value.js';

type Stored = Omit<SchemaElement, 'name'>;

/** The entries of one stored column, in the form that hyparquet-writer takes. */
export interface LeafBuffer {
  /** The schema's elements from the top-level column down to this one. */
  readonly path: readonly SchemaElement[];
  readonly maxDefinitionLevel: number;
  values: unknown[];
  definitionLevels: number[];
  repetitionLevels: number[];
}

/** Adds one value, given how far its parents are defined and the level at which it repeats. */
export type Shred = (value: Value, defined: number, repeats: number) => void;

const same = (value: Value): unknown => value;

/** It has no logical type, since hyparquet-writer gives that one's width in a form that Spark refuses. */
const integer = (bitWidth: 8 | 16): Stored => ({ type: 'INT32', converted_type: `INT_${bitWidth}` });

function decimalStorage({ precision, scale }: T.DecimalType): [Stored, (value: Long) => unknown] {
  const meaning = {
    converted_type: 'DECIMAL',
    logical_type: { type: 'DECIMAL', precision, scale },
    precision,
    scale,
  } as const;
  if (precision <= 18)
    return precision <= 9 ? [{ ...meaning, type: 'INT32' }, same] : [{ ...meaning, type: 'INT64' }, BigInt];
  const length = Math.ceil((precision * Math.log2(10) + 1) / 8);
  const bigEndian = (value: Long): Uint8Array => {
    const bytes = new Uint8Array(length);
    for (let [at, rest] = [length - 1, BigInt(value)]; at >= 0; at--, rest >>= 8n) bytes[at] = Number(rest & 255n);
    return bytes;
  };
  return [{ ...meaning, type: 'FIXED_LEN_BYTE_ARRAY', type_length: length }, bigEndian];
}

/** How Spark stores a type that is not nested, and how a value is put in that form. */
function storageOf(type: T.DataType): [Stored, (value: never) => unknown] {
  switch (type.kind) {
    case 'boolean':
      return [{ type: 'BOOLEAN' }, same];
    case 'byte':
    case 'short':
      return [integer(type === T.BYTE ? 8 : 16), same];
    case 'null':
    case 'int':
    case 'yearMonthInterval':
      return [{ type: 'INT32' }, same];
    case 'long':
    case 'dayTimeInterval':
      return [{ type: 'INT64' }, BigInt];
    case 'float':
    case 'double':
      return [{ type: type === T.FLOAT ? 'FLOAT' : 'DOUBLE' }, same];
    case 'decimal':
      return decimalStorage(type);
    case 'string':
      return [
        { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
        (text: string) => (text.isWellFormed() ? text : encodeUtf8(text)),
      ];
    case 'binary':
      return [{ type: 'BYTE_ARRAY' }, same];
    case 'date':
      return [{ type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } }, same];
    case 'timestamp':
    case 'timestampNtz': {
      const logical = { type: 'TIMESTAMP', unit: 'MICROS', isAdjustedToUTC: type === T.TIMESTAMP } as const;
      return [
        { type: 'INT64', converted_type: type === T.TIMESTAMP ? 'TIMESTAMP_MICROS' : undefined, logical_type: logical },
        BigInt,
      ];
    }
    default:
      throw new AnalysisError('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', `Parquet cannot hold ${type.sql}.`);
  }
}

/** Lays out a file's schema, and takes values apart into its stored columns. */
export class Shredder {
  readonly elements: SchemaElement[];
  readonly leaves: LeafBuffer[] = [];
  readonly columns: Shred[];

  constructor(fields: readonly T.StructField[]) {
    this.elements = [{ name: 'spark_schema', num_children: fields.length }];
    this.columns = fields.map(({ name, dataType }) => this.field([], name, dataType));
  }

  private open(above: readonly SchemaElement[], element: SchemaElement): SchemaElement[] {
    this.elements.push(element);
    return [...above, element];
  }

  private field(above: readonly SchemaElement[], name: string, type: T.DataType, isRequired = false): Shred {
    const named = { name, repetition_type: isRequired ? 'REQUIRED' : 'OPTIONAL' } as const;
    const first = this.leaves.length;
    const present = this.present(above, named, type);
    const absent = this.absent(first);
    const step = isRequired ? 0 : 1;
    return (value, defined, repeats) =>
      value === null ? absent(null, defined, repeats) : present(value, defined + step, repeats);
  }

  /** Gives an entry with no value to each of the leaves that were made from this one on. */
  private absent(first: number): Shred {
    return allOf(this.leaves.slice(first));
  }

  private present(above: readonly SchemaElement[], named: SchemaElement, type: T.DataType): Shred {
    if (type.kind === 'array' || type.kind === 'map') return this.list(above, named, type);
    if (type.kind === 'struct' || type === T.VARIANT) {
      const isStruct = type.kind === 'struct';
      const fields = isStruct ? type.fields : [T.field('value', T.BINARY), T.field('metadata', T.BINARY)];
      const path = this.open(above, { ...named, num_children: fields.length });
      const parts = fields.map(({ name, dataType }) => this.field(path, name, dataType, !isStruct));
      return (value, defined, repeats) => {
        const row = isStruct ? (value as Value[]) : [(value as VariantValue).value, (value as VariantValue).metadata];
        for (let i = 0; i < parts.length; i++) parts[i](row[i], defined, repeats);
      };
    }
    const [stored, convert] = storageOf(type);
    const path = this.open(above, { ...named, ...stored });
    const maxDefinitionLevel = path.filter(element => element.repetition_type !== 'REQUIRED').length;
    this.leaves.push({ path, maxDefinitionLevel, values: [], definitionLevels: [], repetitionLevels: [] });
    return adderOf(this.leaves.at(-1)!, convert);
  }

  private list(above: readonly SchemaElement[], named: SchemaElement, type: T.ArrayType | T.MapType): Shred {
    const [meaning, name, width] =
      type.kind === 'map' ? (['MAP', 'key_value', 2] as const) : (['LIST', 'list', 1] as const);
    const outer = this.open(above, {
      ...named,
      num_children: 1,
      converted_type: meaning,
      logical_type: { type: meaning },
    });
    const path = this.open(outer, { name, repetition_type: 'REPEATED', num_children: width });
    const level = path.filter(element => element.repetition_type === 'REPEATED').length;
    const first = this.leaves.length;
    const parts =
      type.kind === 'map'
        ? [this.field(path, 'key', type.keyType, true), this.field(path, 'value', type.valueType)]
        : [this.field(path, 'element', type.elementType)];
    const empty = this.absent(first);
    return (value, defined, repeats) => {
      const lists = width === 2 ? [(value as MapValue).keys, (value as MapValue).values] : [value as Value[]];
      if (lists[0].length === 0) empty(null, defined, repeats);
      for (const [part, items] of lists.entries()) {
        for (let i = 0; i < items.length; i++) parts[part](items[i], defined + 1, i === 0 ? repeats : level);
      }
    };
  }
}

function adderOf(leaf: LeafBuffer, convert: (value: never) => unknown): Shred {
  const isInList = leaf.path.some(element => element.repetition_type === 'REPEATED');
  return (value, defined, repeats) => {
    leaf.values.push(convert(value as never));
    leaf.definitionLevels.push(defined);
    if (isInList) leaf.repetitionLevels.push(repeats);
  };
}

function allOf(leaves: readonly LeafBuffer[]): Shred {
  const adders = leaves.map(leaf => adderOf(leaf, same));
  return (value, defined, repeats) => {
    for (const add of adders) add(value, defined, repeats);
  };
}
