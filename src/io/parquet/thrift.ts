import { withRoom } from '../../columns/arrays.js';
import { decodeUtf8, encodeUtf8 } from '../../values/text/utf8.js';

// Thrift's compact protocol, driven by tables. Fields that a table does not list are passed over.

/** `names` are an enum's, by number. A union becomes its member's fields and `type`, or with `isName` only its name. */
export type Layout =
  | 'bool'
  | 'i8'
  | 'i32'
  | 'i64'
  | 'bytes'
  | 'text'
  | { readonly names: readonly string[] }
  | { readonly item: Layout }
  | Struct;

export interface Struct {
  readonly fields: { readonly [id: number]: readonly [name: string, layout: Layout] };
  readonly union?: 'tagged' | 'name';
}

const [TRUE, FALSE, I8, I16, I32, I64, DOUBLE, BINARY, LIST, SET, MAP, STRUCT, UUID] = [
  1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13,
];
const CODES = { bool: TRUE, i8: I8, i32: I32, i64: I64, bytes: BINARY, text: BINARY };
const NO_FIELDS: Struct = { fields: {} };
const MAX_DEPTH = 32;

const codeOf = (layout: Layout): number =>
  typeof layout === 'string' ? CODES[layout] : 'names' in layout ? I32 : 'item' in layout ? LIST : STRUCT;

/** The bytes ended before the value did. */
export class CutShort extends RangeError {
  constructor() {
    super('it is cut short');
  }
}

const damaged = (): RangeError => new RangeError('its description of itself is damaged');

export class ThriftReader {
  at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  struct<Result>({ fields, union }: Struct, depth = 0): Result {
    const result: Record<string, unknown> = {};
    for (let id = 0, header = this.byte(); header !== 0; header = this.byte()) {
      id = header >> 4 ? id + (header >> 4) : this.signed();
      const code = header & 15;
      const field = fields[id];
      const value = code === TRUE || code === FALSE ? code === TRUE : this.value(code, field?.[1], depth + 1);
      if (field && value !== undefined) result[field[0]] = value;
    }
    if (!union) return result as Result;
    const [type = 'OTHER'] = Object.keys(result);
    return (union === 'name' ? type : { ...(result[type] as object), type }) as Result;
  }

  /** A value of another kind than its layout's is passed over. */
  private value(code: number, given: Layout | undefined, depth: number): unknown {
    if (depth > MAX_DEPTH) throw damaged();
    const layout = given && codeOf(given) === code ? given : undefined;
    switch (code) {
      case I16:
      case I32:
      case I64: {
        const number = this.signed();
        return typeof layout === 'object'
          ? ((layout as { names: string[] }).names[number] ?? `${number}`)
          : layout && number;
      }
      case BINARY: {
        const bytes = this.take(this.unsigned());
        return layout === 'text' ? decodeUtf8(bytes) : layout && bytes;
      }
      case STRUCT: {
        const struct = this.struct((layout as Struct) ?? NO_FIELDS, depth);
        return layout && struct;
      }
      case LIST:
      case SET: {
        const header = this.byte();
        const items: unknown[] = [];
        for (let left = header >> 4 === 15 ? this.unsigned() : header >> 4; left > 0; left--) {
          const item = this.value(header & 15, (layout as { item: Layout })?.item, depth + 1);
          if (item !== undefined) items.push(item);
        }
        return layout && items;
      }
      case MAP: {
        const size = this.unsigned();
        const codes = size && this.byte();
        for (let left = size * 2; left > 0; left--)
          this.value(left & 1 ? codes & 15 : codes >> 4, undefined, depth + 1);
        return undefined;
      }
      default: {
        if (code === 0 || code > UUID) throw damaged();
        const [first] = this.take(code === DOUBLE ? 8 : code === UUID ? 16 : 1);
        return layout && first;
      }
    }
  }

  private byte(): number {
    if (this.at >= this.bytes.length) throw new CutShort();
    return this.bytes[this.at++];
  }

  private take(length: number): Uint8Array {
    if (this.at + length > this.bytes.length) throw new CutShort();
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  private unsigned(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw damaged();
  }

  private signed(): number {
    const value = this.unsigned();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }
}

class ThriftWriter {
  bytes = new Uint8Array(64);
  length = 0;

  struct({ fields, union }: Struct, given: unknown): void {
    const member = union === 'name' ? given : (given as { type?: string }).type;
    const object = (union ? { [member as string]: given } : given) as Record<string, unknown>;
    let last = 0;
    for (const [key, [name, layout]] of Object.entries(fields)) {
      const [id, value] = [Number(key), object[name]];
      if (value === undefined) continue;
      const code = value === false ? FALSE : codeOf(layout);
      this.byte(id - last < 16 ? ((id - last) << 4) | code : code);
      if (id - last >= 16) this.unsigned(id * 2);
      if (layout !== 'bool') this.value(layout, value);
      last = id;
    }
    this.byte(0);
  }

  private value(layout: Layout, value: unknown): void {
    if (layout === 'i8') this.byte(value as number);
    else if (typeof value === 'number') this.unsigned(value < 0 ? -2 * value - 1 : 2 * value);
    else if (typeof layout === 'string')
      this.binary(typeof value === 'string' ? encodeUtf8(value) : (value as Uint8Array));
    else if ('names' in layout) this.unsigned(2 * layout.names.indexOf(value as string));
    else if ('fields' in layout) this.struct(layout, value);
    else {
      const items = value as unknown[];
      this.byte((Math.min(items.length, 15) << 4) | codeOf(layout.item));
      if (items.length >= 15) this.unsigned(items.length);
      for (const item of items) this.value(layout.item, item);
    }
  }

  private binary(bytes: Uint8Array): void {
    this.unsigned(bytes.length);
    this.bytes = withRoom(this.bytes, this.length + bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  private byte(byte: number): void {
    this.bytes = withRoom(this.bytes, this.length + 1);
    this.bytes[this.length++] = byte;
  }

  private unsigned(value: number): void {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 128)) this.byte((rest % 128) | 0x80);
    this.byte(rest);
  }
}

export function thriftBytes(layout: Struct, value: object): Uint8Array {
  const writer = new ThriftWriter();
  writer.struct(layout, value);
  return writer.bytes.subarray(0, writer.length);
}
