import { AnalysisError, internalError } from '../../errors/index.js';
import { anyNullable, prefix } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import type { Display, ScalarImplementation } from '../../plan/implementation.js';
import { madeBy } from '../../plan/recipe.js';
import { type DataType, StructType } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import type { BoundScalar, FunctionDefinition } from '../definition.js';
import { type Argument, arrangeArguments } from './arguments.js';
import { type CallOptions, Site } from './call-site.js';

export interface BindContext {
  readonly settings: Settings;
  /** Finds the built-in functions that a rewrite calls. */
  builtin(name: string): FunctionDefinition;
}

/** Checks and coerces a call's arguments, and gives the expression that computes it. */
export function bindCall(
  definition: FunctionDefinition,
  name: string,
  given: readonly Argument[],
  context: BindContext,
  options: CallOptions = {},
): Expr {
  checkClauses(definition, name, options);
  const { signature, args } = arrangeArguments(definition, name, given, options.argumentNames);
  const bindOther = (other: string, ...inner: Expr[]): Expr => bindCall(context.builtin(other), other, inner, context);
  const site = new Site(name, signature, args, options, context.settings, bindOther);
  const bound = bindSite(definition, name, site, options);
  // A lambda is known only now. Where there is one, the arguments are already in the signature's order.
  const written = given.map((arg, index) => (arg.kind === 'pendingLambda' ? site.written[index] : arg));
  const others = options.withinGroup?.map(key => key.expr) ?? [];
  if (options.filter) others.push(options.filter);
  const details = { name, definition, options, count: written.length };
  return madeBy(bound, {
    maker: 'call',
    given: others.length ? [...written, ...others] : written,
    details,
    settings: context.settings,
  });
}

function bindSite(definition: FunctionDefinition, name: string, site: Site, options: CallOptions): Expr {
  const display: Display = definition.display ? texts => definition.display!(texts, site) : prefix(name);
  const called = (bound: Pick<BoundScalar, 'args' | 'display'>) => ({
    name: definition.names[0],
    args: bound.args ?? site.args,
    display: bound.display ?? display,
    origin: bound.args && !bound.display ? { args: site.written, display } : undefined,
  });
  const typeOf = (bound: BoundScalar): DataType => {
    const type = bound.type ?? site.declaredType;
    if (!type) throw internalError(`The function ${name} does not say what type it returns`);
    return type;
  };

  switch (definition.kind) {
    case 'scalar': {
      const bound = definition.bind?.(site) ?? {};
      if ('kind' in bound) return { ...bound, origin: { args: site.written, display } };
      const node = called(bound);
      return {
        kind: 'call',
        name: node.name,
        args: node.args,
        display: node.display,
        origin: node.origin,
        type: typeOf(bound),
        nullable: bound.nullable ?? definition.nullable ?? anyNullable(node.args),
        implementation: implementationOf(definition, bound),
      };
    }
    case 'aggregate': {
      const bound = definition.bind(site);
      const node = called(bound);
      return {
        kind: 'aggregate',
        ...node,
        // Calls that differ only in a clause must not count as the same.
        name: [node.name, ...clauseMarks(site)].join(' '),
        display: node.origin ? texts => display(texts.slice(0, site.written.length)) : node.display,
        origin: undefined,
        type: typeOf(bound),
        nullable: bound.nullable ?? true,
        accumulator: bound.accumulator,
        distinct: site.distinct && !definition.ignoresDistinct,
        filter: options.filter,
      };
    }
    case 'window': {
      const bound = definition.bind(site);
      const node = called(bound);
      return {
        kind: 'windowFunction',
        ...node,
        name: [node.name, ...clauseMarks(site)].join(' '),
        type: typeOf(bound),
        nullable: bound.nullable ?? true,
        implementation: bound.compute,
        usesFrame: definition.usesFrame ?? false,
      };
    }
    case 'generator': {
      const bound = definition.bind(site);
      const [type, outer] = [new StructType(bound.fields), definition.outer ?? false];
      return { kind: 'generator', ...called(bound), type, nullable: false, implementation: bound.run, outer };
    }
  }
}

/** Spreading objects of so many shapes would take longer than all the rest of binding. */
function implementationOf(general: ScalarImplementation, special: ScalarImplementation): ScalarImplementation {
  return {
    run: special.run ?? general.run,
    start: special.start ?? general.start,
    acceptsNull: special.acceptsNull ?? general.acceptsNull,
    nondeterministic: special.nondeterministic ?? general.nondeterministic,
    userCode: special.userCode ?? general.userCode,
    awaited: special.awaited ?? general.awaited,
    neverFails: special.neverFails ?? general.neverFails,
    inline: special.inline ?? general.inline,
    whole: special.whole ?? general.whole,
    onBytes: special.onBytes ?? general.onBytes,
    byteOrder: special.byteOrder ?? general.byteOrder,
  } satisfies Record<keyof ScalarImplementation, unknown>;
}

function clauseMarks({ ignoreNulls, withinGroup }: Site): string[] {
  const order = withinGroup.map(key => `${key.descending ? 'desc' : 'asc'} ${key.nullsFirst ? 'first' : 'last'}`);
  return ignoreNulls ? ['ignore nulls', ...order] : order;
}

function checkClauses(definition: FunctionDefinition, name: string, options: CallOptions): void {
  const isAggregate = definition.kind === 'aggregate';
  const ordered = !!options.withinGroup?.length;
  const refused = [
    options.distinct && !isAggregate && 'DISTINCT',
    options.filter && !isAggregate && 'FILTER',
    options.ignoreNulls && !('acceptsIgnoreNulls' in definition) && 'IGNORE NULLS',
    ordered && !(isAggregate && definition.withinGroup) && 'WITHIN GROUP',
  ].find(Boolean);
  if (refused) {
    throw new AnalysisError('INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX', `${name} does not take ${refused}.`);
  }
  if (isAggregate && definition.withinGroup === 'required' && !ordered) {
    throw new AnalysisError(
      'INVALID_WITHIN_GROUP_EXPRESSION.WITHIN_GROUP_MISSING',
      `${name} needs WITHIN GROUP (ORDER BY ...).`,
    );
  }
}
