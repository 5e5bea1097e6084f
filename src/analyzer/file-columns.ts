import { AnalysisError } from '../errors/index.js';
import type { Plan } from '../plan/plan.js';
import { somePlan } from '../plan/plan-tree.js';
import type { Source } from '../plan/source.js';
import type { StructField } from '../types/index.js';
import type { Settings } from '../values/settings.js';
import { sameName } from './names/same-name.js';
import type { Column, Relation } from './relation.js';

// `_metadata` and `input_file_name()` are columns that a scan of files gives only when a query asks for them.

export const METADATA = '_metadata';

/** A source whose rows come from files. */
export interface FileBacked extends Source {
  /** The URLs of the files. */
  readonly files: readonly string[];
  /** The source with one more column, last: `_metadata`, or the value of a function such as `input_file_name`. */
  withFileColumn(name: string): { readonly field: StructField; readonly source: FileBacked };
  /** `exposeFileColumn`, which comes with the source so that a page loads it with its first file. */
  readonly expose: (root: Plan, name: string) => Plan | undefined;
}

interface FileColumn extends Column {
  readonly fileColumn?: string;
}

export const filesOf = (plan: Plan): FileBacked | undefined =>
  plan.kind === 'scan' && 'withFileColumn' in plan.source ? (plan.source as FileBacked) : undefined;

/** The URLs of all the files that a plan reads. */
export function inputFilesOf(root: Plan): string[] {
  const files = new Set<string>();
  somePlan(root, plan => {
    for (const file of filesOf(plan)?.files ?? []) files.add(file);
    return false;
  });
  return [...files];
}

function exposed(root: Plan, name: string): Plan | undefined {
  let source: FileBacked | undefined;
  somePlan(root, plan => {
    source ??= filesOf(plan);
    return !!source;
  });
  return source?.expose(root, name);
}

class NeedsFileColumn extends AnalysisError {
  constructor(readonly column: string) {
    super(
      'UNSUPPORTED_EXPR_FOR_OPERATOR',
      `${column} cannot be read here. Select it from the frame of the files first.`,
    );
  }
}

/** The column, if the rows come from files. Where the relation lacks it so far, `withFileColumns` is asked to add it. */
export function fileColumnIn({ plan, hidden = [] }: Relation, name: string): Column | undefined {
  const known = hidden.filter((column: FileColumn) => column.fileColumn === name);
  if (known.length === 1) return known[0];
  if (exposed(plan, name)) throw new NeedsFileColumn(name);
  return undefined;
}

/** `_metadata`, if a name starts with that, and the fields that follow. */
export function findMetadata(
  input: Relation,
  [first, ...fields]: readonly string[],
  settings: Settings,
): { expr: Column; fields: string[] } | undefined {
  const expr = sameName(first, METADATA, settings) ? fileColumnIn(input, METADATA) : undefined;
  return expr && { expr, fields };
}

/** Analyses one step of a query, and again with each file column that it turns out to need. */
export function withFileColumns(input: Relation, step: (input: Relation) => Relation): Relation {
  try {
    return step(input);
  } catch (error) {
    const { columns, hidden = [], lineage } = input;
    const name = error instanceof NeedsFileColumn ? error.column : undefined;
    const plan = name && !hidden.some((column: FileColumn) => column.fileColumn === name) && exposed(input.plan, name);
    if (!plan) throw error;
    const added: FileColumn = { ...plan.output.at(-1)!, fileColumn: name };
    return withFileColumns({ plan, columns, hidden: [...hidden, added], lineage }, step);
  }
}
