import { tableOfRows, valuesOf } from '../../columns/index.js';
import { AnalysisError } from '../../errors/index.js';
import { callNode } from '../../sql/nodes.js';
import type { ExprNode } from '../../syntax/expr.js';
import { ArrayType, DOUBLE, field, isIntegral, isNumeric, STRING } from '../../types/index.js';
import { CountMinLayout, type SketchItem } from '../../values/sketch/count-min.js';
import type { Value } from '../../values/value.js';
import { aliasNode, castNode, columnNodeOf, exactName, nameNode } from '../column/arguments.js';
import { columnOf } from '../column/column.js';
import { literalOf } from '../column/literal.js';
import { BloomFilter } from '../sketch/bloom-filter.js';
import { CountMinSketch } from '../sketch/count-min-sketch.js';
import type { Checked } from '../typing/check.js';
import type { AliasesOf, NameIn, RowOf, SHAPE, Shaped } from '../typing/names.js';
import type { Described } from '../typing/recipe.js';
import type { OpenRow } from '../typing/rows.js';
import { identityOf } from '../values/import.js';
import { mapEntries } from '../values/shapes.js';
import { randomSeed, type Seed } from './choosing.js';
import type { DataFrame } from './data-frame.js';
import { Frame } from './frame.js';
import { RelationalGroupedDataset } from './grouped.js';

const MAX_ACCURACY = 2 ** 31 - 1;
/** Spark cuts a larger Bloom filter down to these. */
const [MAX_BLOOM_ITEMS, MAX_BLOOM_BITS] = [4_000_000, 2 ** 26];

function checkRange(value: number, least: number, most: number, what: string): void {
  if (value >= least && value <= most) return;
  throw new AnalysisError('VALUE_OUT_OF_RANGE', `${what} must be from ${least} to ${most}, and is ${value}.`);
}

/** Keeps at most `size` counters, which is enough for every value that fills more than one in `size` rows. */
function frequentAmong(values: readonly Value[], size: number): Value[] {
  const counters = new Map<unknown, { value: Value; count: number }>();
  for (const value of values) {
    const key = identityOf(value);
    const counter = counters.get(key);
    if (counter) counter.count++;
    else if (counters.size < size) counters.set(key, { value, count: 1 });
    else for (const [other, each] of counters) if (--each.count === 0) counters.delete(other);
  }
  return Array.from(counters.values(), ({ value }) => value);
}

/** Statistics of a frame. All but `sampleBy` run it at once. */
export class DataFrameStatFunctions<out Of = Shaped> {
  declare readonly [SHAPE]: Of;
  readonly #frame: Frame;

  constructor(frame: Frame) {
    this.#frame = frame;
  }

  #numbers(name: string): ExprNode {
    const [{ dataType }] = this.#frame.select([nameNode(name)]).fields;
    if (isNumeric(dataType)) return castNode(nameNode(name), DOUBLE);
    throw new AnalysisError(
      'NOT_NUMERIC_COLUMN',
      `This statistic takes numeric columns, and '${name}' is ${dataType.sql}.`,
    );
  }

  #compute(action: string, aggregates: readonly ExprNode[]): unknown[] {
    return this.#frame
      .select(aggregates)
      .execute(action)
      .vectors.map(vector => valuesOf(vector)[0]);
  }

  #pair(names: readonly string[]): ExprNode[] {
    return names.map(name => callNode('coalesce', this.#numbers(name), literalOf(0)));
  }

  /** Pearson's correlation of two columns. As in Spark, a null counts as zero here, unlike in the function `corr`. */
  corr<F extends Shaped, A extends NameIn<F>, B extends NameIn<F>>(
    this: DataFrameStatFunctions<F>,
    first: Checked<F, A>,
    second: Checked<F, B>,
    method: 'pearson' = 'pearson',
  ): number {
    if (method !== 'pearson')
      throw new AnalysisError('VALUE_NOT_PEARSON', `The only method of corr is pearson, and not ${method}.`);
    return (this.#compute('stat.corr', [callNode('corr', ...this.#pair([first, second]))])[0] as number) ?? Number.NaN;
  }

  /** The sample covariance of two columns. As in Spark, a null counts as zero here. */
  cov<F extends Shaped, A extends NameIn<F>, B extends NameIn<F>>(
    this: DataFrameStatFunctions<F>,
    first: Checked<F, A>,
    second: Checked<F, B>,
  ): number {
    return (this.#compute('stat.cov', [callNode('covar_samp', ...this.#pair([first, second]))])[0] as number) ?? 0;
  }

  /** Quantiles of a column without its nulls and NaNs, each within `relativeError` of the true rank. 0 is exact. */
  approxQuantile<F extends Shaped, Name extends NameIn<F>>(
    this: DataFrameStatFunctions<F>,
    column: Checked<F, Name>,
    probabilities: readonly number[],
    relativeError: number,
  ): number[];
  /** The quantiles of each of several columns. */
  approxQuantile<F extends Shaped, const Names extends readonly NameIn<F>[]>(
    this: DataFrameStatFunctions<F>,
    columns: Checked<F, Names>,
    probabilities: readonly number[],
    relativeError: number,
  ): number[][];
  approxQuantile(
    columns: string | readonly string[],
    probabilities: readonly number[],
    relativeError: number,
  ): unknown {
    checkRange(relativeError, 0, Number.POSITIVE_INFINITY, 'The relative error');
    for (const probability of probabilities) checkRange(probability, 0, 1, 'A probability');
    const accuracy = literalOf(Math.min(Math.ceil(1 / relativeError), MAX_ACCURACY) || 1);
    const quantilesOf = (name: string): ExprNode =>
      callNode(
        'percentile_approx',
        callNode('nanvl', this.#numbers(name), literalOf(null)),
        castNode(literalOf(probabilities), new ArrayType(DOUBLE, false)),
        accuracy,
      );
    const found = this.#compute('stat.approxQuantile', [columns].flat().map(quantilesOf)).map(each => [
      ...((each as number[]) ?? []),
    ]);
    return typeof columns === 'string' ? found[0] : found;
  }

  /** How often each pair of values occurs: a row for each value of one column, and a column for each of the other. */
  crosstab<F extends Shaped, A extends NameIn<F>, B extends NameIn<F>>(
    this: DataFrameStatFunctions<F>,
    rows: Checked<F, A>,
    columns: Checked<F, B>,
  ): DataFrame<OpenRow> {
    const label = (name: string): ExprNode => ({
      kind: 'case',
      branches: [[callNode('isnull', nameNode(name)), literalOf('null')]],
      otherwise: castNode(nameNode(name), STRING),
    });
    const heading = callNode('replace', label(columns), literalOf('`'), literalOf(''));
    const pairs = this.#frame.select([aliasNode(label(rows), `${rows}_${columns}`), aliasNode(heading, '')]);
    const counts = new RelationalGroupedDataset(pairs, { keys: [exactName(`${rows}_${columns}`)] });
    return counts
      .pivot(columnOf(exactName('')) as Described)
      .count()
      .na.fill(0) as DataFrame<never>;
  }

  /** For each column, an array with every value that fills at least `support` of the rows, and perhaps some others. */
  freqItems<F extends Shaped, const Names extends readonly NameIn<F>[]>(
    this: DataFrameStatFunctions<F>,
    columns: Checked<F, Names>,
    support = 0.01,
  ): DataFrame<OpenRow> {
    checkRange(support, 1e-4, 1, 'The support');
    const chosen = this.#frame.select((columns as Names).map(name => nameNode(name)));
    const fields = chosen.fields.map((each, c) =>
      field(`${columns[c]}_freqItems`, new ArrayType(each.dataType, each.nullable), false),
    );
    const row = chosen
      .execute('stat.freqItems')
      .vectors.map(vector => frequentAmong(valuesOf(vector), Math.trunc(1 / support)));
    return Frame.ofTable(
      chosen.context,
      tableOfRows(
        fields.map(each => each.dataType),
        [row],
      ),
      { fields },
    ).wrap();
  }

  #addEach(action: string, mismatch: string, column: unknown, add: (item: SketchItem) => void): void {
    const chosen = this.#frame.select([columnNodeOf(column)]);
    const [{ name, dataType }] = chosen.fields;
    if (!isIntegral(dataType) && dataType.kind !== 'string' && dataType.kind !== 'binary') {
      const message = `${action} takes integers, strings or bytes, and '${name}' is ${dataType.sql}.`;
      throw new AnalysisError(`DATATYPE_MISMATCH.${mismatch}`, message);
    }
    for (const batch of chosen.context.backend.stream(chosen.job(action))) {
      for (const item of valuesOf(batch.vectors[0])) if (item !== null) add(item as SketchItem);
    }
  }

  /** A Bloom filter of a column's values. Its size is a chance of false positives below 1, or a number of bits. */
  bloomFilter<F extends Shaped, const Key extends Described | NameIn<F>>(
    this: DataFrameStatFunctions<F>,
    column: Checked<F, Key>,
    expectedItems: number,
    fppOrBits: number,
  ): BloomFilter {
    checkRange(expectedItems, 1, Number.MAX_SAFE_INTEGER, 'The expected number of items');
    checkRange(fppOrBits, Number.MIN_VALUE, Number.MAX_SAFE_INTEGER, "A Bloom filter's size");
    const bits = fppOrBits < 1 ? (-expectedItems * Math.log(fppOrBits)) / (Math.LN2 * Math.LN2) : fppOrBits;
    const filter = new BloomFilter(
      Math.min(expectedItems, MAX_BLOOM_ITEMS),
      Math.min(Math.trunc(bits) || 1, MAX_BLOOM_BITS),
    );
    this.#addEach('stat.bloomFilter', 'BLOOM_FILTER_WRONG_TYPE', column, item => filter.put(item));
    return filter;
  }

  /** A count-min sketch of a column. Its size is a relative error and a confidence below 1, or a depth and a width. */
  countMinSketch<F extends Shaped, const Key extends Described | NameIn<F>>(
    this: DataFrameStatFunctions<F>,
    column: Checked<F, Key>,
    errorOrDepth: number,
    confidenceOrWidth: number,
    seed: number,
  ): CountMinSketch {
    const isExact = Number.isInteger(confidenceOrWidth);
    for (const size of [errorOrDepth, confidenceOrWidth]) {
      checkRange(size, isExact ? 1 : Number.MIN_VALUE, isExact ? MAX_ACCURACY : 1, "A count-min sketch's size");
    }
    const sketch = new CountMinSketch(
      isExact
        ? new CountMinLayout(Math.trunc(errorOrDepth), confidenceOrWidth, seed | 0)
        : CountMinLayout.within(errorOrDepth, confidenceOrWidth, seed | 0),
    );
    this.#addEach('stat.countMinSketch', 'UNEXPECTED_INPUT_TYPE', column, item => sketch.add(item));
    return sketch;
  }

  /** Samples each value of a column at its own rate. Rows with any other value are left out. */
  sampleBy<F extends Shaped, const Key extends Described | NameIn<F>>(
    this: DataFrameStatFunctions<F>,
    column: Checked<F, Key>,
    fractions: ReadonlyMap<unknown, number> | Readonly<Record<string, number>>,
    seed: Seed = randomSeed(),
  ): DataFrame<RowOf<F>, AliasesOf<F>> {
    const branches = [...(mapEntries(fractions) ?? Object.entries(fractions))].map(([value, fraction]) => {
      checkRange(fraction as number, 0, 1, 'A fraction');
      return [callNode('<=>', columnNodeOf(column), literalOf(value)), literalOf(fraction)] as const;
    });
    const rate: ExprNode = branches.length > 0 ? { kind: 'case', branches, otherwise: literalOf(0) } : literalOf(0);
    return this.#frame.next({ kind: 'filter', condition: callNode('<', callNode('rand', literalOf(seed)), rate) });
  }
}
