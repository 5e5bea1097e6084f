// Makes calls of every function from its signatures, each with groups of rows to run over.
import { parameterAt, signaturesOf } from '../../../dist/builtins/binding/signature.js';
import { FAMILIES } from '../../../dist/builtins/registry.js';
import { FEWEST_ARGUMENTS, hintFor, NOT_COMPARED } from './hints.js';
import { POOLS, poolsOf } from './values.js';

/** How many calls that we accept, and that we refuse, are made of one function. */
const QUOTAS = { operator: [40, 12], cast: [300, 60], scalar: [6, 2], other: [4, 1] };
const GROUPS = 16;

const infix =
  operator =>
  (...args) =>
    args.length === 1 ? `${operator} ${args[0]}` : args.join(` ${operator} `);

/** The functions that SQL cannot write as `name(a, b)`. */
const SYNTAX = {
  and: (left, right) => `${left} AND ${right}`,
  or: (left, right) => `${left} OR ${right}`,
  in: (value, ...list) => `${value} IN (${list.join(', ') || value})`,
  between: (value, lower, upper) => `${value} BETWEEN ${lower} AND ${upper}`,
  when: (condition, result, ...rest) => `CASE WHEN ${condition} THEN ${result} ${rest[0] ? `ELSE ${rest[0]}` : ''} END`,
  extract: (field, source) => `date_part(${field}, ${source})`,
};

/** Seeded by the function's name too, so a filtered run repeats the calls of the whole one. */
function randomFor(seed, name) {
  let state = [...name].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), seed);
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 0) / 2 ** 32;
  };
  const below = count => Math.floor(next() * count);
  return { below, chance: odds => next() < odds, pick: items => items[below(items.length)] };
}

/** Mostly a type that the parameter declares. One that takes anything often repeats a type, or takes its element's. */
function choosePool(random, name, parameter, earlier) {
  const hinted = hintFor(name, parameter.name);
  if (hinted) return random.pick(hinted);
  const { word } = random.pick(parameter.expected);
  if (word === 'any' && earlier.length > 0 && random.chance(0.5)) {
    const { type = 'int' } = random.pick(earlier);
    const element = /^(?:array|map)<(\w+)/.exec(type)?.[1];
    return random.pick(poolsOf(element && random.chance(0.5) ? element : type));
  }
  return random.pick(random.chance(0.2) ? POOLS : poolsOf(word));
}

function expressionOf(random, { kind, names: [name], withinGroup }, args, addColumn) {
  if (Object.hasOwn(SYNTAX, name)) return SYNTAX[name](...args);
  if (!/^\w/.test(name) || name === 'div') return infix(name)(...args);
  const call = `${name}(${args.join(', ')})`;
  if (kind === 'window') return `${call} OVER (PARTITION BY id ORDER BY ${addColumn(random.pick(poolsOf('int')))})`;
  if (withinGroup === 'required')
    return `${call} WITHIN GROUP (ORDER BY ${addColumn(random.pick(poolsOf('numeric')))})`;
  return name === 'collect_set' ? `sort_array(${call})` : call;
}

function drawCall(random, definition) {
  const [name] = definition.names;
  const signature = random.pick(signaturesOf(definition));
  const most = Math.min(signature.most, signature.parameters.length + 2);
  const count = Math.max(signature.fewest + random.below(most - signature.fewest + 1), FEWEST_ARGUMENTS[name] ?? 0);
  if (count > most) return undefined;
  const [chosen, columns] = [[], []];
  const addColumn = pool => `c${columns.push(pool) - 1}`;
  const args = Array.from({ length: count }, (_, index) => {
    const parameter = parameterAt(signature, index);
    const pool = choosePool(random, name, parameter, chosen);
    chosen.push(pool);
    // A constant argument takes another path through a definition, which compiles its pattern once.
    const isConstant = pool.constant || parameter.constant || (index > 0 && random.chance(0.15));
    return isConstant ? random.pick(pool.values) : addColumn(pool);
  });
  return { expression: expressionOf(random, definition, args, addColumn), columns };
}

function drawCast(random, { names: [name] }) {
  const { type } = random.pick(POOLS.filter(pool => pool.type !== 'void'));
  return { expression: `${name}(c0 AS ${type})`, columns: [random.pick(POOLS)] };
}

/** A scalar function's group is one row, and no two are the same. */
function drawGroups(random, kind, columns) {
  const row = () => columns.map(({ values }) => random.pick(values));
  if (kind === 'aggregate' || kind === 'window') {
    return Array.from({ length: GROUPS / 2 }, () => Array.from({ length: 1 + random.below(5) }, row));
  }
  if (columns.length === 1) return columns[0].values.map(value => [[value]]);
  const rows = new Map(Array.from({ length: GROUPS }, row).map(cells => [cells.join(), [cells]]));
  return [...rows.values()];
}

function quotaOf({ kind, names: [name] }) {
  if (kind === 'cast') return QUOTAS.cast;
  if (/^([-+*/%=<]|div|in|try_(add|subtract|multiply|divide)|coalesce)$/.test(name)) return QUOTAS.operator;
  return kind === 'scalar' ? QUOTAS.scalar : QUOTAS.other;
}

/** The query of a call over the given rows of a table `t`. */
export function queryOf({ kind, expression, columns }, rows) {
  const names = ['id', ...columns.map((_, index) => `c${index}`)];
  const table = `VALUES ${rows.map(cells => `(${cells.join(', ')})`).join(', ')} AS t(${names.join(', ')})`;
  return `SELECT id, ${expression} FROM ${table}${kind === 'aggregate' ? ' GROUP BY id' : ''}`;
}

/** The query over one row of nulls, which is enough to analyse it. */
export const emptyQueryOf = call => queryOf(call, [[0, ...call.columns.map(({ values }) => values.at(-1))]]);

function callsOf(definition, seed, typeOf) {
  const { kind, names } = definition;
  const random = randomFor(seed, names[0]);
  const [calls, seen] = [[], new Set()];
  let [accepted, refused] = quotaOf(definition);
  for (let tries = 40 * accepted; tries > 0 && accepted > 0; tries--) {
    const drawn = (kind === 'cast' ? drawCast : drawCall)(random, definition);
    if (!drawn) continue;
    const key = [drawn.expression, ...drawn.columns.map(({ values }) => values[0])].join();
    if (seen.has(key)) continue;
    seen.add(key);
    const call = { name: names[0], kind, ...drawn };
    const type = typeOf(emptyQueryOf(call));
    if ((type ? accepted-- : refused--) <= 0) continue;
    // The shell prints bytes as text, which hides those that are not UTF-8.
    if (type === 'binary' && kind !== 'generator') call.expression += `, hex(${call.expression})`;
    calls.push({ ...call, groups: drawGroups(random, kind, call.columns) });
  }
  return calls;
}

/** Calls of the functions whose names match. `typeOf` gives our type for a query's result, or nothing if we refuse it. */
export function drawCalls(seed, filter, typeOf) {
  const casts = ['cast', 'try_cast'].map(name => ({ kind: 'cast', names: [name] }));
  return [...Object.values(FAMILIES).flat(), ...casts]
    .filter(({ internal, names }) => !internal && !NOT_COMPARED.test(names[0]) && names.some(name => filter.test(name)))
    .flatMap(definition => callsOf(definition, seed, typeOf));
}
