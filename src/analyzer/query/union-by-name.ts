import { AnalysisError } from '../../errors/index.js';
import { bindingOf, literal, project } from '../../plan/build.js';
import { ArrayType, type DataType, field, type StructField, StructType } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import { reordered } from '../command/reshape.js';
import { renamedLineage } from '../names/lineage.js';
import { nameKey, repeatedName } from '../names/same-name.js';
import type { Relation } from '../relation.js';

const fieldsOf = ({ columns }: Relation): StructField[] =>
  columns.map(({ name, type, nullable }) => field(name, type, nullable));

/** Puts the columns of both sides, and the fields of their structs, in the left side's order. */
export function alignedByName(left: Relation, right: Relation, allowMissing: boolean, settings: Settings): Relation[] {
  const [leftFields, rightFields] = [fieldsOf(left), fieldsOf(right)];
  for (const fields of [leftFields, rightFields]) {
    const repeated = repeatedName(
      fields.map(({ name }) => name),
      settings,
    );
    if (repeated === undefined) continue;
    throw new AnalysisError('COLUMN_ALREADY_EXISTS', `unionByName needs distinct names, and ${repeated} occurs twice.`);
  }
  const pairs = paired(leftFields, rightFields, { allowMissing, settings }, 'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES');
  if (!allowMissing && rightFields.length > leftFields.length) return [left, right];
  return [left, right].map((side, index) => {
    const byName = new Map(side.columns.map(column => [nameKey(column.name, settings), column]));
    const computed = pairs.map(pair => {
      const { name, dataType } = pair[index];
      const column = byName.get(nameKey(name, settings));
      return bindingOf(name, column ? reordered(column, dataType, settings) : literal(null, dataType));
    });
    const isSame = computed.length === side.columns.length && computed.every(({ expr }, i) => expr === side.columns[i]);
    if (isSame) return side;
    const columns = computed.map(({ attribute }) => attribute);
    const lineage = index === 0 ? renamedLineage(side.lineage, side.columns, columns) : undefined;
    return { plan: project(side.plan, computed, columns), columns, lineage };
  });
}

interface Rules {
  readonly allowMissing: boolean;
  readonly settings: Settings;
}

/** For each name, the field that each side must have. The two may still differ in their atomic types. */
function paired(
  left: readonly StructField[],
  right: readonly StructField[],
  rules: Rules,
  errorClass: string,
): StructField[][] {
  const unmatched = new Map(right.map(other => [nameKey(other.name, rules.settings), other]));
  const nullable = (only: StructField): StructField[] => [
    { ...only, nullable: true },
    { ...only, nullable: true },
  ];
  const pairs = left.map(own => {
    const key = nameKey(own.name, rules.settings);
    const other = unmatched.get(key);
    unmatched.delete(key);
    if (other)
      return pairedTypes(own.dataType, other.dataType, rules).map((dataType, side) => ({
        ...[own, other][side],
        dataType,
      }));
    if (rules.allowMissing) return nullable(own);
    const known = right.map(({ name }) => name).join(', ');
    throw new AnalysisError(
      errorClass,
      `The second frame has no ${own.name} among ${known}. Pass allowMissingColumns.`,
    );
  });
  return [...pairs, ...[...unmatched.values()].map(nullable)];
}

function pairedTypes(left: DataType, right: DataType, rules: Rules): DataType[] {
  if (left.kind === 'array' && right.kind === 'array') {
    const elements = pairedTypes(left.elementType, right.elementType, rules);
    return [left, right].map(({ containsNull }, side) => new ArrayType(elements[side], containsNull));
  }
  if (left.kind !== 'struct' || right.kind !== 'struct') return [left, right];
  if (!rules.allowMissing && right.fields.length > left.fields.length) return [left, right];
  const pairs = paired(left.fields, right.fields, rules, 'FIELD_NOT_FOUND');
  return [0, 1].map(side => new StructType(pairs.map(pair => pair[side])));
}
