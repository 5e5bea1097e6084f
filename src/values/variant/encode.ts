import { SparkError } from '../../errors/index.js';
import { ByteWriter } from '../bytes.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { Long, VariantValue } from '../value.js';
import {
  BASIC_TYPE,
  PRIMITIVE,
  type VariantArray,
  type VariantNode,
  type VariantObject,
  type VariantScalar,
} from './node.js';

const SIZE_LIMIT = 2 ** 24;
const MAX_SHORT_STRING = 63;
const VERSION = 1;

/** The bytes needed for an offset or an id. */
const widthOf = (value: number): number => (value <= 0xff ? 1 : value <= 0xffff ? 2 : 3);

/** Writes a variant in Spark's binary encoding. */
export function encodeVariant(node: VariantNode): VariantValue {
  const encoder = new Encoder();
  encoder.write(node);
  return encoder.finish();
}

class Encoder {
  private readonly out = new ByteWriter();
  private readonly ids = new Map<string, number>();

  write(node: VariantNode): void {
    if (node.kind === 'scalar') this.scalar(node);
    else if (node.kind === 'array') this.array(node);
    else this.object(node);
    this.checkSize();
  }

  finish(): VariantValue {
    const { out } = this;
    const value = out.take();
    const keys = Array.from(this.ids.keys(), encodeUtf8);
    const total = keys.reduce((sum, key) => sum + key.length, 0);
    const width = widthOf(Math.max(total, keys.length));
    out.byte(VERSION | ((width - 1) << 6));
    out.integer(keys.length, width);
    let offset = 0;
    for (const key of keys) {
      out.integer(offset, width);
      offset += key.length;
    }
    out.integer(total, width);
    for (const key of keys) out.bytes(key);
    this.checkSize();
    return { value, metadata: out.take() };
  }

  private checkSize(): void {
    if (this.out.length > SIZE_LIMIT) {
      throw new SparkError('VARIANT_SIZE_LIMIT', 'A variant holds at most 16 MiB. Split the value into smaller ones.');
    }
  }

  private primitive(tag: number, value: Long = 0, size = 0): void {
    this.out.byte(tag << 2);
    this.out.integer(value, size);
  }

  private scalar({ type, value }: VariantScalar): void {
    const { out } = this;
    if (value === null) this.primitive(PRIMITIVE.null);
    else if (typeof value === 'boolean') this.primitive(value ? PRIMITIVE.true : PRIMITIVE.false);
    else if (typeof value === 'string') this.string(encodeUtf8(value));
    else if (value instanceof Uint8Array) {
      this.primitive(PRIMITIVE.binary, value.length, 4);
      out.bytes(value);
    } else if (type.kind === 'double' || type.kind === 'float') {
      this.primitive(PRIMITIVE[type.kind]);
      out.float(value as number, type.kind === 'double' ? 8 : 4);
    } else if (type.kind === 'date' || type.kind === 'timestamp' || type.kind === 'timestampNtz') {
      this.primitive(PRIMITIVE[type.kind], value as Long, type.kind === 'date' ? 4 : 8);
    } else if (type.kind === 'decimal') this.decimal(value as Long, type.scale);
    else this.integer(value as Long);
  }

  private integer(value: Long): void {
    const fits = (bits: number): boolean => value >= -(2 ** bits) && value < 2 ** bits;
    const rank = fits(7) ? 0 : fits(15) ? 1 : fits(31) ? 2 : 3;
    this.primitive(PRIMITIVE.int8 + rank, value, 1 << rank);
  }

  private decimal(unscaled: Long, scale: number): void {
    const digits = Math.max(`${unscaled}`.replace('-', '').length, scale);
    const rank = digits <= 9 ? 0 : digits <= 18 ? 1 : 2;
    this.primitive(PRIMITIVE.decimal4 + rank, scale, 1);
    this.out.integer(unscaled, 4 << rank);
  }

  private string(bytes: Uint8Array): void {
    if (bytes.length > MAX_SHORT_STRING) this.primitive(PRIMITIVE.string, bytes.length, 4);
    else this.out.byte((bytes.length << 2) | BASIC_TYPE.shortString);
    this.out.bytes(bytes);
  }

  private array(node: VariantArray): void {
    const start = this.out.length;
    const offsets: number[] = [];
    for (let i = 0; i < node.size; i++) {
      offsets.push(this.out.length - start);
      this.write(node.at(i));
    }
    this.container(start, offsets);
  }

  private object(node: VariantObject): void {
    const start = this.out.length;
    const fields: { key: string; offset: number }[] = [];
    for (let i = 0; i < node.size; i++) {
      const key = node.keyAt(i);
      if (!this.ids.has(key)) this.ids.set(key, this.ids.size);
      fields.push({ key, offset: this.out.length - start });
      this.write(node.at(i));
    }
    fields.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
    const repeated = fields.find(({ key }, index) => key === fields[index - 1]?.key);
    if (repeated) {
      throw new SparkError(
        'VARIANT_DUPLICATE_KEY',
        `The key '${repeated.key}' comes twice in one object of a variant.`,
      );
    }
    this.container(
      start,
      fields.map(({ offset }) => offset),
      fields.map(({ key }) => this.ids.get(key)!),
    );
  }

  /** Puts a header before the children that were written from `start`. An object has the ids of its keys. */
  private container(start: number, offsets: readonly number[], ids?: readonly number[]): void {
    const { out } = this;
    const children = out.take(start);
    const isLarge = Number(offsets.length > 0xff);
    const offsetWidth = widthOf(children.length);
    const idWidth = widthOf(ids?.reduce((most, id) => Math.max(most, id), 0) ?? 0);
    const flags = ids ? (isLarge << 6) | ((idWidth - 1) << 4) | BASIC_TYPE.object : (isLarge << 4) | BASIC_TYPE.array;
    out.byte(flags | ((offsetWidth - 1) << 2));
    out.integer(offsets.length, isLarge ? 4 : 1);
    for (const id of ids ?? []) out.integer(id, idWidth);
    for (const offset of offsets) out.integer(offset, offsetWidth);
    out.integer(children.length, offsetWidth);
    out.bytes(children);
  }
}
