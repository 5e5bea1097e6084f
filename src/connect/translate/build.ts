import type { Range } from '../../plan/plan.js';
import type { DataType } from '../../types/index.js';
import type { Expression, Relation } from '../generated/protocol.js';
import { typeMessage } from './data-type.js';

type OneOf = { case: string | undefined; value?: unknown } | undefined;
type ValueOf<Choices extends OneOf, Case> = Extract<Choices, { case: Case }>['value'];
type CaseOf<Choices extends OneOf> = NonNullable<NonNullable<Choices>['case']>;

export function expression<Case extends CaseOf<Expression['exprType']>>(
  kind: Case,
  value: ValueOf<Expression['exprType'], Case>,
): Expression {
  return { exprType: { case: kind, value } as Expression['exprType'] };
}

export function relation<Case extends CaseOf<Relation['relType']>>(
  kind: Case,
  value: ValueOf<Relation['relType'], Case>,
): Relation {
  return { relType: { case: kind, value } as Relation['relType'] };
}

export const call = (functionName: string, args: Expression[], isDistinct?: boolean): Expression =>
  expression('unresolvedFunction', { functionName, arguments: args, isDistinct });

export const castTo = (type: DataType, expr: Expression): Expression =>
  expression('cast', { expr, castToType: { case: 'type', value: typeMessage(type) } });

export const rangeRelation = ({ start, end, step }: Range, numPartitions?: number): Relation =>
  relation('range', { start: BigInt(start), end: BigInt(end), step: BigInt(step), numPartitions });

/** Some of a relation's columns, by position, since names may repeat. */
export function columnsAt(input: Relation, width: number, positions: readonly number[]): Relation {
  if (positions.length === width) return input;
  const columnNames = Array.from({ length: width }, (_, index) => `_${index}`);
  const expressions = positions.map(index =>
    expression('unresolvedAttribute', { unparsedIdentifier: columnNames[index] }),
  );
  return relation('project', { input: relation('toDf', { input, columnNames }), expressions });
}
