import { takeRows, valuesOf, vectorOf } from '../../columns/index.js';
import type { Vector } from '../../columns/table.js';
import { allRows } from '../../columns/take.js';
import { AnalysisError, SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { fieldReaderOf } from '../../values/record/field-text.js';
import type { Value } from '../../values/value.js';
import { mapVector } from '../columns/vectors.js';
import { wantedBy } from '../combine.js';
import { ambiguousFile, excerpt, malformedRow } from '../errors.js';
import type { FormatReader, Loaded, ReadRequest } from '../format.js';
import type { Input } from '../source/input.js';
import { CsvColumn, parsersFor } from './column.js';
import { CsvRows, Restart, type RowBatch } from './rows.js';
import type { Convention } from './spellings.js';
import { fromSheetText } from './spreadsheet.js';
import { type Converted, TextCells, type TypingRules, typingRules } from './typing.js';

/** As in Spark, a column with no name is `_c` and its position, and a name that repeats gets its position too. */
function columnNames(header: readonly string[], caseSensitive: boolean): string[] {
  const keys = header.map(name => (caseSensitive ? name : name.toLowerCase()));
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return header.map((name, index) => {
    if (name !== '' && counts.get(keys[index]) === 1) return name;
    let suffix = name === '' ? `_c${index}` : `${index}`;
    while (counts.has(keys[index] + suffix)) suffix += '_';
    counts.set(keys[index] + suffix, 0);
    return name + suffix;
  });
}

/** One load. Most files are gone through once; a column that changes its kind late in the file is read again as text. */
class CsvLoad {
  private readonly rows: CsvRows;
  private readonly rules: TypingRules;
  /** The schema's fields, without the one for the text of malformed rows. */
  private readonly given: readonly T.StructField[] | undefined;
  private readonly corruptAt: number;
  private names: string[] | undefined;
  private counts: number[] = [];
  private length = 0;
  private ragged: number[] = [];

  constructor(
    inputs: readonly Input[],
    private readonly request: ReadRequest,
  ) {
    const { options, schema, settings } = request;
    this.corruptAt = schema?.fields.findIndex(({ name }) => name === options.corruptField) ?? -1;
    if (this.corruptAt >= 0 && schema!.fields[this.corruptAt].dataType.kind !== 'string') {
      throw new AnalysisError('INVALID_CORRUPT_RECORD_TYPE', `The field ${options.corruptField} must be a STRING.`);
    }
    this.given = schema?.fields.filter((_, index) => index !== this.corruptAt);
    for (const { dataType } of this.given ?? []) fieldReaderOf(dataType, options);
    this.rules = typingRules(options, settings);
    this.rows = new CsvRows(
      inputs,
      options,
      this.given?.map(({ name }) => name),
    );
  }

  async load(): Promise<Loaded> {
    const columns = await this.typed(await this.firstPass());
    const names = this.columnNames();
    // A delimiter at the end of every line makes a last column with no name and no values.
    const isUnused = (index: number): boolean =>
      !this.rows.names![index] && valuesOf(columns[index].vector).every(value => value === null);
    while (!this.given && !this.rows.areParts && columns.length > 1 && isUnused(columns.length - 1)) columns.pop();
    const fields = columns.map(({ type }, index) => T.field(names[index], type));
    const vectors = columns.map(({ vector }) => vector);
    const malformed = await this.malformedRows(columns);
    if (this.corruptAt >= 0) {
      const texts = new Array<Value>(this.length).fill(null);
      await this.visit(malformed, (batch, row, index) => {
        texts[index] = batch.scanner.recordText(batch.records[row]);
      });
      fields.splice(this.corruptAt, 0, this.request.schema!.fields[this.corruptAt]);
      vectors.splice(this.corruptAt, 0, vectorOf(T.STRING, texts));
    }
    const loaded = { fields, table: { length: this.length, vectors }, counts: this.counts };
    return this.request.options.mode('FAILFAST') === 'DROPMALFORMED' ? withoutRows(loaded, malformed) : loaded;
  }

  private columnNames(): string[] {
    this.names ??=
      this.given?.map(({ name }) => name) ?? columnNames(this.rows.names ?? [], this.request.settings.caseSensitive);
    return this.names;
  }

  /** What is not wanted stays text, so that it can be neither malformed nor ambiguous. */
  private isLeftOut(index: number): boolean {
    return this.request.columns !== undefined && !wantedBy(this.request)(this.columnNames()[index]);
  }

  private typeAt(index: number): T.DataType | undefined {
    if (this.isLeftOut(index)) return T.STRING;
    return this.given?.[index].dataType ?? (this.request.options.flag('inferSchema') ? undefined : T.STRING);
  }

  private async firstPass(): Promise<CsvColumn[]> {
    const create = (capacity: number): CsvColumn[] =>
      (this.given ?? this.rows.names ?? []).map(
        (_, index) => new CsvColumn(index, parsersFor(this.typeAt(index), this.rules), capacity),
      );
    for (;;) {
      let columns: CsvColumn[] | undefined;
      [this.counts, this.length, this.ragged] = [this.rows.inputs.map(() => 0), 0, []];
      try {
        for await (const batch of this.rows.batches()) {
          columns ??= create(this.rows.expectedRows(batch));
          for (const column of columns) column.add(batch);
          for (const row of batch.ragged) this.ragged.push(this.length + row);
          this.counts[batch.input] += batch.firsts.length;
          this.length += batch.firsts.length;
          this.request.onRows(this.length);
        }
        return columns ?? create(0);
      } catch (error) {
        if (!(error instanceof Restart)) throw error;
        this.names = this.rows.names = undefined;
      }
    }
  }

  private async typed(columns: readonly CsvColumn[]): Promise<Converted[]> {
    const { rules } = this;
    const { delimiter } = this.rows;
    const known = new Set<Convention>(columns.some(({ numbers }) => numbers?.hasDecimalPoint) ? ['point'] : []);
    // Where commas do not part the fields, 1.234 may be over a thousand.
    const doubtsPoints = delimiter !== ',' && !known.has('point') && !rules.decimalMark;
    const plain = columns.map((column, index) =>
      doubtsPoints && column.numbers?.hasFraction ? undefined : column.values(this.typeAt(index), rules.timestampType),
    );
    const texts = await this.textsOf(columns, index => !plain[index]);
    const cells = texts.map((vector, index) => vector && new TextCells(vector, this.typeAt(index), rules));
    const bansCommas = delimiter === ',' && known.has('point');
    for (const each of cells) if (each?.conventions.length === 1) known.add(each.conventions[0]);
    if (bansCommas) known.delete('comma');
    if (delimiter !== ';' && !known.has('comma')) known.add('point');
    const converted: Converted[] = [];
    for (const [index, each] of cells.entries()) {
      const result = each ? each.convert(known) : { ...plain[index]!, misfits: [] };
      if ('vector' in result) converted.push(result);
      else {
        await this.visit([result.row], (batch, row) => {
          const { file, line } = this.rows.placeOf(batch, batch.records[row]);
          throw ambiguousFile(`${file}, line ${line}, column ${this.rows.labelOf(index)}: ${result.message}`);
        });
      }
    }
    return converted;
  }

  /** The text of the wanted columns, with one more pass over the files if some of it was not kept. */
  private async textsOf(
    columns: readonly CsvColumn[],
    isWanted: (index: number) => boolean,
  ): Promise<(Vector | undefined)[]> {
    const texts = columns.map((column, index) => (isWanted(index) ? column.texts() : undefined));
    const again = texts.map((text, index) =>
      isWanted(index) && !text ? new CsvColumn(index, [], this.length) : undefined,
    );
    if (again.some(Boolean))
      for await (const batch of this.rows.batches()) for (const column of again) column?.add(batch);
    const [emptyValue, isSheet] = [this.request.options.get('emptyValue'), this.request.options.flag('spreadsheet')];
    return texts.map((text, index) => {
      const vector = text ?? again[index]?.texts();
      if (vector && vector.data.length !== this.length) throw changedFile();
      const restored = (cell: string): string => (isSheet ? fromSheetText(cell) : cell) || (emptyValue ?? '');
      return vector && (emptyValue || isSheet) ? mapVector(vector, T.STRING, restored) : vector;
    });
  }

  /** The rows that do not fit the columns, in order. Unless the mode allows them, the first is an error. */
  private async malformedRows(columns: readonly Converted[]): Promise<number[]> {
    const rows = [...new Set([...this.ragged, ...columns.flatMap(({ misfits }) => misfits)])].sort((a, b) => a - b);
    if (this.request.options.mode('FAILFAST') !== 'FAILFAST') return rows;
    await this.visit(rows, (batch, row, index) => {
      const column = columns.findIndex(({ misfits }) => misfits[0] === index);
      const text = batch.scanner.cellText(batch.firsts[row] + batch.places[column]);
      const { type } = columns[column];
      const option = type === T.DATE ? 'dateFormat' : T.isTimestamp(type) ? 'timestampFormat' : 'nullValue';
      const advice = index === 0 && !this.request.options.flag('header') ? 'header' : option;
      const fault = `${excerpt(text)} cannot be read as ${type.sql}. Check the schema and the option ${advice}.`;
      throw malformedRow(this.rows.placeOf(batch, batch.records[row]), this.rows.labelOf(column), fault);
    });
    return rows;
  }

  /** Goes through the files again to find some rows, which are in order. */
  private async visit(
    wanted: readonly number[],
    action: (batch: RowBatch, row: number, index: number) => void,
  ): Promise<void> {
    if (wanted.length === 0) return;
    let [next, start] = [0, 0];
    for await (const batch of this.rows.batches()) {
      for (; wanted[next] < start + batch.firsts.length; next++) action(batch, wanted[next] - start, wanted[next]);
      if (next === wanted.length) return;
      start += batch.firsts.length;
    }
    throw changedFile();
  }
}

const changedFile = (): SparkError =>
  new SparkError('FAILED_READ_FILE.NO_HINT', 'A file changed while it was being read. Read it again.');

function withoutRows({ fields, table, counts }: Loaded, rows: readonly number[]): Loaded {
  const dropped = new Set(rows);
  let [next, end] = [0, 0];
  const remaining = counts.map(count => {
    const first = next;
    for (end += count; rows[next] < end; ) next++;
    return count - (next - first);
  });
  return {
    fields,
    table: takeRows(
      table,
      allRows(table.length).filter(row => !dropped.has(row)),
    ),
    counts: remaining,
  };
}

export const read: FormatReader = (inputs, request) => {
  const options = request.options.with(request.options.flag('spreadsheet') ? { header: 'true' } : {});
  return new CsvLoad(inputs, { ...request, options }).load();
};
