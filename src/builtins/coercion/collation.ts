import { AnalysisError } from '../../errors/index.js';
import type { Expr } from '../../plan/expr.js';
import * as T from '../../types/index.js';
import { INDETERMINATE } from '../../values/text/collation.js';
import { parameterAt, type Signature } from '../binding/signature.js';
import type { CallSite } from '../definition.js';

/** How firmly a string holds to its collation: a literal's gives way to a column's, and that to a COLLATE clause. */
const DEFAULT = 0;
const IMPLICIT = 1;
const EXPLICIT = 2;

/** A claim to the collation of one of the strings in a type. */
interface Claim {
  readonly collation: string;
  readonly strength: number;
}

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** The functions that cannot work unless their strings agree on one collation. */
const COMPARING = words(`= == != <> <=> < <= > >= in equal_null contains startswith endswith upper ucase lower lcase
  initcap find_in_set instr locate position replace substring_index trim ltrim rtrim translate`);

/** The others whose strings are brought to one collation, besides those with parameters of a common type. */
const COMBINING = words(`if when coalesce greatest least lag lead array array_append array_contains
  array_except array_intersect array_join array_position array_remove array_union arrays_overlap concat || concat_ws elt
  mask overlay lpad rpad regexp_replace levenshtein split_part str_to_map to_number try_to_number`);

const sharesCollation = (name: string): boolean => COMPARING.has(name) || COMBINING.has(name);

/** The collations of the strings in a type, in the order that they are written. */
function collationsIn(type: T.DataType): string[] {
  return type.kind === 'string' ? [type.collation] : T.innerTypes(type).flatMap(collationsIn);
}

function withCollations(type: T.DataType, next: () => string): T.DataType {
  const inner = (part: T.DataType): T.DataType => withCollations(part, next);
  if (type.kind === 'string') return new T.StringType(next());
  if (type.kind === 'array') return new T.ArrayType(inner(type.elementType), type.containsNull);
  if (type.kind === 'map') return new T.MapType(inner(type.keyType), inner(type.valueType), type.valueContainsNull);
  if (type.kind !== 'struct') return type;
  return new T.StructType(type.fields.map(field => ({ ...field, dataType: inner(field.dataType) })));
}

const knownStrengths = new WeakMap<Expr, readonly number[]>();

/** One strength for each string in the expression's type. */
function strengthsOf(expr: Expr): readonly number[] {
  if (!knownStrengths.has(expr)) {
    const isStruct = expr.kind === 'call' && expr.name === 'named_struct';
    const fields = isStruct ? expr.args.filter((_, index) => index % 2).flatMap(strengthsOf) : [];
    const strengths = collationsIn(expr.type).map((_, index) => fields[index] ?? overallStrength(expr));
    knownStrengths.set(expr, strengths);
  }
  return knownStrengths.get(expr)!;
}

function overallStrength(expr: Expr): number {
  if (expr.kind === 'literal') return DEFAULT;
  if (!('args' in expr) || expr.kind === 'subquery') return IMPLICIT;
  const name = expr.kind === 'call' ? expr.name : '';
  if (name === 'collate') return EXPLICIT;
  const inherited = expr.args.flatMap(strengthsOf);
  if (name === 'cast' || name === 'try_cast') return inherited.length ? IMPLICIT : DEFAULT;
  return inherited.reduce((most, strength) => Math.max(most, strength), DEFAULT);
}

function stronger(a: Claim, b: Claim, name: string): Claim {
  if (a.collation === b.collation || a.strength !== b.strength) return a.strength >= b.strength ? a : b;
  if (a.strength !== EXPLICIT) return { collation: INDETERMINATE, strength: IMPLICIT };
  throw new AnalysisError(
    'COLLATION_MISMATCH.EXPLICIT',
    `${name} was given both COLLATE ${a.collation} and COLLATE ${b.collation}. Keep one of them.`,
  );
}

type Caller = Pick<CallSite, 'name' | 'cast'>;

/** Brings the strings at the same place in each expression's type to the collation with the strongest claim. */
function withSharedCollation(exprs: readonly Expr[], call: Caller): readonly Expr[] {
  const lists = exprs.map(expr => collationsIn(expr.type));
  const [first, ...rest] = lists.filter(list => list.length);
  if (rest.some(list => list.length !== first.length) || rest.every(list => `${list}` === `${first}`)) return exprs;
  const winners = first.map((_, place) =>
    exprs
      .flatMap((expr, i) =>
        lists[i].length ? [{ collation: lists[i][place], strength: strengthsOf(expr)[place] }] : [],
      )
      .reduce((a, b) => stronger(a, b, call.name)),
  );
  return exprs.map((expr, index) => {
    if (lists[index].every((collation, place) => collation === winners[place].collation)) return expr;
    let place = 0;
    const type = withCollations(expr.type, () => winners[place++].collation);
    // A literal's new collation shows in the column's name, unless the function is only a rewrite of others.
    const changed =
      expr.kind === 'literal' && (sharesCollation(call.name) || call.name === 'map')
        ? { ...expr, type }
        : call.cast(expr, type);
    knownStrengths.set(changed, strengthsOf(expr));
    return changed;
  });
}

const hasCollation = (type: T.DataType): boolean =>
  T.containsType(type, inner => inner.kind === 'string' && inner.collation !== T.DEFAULT_COLLATION);

/**
 * Finds the collation that a call's string arguments agree on. A function that neither compares nor combines its
 * strings leaves them alone, and takes the collation of its first argument.
 */
export function agreeOnCollation(
  given: readonly Expr[],
  signature: Signature,
  call: Caller,
): { stringType: T.StringType; args: readonly Expr[] } {
  if (!given.some(arg => hasCollation(arg.type))) return { stringType: T.STRING, args: given };
  const args = given.slice();
  const places = [...args.keys()];
  const takes = (place: number): boolean =>
    parameterAt(signature, place).expected.some(({ accepts }) => accepts(args[place].type));
  const groups =
    call.name === 'map'
      ? [0, 1].map(parity => places.filter(place => place % 2 === parity))
      : sharesCollation(call.name)
        ? [places.filter(takes)]
        : [places.filter(place => parameterAt(signature, place).role === 'common')];
  for (const group of groups) {
    const shared = withSharedCollation(
      group.map(place => args[place]),
      call,
    );
    for (const [index, place] of group.entries()) args[place] = shared[index];
  }
  if (COMPARING.has(call.name) && args.some(arg => collationsIn(arg.type).includes(INDETERMINATE))) {
    throw new AnalysisError(
      'INDETERMINATE_COLLATION_IN_EXPRESSION',
      `The strings that ${call.name} was given have different collations. Choose one with COLLATE.`,
    );
  }
  const leadsWithText = signature.parameters[0].expected.some(({ word }) => word === 'string');
  const sources = groups[0].length ? groups[0] : leadsWithText ? [0] : [];
  const [collation] = sources.flatMap(place => collationsIn(args[place].type));
  return { stringType: collation ? new T.StringType(collation) : T.STRING, args };
}
