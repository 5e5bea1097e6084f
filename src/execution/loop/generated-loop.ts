import { emptyLike } from '../../columns/builder.js';
import type { DictionaryVector, Numbers, Table, Vector } from '../../columns/table.js';
import { storageOf, trimmed } from '../../columns/vector.js';
import type { Runtime } from '../../interpreter/evaluate.js';
import { referencesOf } from '../../plan/expr-tree.js';
import { placesOf } from '../../plan/places.js';
import type { Value } from '../../values/value.js';
import { compileFunction } from './compile-function.js';
import { DictionaryWriter } from './dictionary-writer.js';
import { type Code, isTrue, NEVER, unboxed } from './expr-writer.js';
import { Output, planOutput } from './outputs.js';
import { hasFilter, type Loop, type Program } from './program.js';

type Memo = (Value | undefined)[];

type Compiled = (
  length: number,
  capacity: number,
  vectors: readonly Vector[],
  constants: readonly unknown[],
  memos: readonly Memo[],
  outputs: readonly Output[],
  rows: Int32Array | null,
  copies: readonly Numbers[],
) => number;

const PARAMETERS = ['length', 'capacity', 'vectors', 'constants', 'memos', 'outputs', 'rows', 'copies'];

/** Whether a dictionary's entries repeat enough in this batch to remember results for them. */
const repeats = (vector: Vector): boolean =>
  vector.layout === 'dictionary' && vector.dictionary.length <= vector.data.length;

/** All that a generated loop assumes of its input. */
export function shapeOf({ vectors }: Table): string {
  return vectors.map(vector => `${vector.layout}${vector.nulls ? '?' : ''}${repeats(vector) ? '*' : ''}`).join();
}

function readingCode(place: number, vector: Vector): Code {
  const cell = `d${place}[i]`;
  if (vector.layout === 'values') return unboxed(cell);
  const isNull = vector.nulls ? `z${place}[i]===1` : NEVER;
  if (vector.layout === 'dictionary') return { value: `s${place}[${cell}]`, isNull };
  return { value: vector.layout === 'boolean' ? `(${cell}===1)` : cell, isNull };
}

/** Makes the input columns that the steps read known to the writer, and gives the statements that load them. */
function declareInputs({ input, steps }: Program, sample: Table, writer: DictionaryWriter): string[] {
  const read = new Map();
  for (const step of steps) referencesOf(step.expr, read);
  const places = placesOf(input);
  return [...read.keys()].flatMap(id => {
    const place = places.get(id);
    if (place === undefined) return [];
    const vector = sample.vectors[place];
    const code = readingCode(place, vector);
    writer.columns.set(id, code);
    if (repeats(vector)) writer.coded.set(id, { place, entry: `(${code.isNull}?s${place}.length:d${place}[i])` });
    return `const {data:d${place},nulls:z${place},dictionary:s${place}}=vectors[${place}];`;
  });
}

/**
 * Gives the condition under which a row counts. When every step is plain arithmetic, each row is computed and written
 * and only the count depends on the filters, which spares the processor a branch that it cannot predict.
 */
function writeSteps({ steps }: Program, writer: DictionaryWriter): string {
  const unbranched: string[] = [];
  const isBranchless =
    writer.coded.size === 0 && steps.every(({ expr }) => writer.isPlain(expr) && storageOf(expr.type) !== 'long');
  for (const step of steps) {
    const code = writer.write(step.expr);
    if (step.kind === 'filter') {
      if (isBranchless) unbranched.push(`+${code.value}`);
      else writer.lines.push(`if(!${isTrue(code)})continue;`);
      continue;
    }
    const value = writer.name('v');
    writer.lines.push(`const ${value}=${code.value};`);
    writer.columns.set(step.attribute.id, { ...code, value });
  }
  return unbranched.join('&') || '1';
}

/** Up to so many columns cost less to copy in the loop than to take afterwards by their row numbers. */
const MAX_CARRIED = 3;

function carriedPlaces({ passed }: Program, { vectors }: Table): readonly number[] | undefined {
  const isPlain = (place: number): boolean => vectors[place].layout !== 'values' && !vectors[place].nulls;
  return passed.length <= MAX_CARRIED && passed.every(isPlain) ? passed : undefined;
}

/** One function that carries a row through all the steps in local variables, for tables shaped as `sample` is. */
export function generatedLoop(program: Program, sample: Table, runtime: Runtime): Loop | undefined {
  const writer = new DictionaryWriter(runtime);
  const inputs = declareInputs(program, sample, writer);
  const counted = writeSteps(program, writer);
  const plans = program.written.map(({ id, type }, index) => planOutput(index, type, writer.columns.get(id)!));
  const carried = hasFilter(program) ? carriedPlaces(program, sample) : undefined;
  const notesRows = hasFilter(program) && !carried;
  const source = [
    ...inputs,
    ...writer.constants.map((_, index) => `const c${index}=constants[${index}];`),
    ...writer.memos.map((_, index) => `const m${index}=memos[${index}];`),
    ...plans.map((_, index) => `const o${index}=outputs[${index}],w${index}=o${index}.data;`),
    ...(carried ?? []).map((place, index) => `const e${index}=vectors[${place}].data,t${index}=copies[${index}];`),
    // Each round takes no more rows than there is room for, so the inner loop need not count.
    'let k=0,i=0;while(i<length&&k<capacity)for(const end=Math.min(length,i+capacity-k);i<end;i++){',
    writer.lines.join('\n'),
    ...plans.map(plan => plan.statement),
    ...(carried ?? []).map((_, index) => `t${index}[k]=e${index}[i];`),
    notesRows ? 'rows[k]=i;' : '',
    `k+=${counted};}return k;`,
  ].join('\n');
  const compiled = compileFunction<Compiled>(PARAMETERS, source, writer.callees.join());
  if (!compiled) return undefined;

  const remembered = writer.memos.map(() => ({ dictionary: [] as readonly string[], memo: [] as Memo }));
  return (table, limit) => {
    const memos = writer.memos.map((place, index) => {
      const { dictionary } = table.vectors[place] as DictionaryVector;
      if (remembered[index].dictionary !== dictionary) {
        remembered[index] = { dictionary, memo: new Array(dictionary.length + 1).fill(undefined) };
      }
      return remembered[index].memo;
    });
    const capacity = Math.min(table.length, limit);
    const outputs = plans.map(plan => new Output(plan.storage, capacity));
    const rows = notesRows ? new Int32Array(capacity) : null;
    const copies = (carried ?? []).map(place => emptyLike(table.vectors[place].data as Numbers, capacity));
    const length = compiled(table.length, capacity, table.vectors, writer.constants, memos, outputs, rows, copies);
    const copied = (place: number, index: number): [number, Vector] => [
      place,
      { ...table.vectors[place], data: trimmed(copies[index], length) } as Vector,
    ];
    const written = plans.map(({ memo }, index) =>
      memo === undefined ? outputs[index].finish(length) : outputs[index].finishCoded(length, memos[memo]),
    );
    return { length, rows: rows && trimmed(rows, length), written, carried: carried && new Map(carried.map(copied)) };
  };
}
