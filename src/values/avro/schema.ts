import { AnalysisError } from '../../errors/index.js';
import { checkNesting } from '../../errors/limits.js';

// avsc generates code and needs Buffer, so it cannot run in a browser or without eval. This folder has the small part
// of Avro that single values need.

export type AvroType =
  | ({ readonly kind: 'null' | 'boolean' | 'int' | 'long' | 'float' | 'double' | 'string' | 'bytes' } & Annotated)
  | ({ readonly kind: 'fixed'; readonly name: string; readonly size: number } & Annotated)
  | { readonly kind: 'enum'; readonly name: string; readonly symbols: readonly string[]; readonly default?: string }
  | { readonly kind: 'array' | 'map'; readonly items: AvroType }
  | { readonly kind: 'union'; readonly branches: readonly AvroType[] }
  | AvroRecord;

interface Annotated {
  readonly logicalType?: string;
  readonly precision?: number;
  readonly scale?: number;
  /** Spark's own mark, for the types that Avro lacks. */
  readonly catalystType?: string;
}

export interface AvroRecord {
  readonly kind: 'record';
  readonly name: string;
  readonly fields: AvroField[];
}

export interface AvroField {
  readonly name: string;
  readonly type: AvroType;
  readonly aliases?: readonly string[];
  /** As JSON gives it. */
  readonly default?: unknown;
}

const PRIMITIVES = ['null', 'boolean', 'int', 'long', 'float', 'double', 'string', 'bytes'] as const;

export const invalidAvroSchema = (reason: string): AnalysisError =>
  new AnalysisError('INVALID_SCHEMA.PARSE_ERROR', `Cannot use the Avro schema: ${reason}.`);

const listOf = (json: unknown, what: string): unknown[] => {
  if (Array.isArray(json)) return json;
  throw invalidAvroSchema(`${what} must be a list`);
};

const textOf = (json: unknown, what: string): string => {
  if (typeof json === 'string') return json;
  throw invalidAvroSchema(`${what} must be a string`);
};

type JsonRecord = Record<string, unknown>;

/** Reads a schema in Avro's JSON form. A record that refers to itself makes a cycle. */
export function parseAvroSchema(text: string): AvroType {
  const named = new Map<string, AvroType>();

  function read(json: unknown, namespace: string, depth: number): AvroType {
    checkNesting(depth, 'The Avro schema');
    if (Array.isArray(json)) {
      if (json.some(Array.isArray)) throw invalidAvroSchema('a union cannot hold another');
      return { kind: 'union', branches: json.map(branch => read(branch, namespace, depth + 1)) };
    }
    const source = (typeof json === 'object' && json ? json : { type: json }) as JsonRecord;
    const kind = textOf(source.type, 'a type');
    if (kind === 'array' || kind === 'map')
      return { kind, items: read(source[kind === 'map' ? 'values' : 'items'], namespace, depth + 1) };
    if (['record', 'error', 'enum', 'fixed'].includes(kind)) return define(source, namespace, depth);
    const primitive = PRIMITIVES.find(name => name === kind);
    const type = primitive
      ? { kind: primitive, ...annotationsOf(source) }
      : (named.get(`${namespace}.${kind}`) ?? named.get(kind) ?? named.get(`.${kind}`));
    if (!type) throw invalidAvroSchema(`there is no type called ${kind}`);
    return type;
  }

  function define(source: JsonRecord, outer: string, depth: number): AvroType {
    const parts = textOf(source.name, 'a name').split('.');
    const name = parts.pop()!;
    const namespace = parts.length ? parts.join('.') : `${source.namespace ?? outer}`;
    const type = emptyNamedType(source, name);
    named.set(`${namespace}.${name}`, type);
    for (const field of type.kind === 'record' ? (listOf(source.fields, 'the fields') as JsonRecord[]) : []) {
      (type as AvroRecord).fields.push({
        name: textOf(field?.name, "a field's name"),
        type: read(field.type, namespace, depth + 1),
        aliases: listOf(field.aliases ?? [], 'the aliases') as string[],
        default: field.default,
      });
    }
    return type;
  }

  return read(parsedJson(text), '', 0);
}

function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw invalidAvroSchema('it is not JSON');
  }
}

function annotationsOf(source: JsonRecord): Annotated {
  const [precision, scale] = [Number(source.precision), Number(source.scale ?? 0)];
  return {
    logicalType: `${source.logicalType ?? ''}`,
    precision,
    scale,
    catalystType: source['spark.sql.catalyst.type'] as string,
  };
}

function emptyNamedType(source: JsonRecord, name: string): AvroType {
  if (source.type === 'enum') {
    const symbols = listOf(source.symbols, 'the symbols').map(symbol => textOf(symbol, 'a symbol'));
    return { kind: 'enum', name, symbols, default: symbols.find(symbol => symbol === source.default) };
  }
  if (source.type !== 'fixed') return { kind: 'record', name, fields: [] };
  if (!Number.isInteger(source.size) || (source.size as number) < 0) throw invalidAvroSchema(`${name} needs a size`);
  return { kind: 'fixed', name, size: source.size as number, ...annotationsOf(source) };
}

/** The types that a value which is not null may have. */
export const presentBranches = (type: AvroType): AvroType[] =>
  (type.kind === 'union' ? type.branches : [type]).filter(({ kind }) => kind !== 'null');

/** How many microseconds one unit of a timestamp is, or `undefined` for another type. */
export function microsPerUnit(type: AvroType): number | undefined {
  const unit =
    type.kind === 'long' ? /^(?:local-)?timestamp-(millis|micros)$/.exec(type.logicalType ?? '')?.[1] : undefined;
  return unit === undefined ? undefined : unit === 'millis' ? 1000 : 1;
}
