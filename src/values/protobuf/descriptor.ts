import { AnalysisError } from '../../errors/index.js';
import { checkNesting } from '../../errors/limits.js';
import { decodeUtf8 } from '../text/utf8.js';
import { WIRE, wireFields } from './wire.js';

/** The types of fields, in the order of their numbers in a descriptor. */
const KINDS = [
  'double',
  'float',
  'int64',
  'uint64',
  'int32',
  'fixed64',
  'fixed32',
  'bool',
  'string',
  'group',
  'message',
  'bytes',
  'uint32',
  'enum',
  'sfixed32',
  'sfixed64',
  'sint32',
  'sint64',
] as const;

export interface ProtoField {
  readonly name: string;
  readonly number: number;
  readonly kind: (typeof KINDS)[number];
  readonly repeated: boolean;
  readonly required: boolean;
  readonly packed: boolean;
  /** Whether being unset differs from having the default value. */
  readonly hasPresence: boolean;
  readonly oneof: number | undefined;
  readonly defaultText: string | undefined;
  /** The full name of a message's or an enum's type. */
  readonly typeName: string;
  /** For a message. It is looked up late, since messages may refer to each other. */
  message(): ProtoMessage;
  /** For an enum, in the order they were declared. */
  symbols(): ReadonlyMap<string, number>;
}

export interface ProtoMessage {
  /** With its package. */
  readonly name: string;
  readonly fields: readonly ProtoField[];
  readonly isMapEntry: boolean;
}

export function wireTypeOf({ kind }: ProtoField): number {
  if (kind === 'string' || kind === 'bytes' || kind === 'message') return WIRE.sized;
  return /double|fixed64/.test(kind) ? WIRE.fixed64 : /float|fixed32/.test(kind) ? WIRE.fixed32 : WIRE.varint;
}

/** A message of descriptor.proto, read by the numbers of its fields. */
class Part {
  private readonly fields;

  constructor(bytes: Uint8Array) {
    this.fields = wireFields(bytes);
  }

  parts(number: number): Part[] {
    return this.sized(number).map(bytes => new Part(bytes));
  }

  text(number: number): string | undefined {
    return this.sized(number).map(decodeUtf8).at(-1);
  }

  integer(number: number): number | undefined {
    const value = this.fields.findLast(field => field.number === number)?.value;
    return typeof value === 'bigint' ? Number(BigInt.asIntN(32, value)) : undefined;
  }

  private sized(number: number): Uint8Array[] {
    return this.fields
      .filter(field => field.number === number && field.wireType === WIRE.sized)
      .map(({ value }) => value as Uint8Array);
  }
}

const REQUIRED = 2;
const REPEATED = 3;

class Descriptors {
  readonly topLevel: ProtoMessage[] = [];
  private readonly messages = new Map<string, ProtoMessage>();
  private readonly enums = new Map<string, ReadonlyMap<string, number>>();

  addFile(file: Part): void {
    const scope = file.text(2) ? `${file.text(2)}.` : '';
    this.addEnums(file.parts(5), scope);
    for (const message of file.parts(4))
      this.topLevel.push(this.addMessage(message, scope, file.text(12) === 'proto3', 0));
  }

  private addEnums(enums: readonly Part[], scope: string): void {
    for (const part of enums) {
      this.enums.set(
        scope + part.text(1),
        new Map(part.parts(2).map(value => [value.text(1) ?? '', value.integer(2) ?? 0])),
      );
    }
  }

  private addMessage(part: Part, scope: string, isProto3: boolean, depth: number): ProtoMessage {
    checkNesting(depth, 'The Protobuf descriptor');
    const name = scope + part.text(1);
    const message = {
      name,
      fields: part.parts(2).map(field => this.field(field, isProto3)),
      isMapEntry: part.parts(7)[0]?.integer(7) === 1,
    };
    if (message.isMapEntry && message.fields.length !== 2) throw new RangeError(`${name} is not a key and a value`);
    this.messages.set(name, message);
    this.addEnums(part.parts(4), `${name}.`);
    for (const nested of part.parts(3)) this.addMessage(nested, `${name}.`, isProto3, depth + 1);
    return message;
  }

  private field(part: Part, isProto3: boolean): ProtoField {
    const [label, kind, oneof] = [part.integer(4), KINDS[(part.integer(5) ?? 0) - 1], part.integer(9)];
    if (!kind) throw new RangeError('a field has no type');
    const defaultText = part.text(7);
    if (/32|64/.test(kind) && !/^-?\d+$/.test(defaultText ?? '0'))
      throw new RangeError(`an integer field has the default ${defaultText}`);
    const typeName = (part.text(6) ?? '').replace(/^\./, '');
    const find = <Found>(known: ReadonlyMap<string, Found>): Found => {
      if (known.has(typeName)) return known.get(typeName)!;
      throw new AnalysisError(
        'PROTOBUF_DEPENDENCY_NOT_FOUND',
        `The descriptor lacks ${typeName}. Make it with --include_imports.`,
      );
    };
    return {
      name: part.text(1) ?? '',
      number: part.integer(3) ?? 0,
      kind,
      repeated: label === REPEATED,
      required: label === REQUIRED,
      packed: (part.parts(8)[0]?.integer(2) ?? Number(isProto3)) === 1,
      hasPresence: !isProto3 || kind === 'message' || oneof !== undefined,
      oneof,
      defaultText,
      typeName,
      message: () => find(this.messages),
      symbols: () => find(this.enums),
    };
  }
}

/** The top-level message of that name, with or without its package, in the bytes of a FileDescriptorSet. */
export function findMessage(descriptorSet: Uint8Array, name: string): ProtoMessage {
  const descriptors = new Descriptors();
  try {
    for (const file of new Part(descriptorSet).parts(1)) descriptors.addFile(file);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new AnalysisError(
      'CANNOT_PARSE_PROTOBUF_DESCRIPTOR',
      `The bytes are not a FileDescriptorSet: ${error.message}.`,
    );
  }
  const message = descriptors.topLevel.find(known => known.name === name || known.name.split('.').at(-1) === name);
  if (!message) throw new AnalysisError('PROTOBUF_MESSAGE_NOT_FOUND', `The descriptor has no message called ${name}.`);
  return message;
}

export const TIMESTAMP_MESSAGE = 'google.protobuf.Timestamp';
export const DURATION_MESSAGE = 'google.protobuf.Duration';

/** Whether a message is one of the well-known ones that only wrap a value, such as Int32Value. */
export const isWrapper = ({ name }: ProtoMessage): boolean =>
  /^google\.protobuf\.(Bool|Bytes|Double|Float|U?Int(32|64)|String)Value$/.test(name);
