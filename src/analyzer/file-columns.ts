import { AnalysisError } from '../errors/index.js';
import { attributeOf, bindingOf, literal, project, scanOf } from '../plan/build.js';
import type { Attribute } from '../plan/expr.js';
import type { Plan } from '../plan/plan.js';
import { foldPlan, inputsOf, somePlan, withInputs } from '../plan/plan-tree.js';
import type { Source } from '../plan/source.js';
import { STRING, type StructField } from '../types/index.js';
import type { Settings } from '../values/settings.js';
import { sameName } from './names/same-name.js';
import type { Column, Relation } from './relation.js';

// `_metadata` and `input_file_name()` are columns that a scan of files gives only when a query asks for them.

const METADATA = '_metadata';

/** A source whose rows come from files. */
export interface FileBacked extends Source {
  /** The URLs of the files. */
  readonly files: readonly string[];
  /** The source with one more column, last: `_metadata`, or the value of a function such as `input_file_name`. */
  withFileColumn(name: string): { readonly field: StructField; readonly source: FileBacked };
}

interface FileColumn extends Column {
  readonly fileColumn?: string;
}

/** The nodes each of whose rows comes from one row of each input. */
const KEEPS_ROWS = /^(project|filter|window|sort|limit|generate|sample|broadcast|join|union)$/;

const filesOf = (plan: Plan): FileBacked | undefined =>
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

const ending = (plan: Plan, attribute: Attribute): Plan => ({ ...plan, output: [...plan.output, attribute] });

/** A side of a union that reads no file gets what the function gives for data in memory. */
function unionWith(plan: Plan, sides: readonly (Plan | undefined)[], name: string): Plan | undefined {
  const added = sides.map(side => side?.output.at(-1));
  const first = added.find(Boolean)!;
  if (name === METADATA && added.some(each => each?.type.sql !== first.type.sql)) return undefined;
  const inputs = inputsOf(plan).map((input, index) => {
    const binding = bindingOf(first.name, literal(first.type === STRING ? '' : -1, first.type));
    return sides[index] ?? project(input, [binding], [...input.output, binding.attribute]);
  });
  const nullable = added.some(each => each?.nullable);
  return ending(withInputs(plan, inputs), { ...bindingOf(first.name, first).attribute, nullable });
}

/** The plan with the column after its others, if its rows each come from a file. */
function exposed(root: Plan, name: string): Plan | undefined {
  function build(plan: Plan, sides: (Plan | undefined)[]): Plan | undefined {
    if (plan.kind === 'scan') {
      const { field, source } = filesOf(plan)?.withFileColumn(name) ?? {};
      const attribute = field && attributeOf({ ...field, name: name === METADATA ? name : `${name}()` });
      return attribute && { ...scanOf(source!, [...plan.columns, attribute]), output: [...plan.output, attribute] };
    }
    const found = sides.filter(side => side !== undefined);
    if (found.length === 0) return undefined;
    if (plan.kind === 'union') return unionWith(plan, sides, name);
    if (found.length > 1) {
      const errorClass = name === METADATA ? 'AMBIGUOUS_REFERENCE' : 'MULTI_SOURCES_UNSUPPORTED_FOR_EXPRESSION';
      throw new AnalysisError(errorClass, `${name} could be that of either side of a join. Select it before the join.`);
    }
    const attribute = found[0].output.at(-1)!;
    const isOuter = plan.kind === 'join' && (plan.type === 'full' || plan.type === (sides[0] ? 'right' : 'left'));
    const inputs = inputsOf(plan).map((input, index) => sides[index] ?? input);
    return ending(withInputs(plan, inputs), isOuter ? { ...attribute, nullable: true } : attribute);
  }
  return foldPlan<null, Plan | undefined>(root, null, plan => {
    const inputs = KEEPS_ROWS.test(plan.kind) ? inputsOf(plan) : [];
    const shown = plan.kind === 'join' && (plan.type === 'semi' || plan.type === 'anti') ? inputs.slice(0, 1) : inputs;
    return { visits: shown.map(input => [input, null]), build: sides => build(plan, sides) };
  });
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
