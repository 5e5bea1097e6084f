import { tableOfRows, valuesOf } from '../../columns/index.js';
import { AnalysisError } from '../../errors/index.js';
import { callNode, callWith } from '../../sql/nodes.js';
import type { ExprNode } from '../../syntax/expr.js';
import { type ArrayType, field, isAtomic, isNumeric, STRING, type StructField } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import { castNode, exactName, sortNode } from '../column/arguments.js';
import { Frame } from './frame.js';

const MAX_ROWS = 500;

/** Columns are widened to one type here only where no value changes its meaning. */
function checkCommonType(fields: readonly StructField[]): void {
  const family = ({ dataType }: StructField): string =>
    isNumeric(dataType) ? 'number' : dataType.kind.replace(/timestamp.*/, 'date');
  const typed = fields.filter(({ dataType }) => dataType.kind !== 'null');
  const odd = typed.find(each => family(each) !== family(typed[0]));
  if (!odd) return;
  throw new AnalysisError(
    'TRANSPOSE_NO_LEAST_COMMON_TYPE',
    `The columns '${typed[0].name}' and '${odd.name}' cannot become one: they are ${typed[0].dataType.sql} and ${odd.dataType.sql}. Cast them first.`,
  );
}

/** Turns each row into a column that is named by its index, and each other column into a row. It runs the frame. */
export function transposed(frame: Frame, index: ExprNode = exactName(frame.fields[0]?.name ?? 'key')): Frame {
  const [{ name, dataType }] = frame.select([index]).fields;
  if (!isAtomic(dataType) || index.kind !== 'name') {
    throw new AnalysisError(
      'TRANSPOSE_INVALID_INDEX_COLUMN',
      `The index must be a plain column of an atomic type, and ${name} is not.`,
    );
  }
  const others = frame.apply({ kind: 'drop', columns: [name] }).fields;
  checkCommonType(others);
  const indexed = frame
    .apply({ kind: 'filter', condition: callNode('isnotnull', index) })
    .apply({ kind: 'order', keys: [sortNode(index)] })
    .select([
      castNode(index, STRING),
      callWith(
        'array',
        others.map(each => exactName(each.name)),
      ),
    ])
    .limit(MAX_ROWS + 1);
  const [names, rows] = indexed.execute('transpose').vectors.map(valuesOf);
  if (names.length > MAX_ROWS) {
    throw new AnalysisError(
      'TRANSPOSE_EXCEED_ROW_LIMIT',
      `At most ${MAX_ROWS} rows can be transposed, and this frame has more.`,
    );
  }
  const type = others.length > 0 ? (indexed.fields[1].dataType as ArrayType).elementType : STRING;
  const fields = [field('key', STRING, false), ...names.map(each => field(each as string, type))];
  const turned = others.map((each, c) => [each.name, ...rows.map(row => (row as Value[])[c])]);
  return Frame.ofTable(
    frame.context,
    tableOfRows(
      fields.map(each => each.dataType),
      turned,
    ),
    { fields },
  );
}
