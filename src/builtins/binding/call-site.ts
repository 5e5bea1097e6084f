import { AnalysisError } from '../../errors/index.js';
import { evaluateConstant } from '../../interpreter/evaluate.js';
import { literal, newAttribute } from '../../plan/build.js';
import type { Expr, Lambda, SortKey } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { isFoldable } from '../../plan/expr-tree.js';
import { type DataType, NULL, type StringType } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import type { Value } from '../../values/value.js';
import { implicitCast } from '../coercion/cast.js';
import { agreeOnCollation } from '../coercion/collation.js';
import { commonType } from '../coercion/common-type.js';
import { findExpected } from '../coercion/expected-type.js';
import { implicitType } from '../coercion/implicit-cast.js';
import type { CallSite, LambdaParameter } from '../definition.js';
import type { Argument, PendingLambda } from './arguments.js';
import { parameterAt, type Signature } from './signature.js';

/** What a call may be written with, besides its arguments. */
export interface CallOptions {
  readonly argumentNames?: readonly (string | undefined)[];
  readonly distinct?: boolean;
  readonly filter?: Expr;
  readonly ignoreNulls?: boolean;
  readonly withinGroup?: readonly SortKey[];
}

/** Fits a call's arguments to its signature, and serves its definition. */
export class Site implements CallSite {
  args: readonly Expr[];
  readonly types: readonly DataType[];
  readonly stringType: StringType;
  readonly ansi: boolean;
  readonly distinct: boolean;
  readonly ignoreNulls: boolean;
  readonly withinGroup: readonly SortKey[];
  /** The arguments for the column's name: those that were given, with each lambda once it is analysed. */
  readonly written: Expr[];

  constructor(
    readonly name: string,
    private readonly signature: Signature,
    private readonly given: readonly Argument[],
    options: CallOptions,
    readonly settings: Settings,
    readonly call: (name: string, ...args: Expr[]) => Expr,
  ) {
    this.ansi = settings.ansi;
    this.distinct = options.distinct ?? false;
    this.ignoreNulls = options.ignoreNulls ?? false;
    this.withinGroup = options.withinGroup ?? [];
    this.written = given.map(arg => (arg.kind === 'pendingLambda' ? literal(null, NULL) : arg));
    const agreed = agreeOnCollation(this.written, signature, this);
    this.stringType = agreed.stringType;
    this.written = agreed.args.slice();
    this.args = agreed.args;
    this.args = this.args.map((arg, index) => this.fit(arg, index));
    this.args = this.widenCommon();
    this.types = this.args.map(arg => arg.type);
  }

  /** The result type that the signature states, if it states one. */
  get declaredType(): DataType | undefined {
    const { parameters, result } = this.signature;
    const expected = findExpected(result);
    if (expected?.concrete) return expected.fallback.kind === 'string' ? this.stringType : expected.fallback;
    return this.types[
      parameters.findIndex(({ name, role }) => name === result || (result === 'T' && role === 'common'))
    ];
  }

  constant(index: number): Value | undefined {
    const arg = this.args[index];
    if (arg === undefined) return undefined;
    if (!isFoldable(arg)) throw this.notConstant(index);
    return evaluateConstant(arg);
  }

  lambdaArity(index: number): number {
    return this.pending(index)?.arity ?? 1;
  }

  lambda(index: number, parameters: readonly LambdaParameter[]): Lambda {
    const pending = this.pending(index);
    if (pending && pending.arity !== parameters.length) {
      throw new AnalysisError(
        'INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH',
        `${this.name} takes a lambda of ${parameters.length} parameters, and this one has ${pending.arity}.`,
      );
    }
    // Spark reads a plain expression in a lambda's place as a lambda that ignores its parameters.
    const body = this.args[index];
    const { type, nullable } = body;
    const resolved: Lambda = pending?.resolve(parameters) ?? {
      kind: 'lambda',
      parameters: parameters
        .slice(0, 1)
        .map(({ type, nullable }) => newAttribute('namedlambdavariable()', type, nullable)),
      args: [body],
      type,
      nullable,
    };
    this.written[index] = resolved;
    return resolved;
  }

  cast(expr: Expr, type: DataType): Expr {
    return implicitCast(expr, type, this.settings);
  }

  mismatch(subclass: string, reason: string): Error {
    const text = `${this.name}(${this.written.map(arg => exprText(arg)).join(', ')})`;
    return new AnalysisError(`DATATYPE_MISMATCH.${subclass}`, `Cannot resolve ${text}: ${reason}.`);
  }

  unexpectedType(index: number, expected: string): Error {
    const reason = `argument ${index + 1} must be ${expected}, and is ${this.args[index].type.sql}`;
    return this.mismatch('UNEXPECTED_INPUT_TYPE', reason);
  }

  private pending(index: number): PendingLambda | undefined {
    const arg = this.given[index];
    return arg.kind === 'pendingLambda' ? arg : undefined;
  }

  private notConstant(index: number): Error {
    return this.mismatch('NON_FOLDABLE_INPUT', `argument ${index + 1} must be a constant`);
  }

  private fit(arg: Expr, index: number): Expr {
    const { role, expected, strict, constant } = parameterAt(this.signature, index);
    if (role !== 'lambda' && this.pending(index)) {
      throw new AnalysisError(
        'INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION',
        `Argument ${index + 1} of ${this.name} cannot be a lambda.`,
      );
    }
    const type = implicitType(arg.type, expected, this.ansi);
    if (!type || (strict && type !== arg.type && arg.type !== NULL)) {
      throw this.unexpectedType(index, expected.map(({ word }) => word.toUpperCase()).join(' or '));
    }
    if (constant && !isFoldable(arg)) throw this.notConstant(index);
    return type === arg.type ? arg : this.cast(arg, type.kind === 'string' ? this.stringType : type);
  }

  private widenCommon(): readonly Expr[] {
    const isCommon = (_: Expr, index: number): boolean => parameterAt(this.signature, index).role === 'common';
    const types = this.args.filter(isCommon).map(arg => arg.type);
    if (types.length === 0) return this.args;
    const common = commonType(types, this.ansi);
    if (!common) {
      throw this.mismatch(
        'DATA_DIFF_TYPES',
        `${[...new Set(types.map(type => type.sql))].join(', ')} have no common type`,
      );
    }
    return this.args.map((arg, index) => (isCommon(arg, index) ? this.cast(arg, common) : arg));
  }
}
