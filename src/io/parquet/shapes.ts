import { checkNesting } from '../../errors/limits.js';
import { parseDataType } from '../../sql/index.js';
import * as T from '../../types/index.js';
import { FIELD_ID } from '../combine.js';
import { type LeafType, leafTypeOf, type TypeRules } from './leaf-types.js';
import type { SchemaElement } from './metadata.js';

/** A file's schema, with all that bears on how it is read, as plain data. */
export interface StoredSchema extends TypeRules {
  readonly elements: readonly SchemaElement[];
  /** Spark's own schema, as JSON. */
  readonly hints: string | undefined;
  /** Whether fields have their ids as metadata. */
  readonly keepsIds: boolean;
}

/** How many of the fields on a path may be absent, and how many of them repeat. */
export interface Levels {
  readonly defined: number;
  readonly repeated: number;
}

/** A stored column. */
export interface Leaf extends LeafType, Levels {
  readonly kind: 'leaf';
  readonly element: SchemaElement;
  /** Its place among the chunks of a row group. */
  readonly index: number;
}

export interface Group extends Levels {
  readonly kind: 'struct' | 'list';
  readonly type: T.DataType;
  /** A list has one: its item, which for a map is a struct of key and value. */
  readonly children: readonly Shape[];
}

/** How a value is put together from stored columns. */
export type Shape = Leaf | Group;

interface Node extends Levels {
  readonly element: SchemaElement;
  readonly index: number;
  readonly children: readonly Node[];
}

/** A type in Spark's schema JSON. */
type Hint =
  | string
  | { fields?: { name: string; type: Hint }[]; elementType?: Hint; keyType?: Hint; valueType?: Hint }
  | undefined;

const partsOf = (hint: Hint): Exclude<Hint, string | undefined> => (typeof hint === 'object' && hint) || {};

const isRepeated = ({ element }: Node): boolean => element.repetition_type === 'REPEATED';

function treeOf(elements: readonly SchemaElement[]): Node {
  let [next, leaves] = [0, 0];
  const read = (above: Levels, depth: number): Node => {
    // A list takes two levels of the schema.
    checkNesting(depth >> 1, 'The Parquet schema');
    const element = elements[next++];
    if (typeof element?.name !== 'string') throw new TypeError('its schema is damaged');
    const repetition = depth === 0 ? 'REQUIRED' : element.repetition_type;
    const defined = above.defined + Number(repetition !== 'REQUIRED');
    const levels = { defined, repeated: above.repeated + Number(repetition === 'REPEATED') };
    const children: Node[] = [];
    while (children.length < (element.num_children ?? 0)) children.push(read(levels, depth + 1));
    return { ...levels, element, children, index: depth > 0 && children.length === 0 ? leaves++ : -1 };
  };
  return read({ defined: 0, repeated: 0 }, 0);
}

class Shaper {
  constructor(private readonly schema: StoredSchema) {}

  metadataOf({ element: { field_id: id } }: Node): T.Metadata | undefined {
    return this.schema.keepsIds && id !== undefined ? { [FIELD_ID]: id } : undefined;
  }

  /** A field that repeats outside a list is a list that cannot be null. */
  field(node: Node, hint: Hint): Shape {
    if (!isRepeated(node)) return this.value(node, hint);
    const levels = { defined: node.defined - 1, repeated: node.repeated - 1 };
    return listOf(levels, this.value(node, partsOf(hint).elementType));
  }

  private value(node: Node, hint: Hint): Shape {
    const { element, children } = node;
    if (children.length === 0) return this.leaf(node, hint);
    const meaning: string = element.logical_type?.type ?? element.converted_type ?? '';
    const [inner] = children;
    if (children.length > 1 || !isRepeated(inner) || !/^(LIST|MAP)/.test(meaning)) {
      const struct = this.struct(node, hint);
      const names = children.map(child => child.element.name).sort();
      const isVariant = (hint === 'variant' || meaning === 'VARIANT') && `${names}` === 'metadata,value';
      const valueFirst = inner.element.name === 'value' ? struct.children : struct.children.toReversed();
      return isVariant ? { ...struct, type: T.VARIANT, children: valueFirst } : struct;
    }
    const { elementType, keyType, valueType } = partsOf(hint);
    if (meaning !== 'LIST' && inner.children.length === 2) {
      const parts = inner.children.map((child, index) => this.field(child, index === 0 ? keyType : valueType));
      const entry: Group = { ...inner, kind: 'struct', type: T.NULL, children: parts };
      return { ...listOf(node, entry), type: new T.MapType(parts[0].type, parts[1].type) };
    }
    // Older writers let the repeated field be the item itself, and not a wrapper around it.
    const isItem =
      inner.children.length !== 1 ||
      isRepeated(inner.children[0]) ||
      ['array', `${element.name}_tuple`].includes(inner.element.name);
    return listOf(node, this.value(isItem ? inner : inner.children[0], elementType));
  }

  private struct(node: Node, hint: Hint): Group {
    const { fields } = partsOf(hint);
    const children = node.children.map((child, index) => this.field(child, fields?.[index]?.type));
    const type = new T.StructType(
      node.children.map((child, index) => {
        const [field, metadata] = [T.field(child.element.name, children[index].type), this.metadataOf(child)];
        return metadata ? { ...field, metadata } : field;
      }),
    );
    return { ...node, kind: 'struct', type, children };
  }

  private leaf(node: Node, hint: Hint): Leaf {
    const found = leafTypeOf(node.element, hint === 'string' ? { ...this.schema, binaryAsString: true } : this.schema);
    const isNoted = typeof hint === 'string' && (hint.startsWith('interval ') || hint === 'void');
    const noted = isNoted && (found.type === T.INT || found.type === T.LONG) ? parseDataType(hint) : found.type;
    return { ...node, ...found, type: noted, kind: 'leaf' };
  }
}

function listOf({ defined, repeated }: Levels, item: Shape): Group {
  return { kind: 'list', defined, repeated, type: new T.ArrayType(item.type), children: [item] };
}

/** A column of a file. Its shape is found only if it is wanted, so that a type we lack does not bar the others. */
export interface StoredColumn {
  readonly name: string;
  readonly metadata: T.Metadata | undefined;
  shape(): Shape;
}

export function columnsOf(schema: StoredSchema): StoredColumn[] {
  const hints = schema.hints?.startsWith('{') ? partsOf(JSON.parse(schema.hints)).fields : undefined;
  const [shaper, hinted] = [new Shaper(schema), new Map(hints?.map(({ name, type }) => [name, type]))];
  return treeOf(schema.elements).children.map(node => {
    const { name } = node.element;
    return { name, metadata: shaper.metadataOf(node), shape: () => shaper.field(node, hinted.get(name)) };
  });
}

export const leavesOf = (shape: Shape): Leaf[] => (shape.kind === 'leaf' ? [shape] : shape.children.flatMap(leavesOf));
