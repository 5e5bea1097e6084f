import { implicitCast } from '../../builtins/coercion/cast.js';
import { commonType, widerTypeKeepingStrings } from '../../builtins/coercion/common-type.js';
import type { Vector } from '../../columns/table.js';
import { AnalysisError, SparkError } from '../../errors/index.js';
import { evaluateConstant } from '../../interpreter/evaluate.js';
import { anyNullable, newAttribute, scanOf } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { isFoldable, someExpr } from '../../plan/expr-tree.js';
import { InlineSource } from '../../plan/memory-source.js';
import type { ValuesNode } from '../../syntax/sql.js';
import type { DataType } from '../../types/index.js';
import type { Context } from '../context.js';
import { constantScope } from '../expression/constant.js';
import { resolve } from '../expression/resolve.js';
import { type Relation, relationOf } from '../relation.js';

const invalid = (subclass: string, message: string, options?: ErrorOptions): Error =>
  new AnalysisError(`INVALID_INLINE_TABLE.${subclass}`, message, options);

/** The rows of VALUES, resolved and checked to be constants, as many in each as there are names. */
function constantRows({ rows, names }: ValuesNode, context: Context): Expr[][] {
  const scope = constantScope(context);
  const resolved = rows.map(row => row.map(cell => resolve(cell, scope)));
  const width = (names ?? rows[0]).length;
  for (const [index, row] of resolved.entries()) {
    if (row.length === width) continue;
    throw invalid('NUM_COLUMNS_MISMATCH', `Row ${index + 1} of VALUES has ${row.length} values, and not ${width}.`);
  }
  // Spark folds no call that takes a lambda.
  const hasLambda = (cell: Expr): boolean =>
    someExpr(cell, part => part.kind === 'lambda' && part.parameters.length > 0);
  const varying = resolved.flat().find(cell => !isFoldable(cell) || hasLambda(cell));
  if (!varying) return resolved;
  if (someExpr(varying, part => part.kind === 'subquery' && part.mode === 'scalar')) {
    const message = 'VALUES cannot hold a subquery. Write SELECT instead.';
    throw new AnalysisError('UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.SCALAR_SUBQUERY_IN_VALUES', message);
  }
  throw invalid(
    'CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE',
    `VALUES holds only constants, and ${exprText(varying)} is not one.`,
  );
}

export function inlineTable(node: ValuesNode, context: Context): Relation {
  const { settings } = context;
  const rows = constantRows(node, context);
  const query = { now: Date.now() * 1000 };
  const columns = rows[0].map((_, index) => {
    const name = node.names?.[index] ?? `col${index + 1}`;
    const cells = rows.map(row => row[index]);
    return newAttribute(name, columnType(name, cells, settings.ansi), anyNullable(cells));
  });
  const vectors = columns.map(({ type }, index): Vector => {
    const data = rows.map(row => {
      try {
        return evaluateConstant(implicitCast(row[index], type, settings), query);
      } catch (cause) {
        if (!(cause instanceof SparkError)) throw cause;
        const message = `${exprText(row[index])} in VALUES failed: ${cause.message}`;
        throw invalid('FAILED_SQL_EXPRESSION_EVALUATION', message, { cause });
      }
    });
    return { layout: 'values', data, nulls: null };
  });
  return relationOf(scanOf(new InlineSource({ length: rows.length, vectors }, settings.inlinePartitions), columns));
}

function columnType(name: string, cells: readonly Expr[], ansi: boolean): DataType {
  const types = [...new Set(cells.map(cell => cell.type))];
  const type = commonType(types, ansi, widerTypeKeepingStrings);
  if (type) return type;
  const listed = [...new Set(types.map(({ sql }) => sql))].join(', ');
  throw invalid(
    'INCOMPATIBLE_TYPES_IN_INLINE_TABLE',
    `The column ${name} of VALUES mixes ${listed}. Cast them to one type.`,
  );
}
