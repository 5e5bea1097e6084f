import { Map as ImmutableMap } from 'immutable';
import { sharedCopy } from '../../columns/sharing.js';
import type { Steps } from '../../columns/steps.js';
import type { Texts } from '../../columns/table.js';
import { newAttribute, prefix } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { codeOf, madeNodes, type Recipe } from '../../plan/recipe.js';
import * as T from '../../types/index.js';
import { Settings, TIME_ZONE_KEY } from '../../values/settings.js';
import { portableDetails, remake } from './recipes.js';

// A job's state as a message can carry it. Types and settings become plain data, large arrays move to shared memory,
// and in place of a call's closures goes the recipe from which the worker makes its own.

type Plain = Record<string, unknown>;

class Unportable extends Error {}

const TYPES = {
  string: T.StringType,
  decimal: T.DecimalType,
  yearMonthInterval: T.YearMonthIntervalType,
  dayTimeInterval: T.DayTimeIntervalType,
  array: T.ArrayType,
  map: T.MapType,
  struct: T.StructType,
};
/** Types are compared by identity where there is only one of a kind. */
const CONSTANTS = Object.entries(T).filter(([, value]) => typeof value === 'object' && 'kind' in value);

const isExpr = (part: Plain): part is Plain & Expr => 'kind' in part && 'nullable' in part && 'type' in part;

class Encoder {
  readonly arrays: [holder: Plain, key: string, array: ArrayBufferView][] = [];
  readonly dictionaries: { own: Texts[]; sent: unknown[] } = { own: [], sent: [] };
  private readonly done = new Map<unknown, unknown>();

  encode(part: unknown): unknown {
    if (typeof part === 'function') throw new Unportable();
    if (typeof part !== 'object' || part === null) return part;
    if (this.done.has(part) && this.done.get(part) === undefined) throw new Unportable();
    if (!this.done.has(part)) this.done.set(part, undefined).set(part, this.encodeNew(part as Plain));
    return this.done.get(part);
  }

  private members(part: object, skipped: readonly string[] = []): Plain {
    const copy = (Array.isArray(part) ? new Array(part.length) : {}) as Plain;
    for (const key of Object.keys(part)) {
      const member = (part as Plain)[key];
      if (ArrayBuffer.isView(member)) this.arrays.push([copy, key, member]);
      else if (!skipped.includes(key)) copy[key] = this.encode(member);
    }
    return copy;
  }

  private encodeNew(part: Plain): unknown {
    if (part instanceof Settings) return { $settings: [...part.entries, [TIME_ZONE_KEY, part.timeZone]] };
    const prototype = Object.getPrototypeOf(part);
    if (!Array.isArray(part) && prototype !== Object.prototype) {
      const constant = CONSTANTS.find(([, value]) => (value as unknown) === part);
      if (constant) return { $type: constant[0] };
      if (prototype?.constructor !== TYPES[part.kind as keyof typeof TYPES]) throw new Unportable();
      return { $type: part.kind, fields: this.members(part) };
    }
    if (
      part.layout === 'values' &&
      (part.data as unknown[]).every(value => typeof value !== 'object' || value === null)
    )
      return { $plain: part };
    if (isExpr(part)) return this.encodeExpr(part);
    const copy = this.members(part);
    if ('starts' in part && 'ends' in part && 'bytes' in part) {
      this.dictionaries.own.push(part as unknown as Texts);
      this.dictionaries.sent.push(copy);
    }
    return copy;
  }

  private encodeExpr(expr: Expr): Plain {
    if (expr.kind === 'subquery' || expr.kind === 'outer' || expr.kind === 'over') throw new Unportable();
    const copy = this.members(expr, ['implementation', 'accumulator', 'display', 'origin', 'metadata']);
    const code = codeOf(expr);
    if (!code) return copy;
    if (code.provenance?.code !== code || (expr.kind === 'call' && expr.implementation.nondeterministic))
      throw new Unportable();
    return { ...copy, $recipe: this.encodeRecipe(code.provenance.recipe), $place: code.provenance.place };
  }

  private encodeRecipe(recipe: Recipe): unknown {
    if (this.done.has(recipe)) return this.encode(recipe);
    this.done.set(recipe, undefined);
    const details = portableDetails(recipe);
    if (details === undefined) throw new Unportable();
    // What was given may since have been replaced, as a subquery is. A column of its type binds the call as well.
    const given = recipe.given.map(expr => {
      try {
        return this.encode(expr);
      } catch (error) {
        if (!(error instanceof Unportable) || expr.kind === 'lambda') throw error;
        return this.encode(newAttribute('', expr.type, expr.nullable));
      }
    });
    const copy = { maker: recipe.maker, given, details: this.encode(details), settings: this.encode(recipe.settings) };
    this.done.set(recipe, copy);
    return copy;
  }
}

/** Gives nothing when some part cannot leave this thread. `dictionaries` are those that the state holds. */
export function* encode(state: object): Steps<{ encoded: unknown; dictionaries: readonly Texts[] } | undefined> {
  const encoder = new Encoder();
  let root: unknown;
  try {
    root = encoder.encode(state);
  } catch (error) {
    if (error instanceof Unportable || error instanceof RangeError) return undefined;
    throw error;
  }
  for (const [holder, key, array] of encoder.arrays) holder[key] = yield* sharedCopy(array);
  return { encoded: { root, dictionaries: encoder.dictionaries.sent }, dictionaries: encoder.dictionaries.own };
}

/** Undoes `encode`, in a worker. It throws if a recipe gives another call than the main thread has. */
export function decode<State>(encoded: unknown): { root: State; dictionaries: Texts[] } {
  const [done, made] = [new Map<unknown, unknown>(), new Map<unknown, Expr[]>()];
  const decodeNew = (part: Plain): unknown => {
    if ('$plain' in part) return part.$plain;
    if ('$settings' in part) return new Settings(ImmutableMap(part.$settings as [string, string][]));
    if ('$type' in part) {
      if (!part.fields) return CONSTANTS.find(([name]) => name === part.$type)![1];
      return Object.assign(Object.create(TYPES[part.$type as keyof typeof TYPES].prototype), decoded(part.fields));
    }
    if (Array.isArray(part)) return part.map(decoded);
    const copy: Plain = {};
    for (const key of Object.keys(part)) copy[key] = decoded(part[key]);
    if (!copy.$recipe) return copy;
    const [recipe, expr] = [copy.$recipe as Recipe, copy as unknown as Expr & { name: string }];
    if (!made.has(recipe)) made.set(recipe, madeNodes(remake(recipe), recipe.given));
    const model = made.get(recipe)![copy.$place as number];
    if (model?.kind !== expr.kind || (model as typeof expr).name !== expr.name || !T.sameType(model.type, expr.type))
      throw new Unportable();
    return Object.assign(copy, {
      [expr.kind === 'aggregate' ? 'accumulator' : 'implementation']: codeOf(model),
      display: prefix(expr.name),
    });
  };
  const decoded = (part: unknown): unknown => {
    if (typeof part !== 'object' || part === null || ArrayBuffer.isView(part)) return part;
    if (!done.has(part)) done.set(part, decodeNew(part as Plain));
    return done.get(part);
  };
  return decoded(encoded) as { root: State; dictionaries: Texts[] };
}
