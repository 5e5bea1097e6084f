import type { Vector } from '../../columns/table.js';
import * as T from '../../types/index.js';
import { fieldReaderOf } from '../../values/record/field-text.js';
import { corruptPlaceIn } from '../../values/record/record.js';
import { pacer } from '../batches.js';
import { nullVector } from '../columns/vectors.js';
import { wantedBy } from '../combine.js';
import { fileChanged } from '../errors.js';
import type { FormatReader, Loaded, Opened, ReadRequest } from '../format.js';
import type { Input } from '../source/input.js';
import { openedPieces, staysInPlace } from '../text/pieces.js';
import { portableFields } from '../text/portable.js';
import { CsvColumn } from './column.js';
import { CORRUPT, CsvDecoder, type CsvField } from './decoder.js';
import { columnNames } from './names.js';
import { readerOf } from './pieces.js';
import type { RowBatch } from './records.js';
import { CsvRows, Restart } from './rows.js';
import { typingsOf } from './typing.js';

/** What the first pass over the files finds. */
interface Survey {
  readonly names: readonly string[];
  /** The columns that are wanted, by their places. */
  readonly columns: ReadonlyMap<number, CsvColumn>;
  /** How many columns are in use. A delimiter at the end of every line makes a last one with no name and no values. */
  width: number;
  hasRagged: boolean;
}

function hasCells({ scanner, firsts, shape }: RowBatch, index: number): boolean {
  const [{ starts, ends, quoted }, place] = [scanner, shape.places[index]];
  return firsts.some(first => starts[first + place] < ends[first + place] || quoted[first + place] === 1);
}

/** One load. Most files are gone through once; a column that changes its kind late in the file is read again. */
class CsvLoad {
  private readonly rows: CsvRows;
  /** The schema's fields, without the one for the text of malformed rows. */
  private readonly given: readonly T.StructField[] | undefined;
  private readonly corruptAt: number;
  private readonly pause = pacer();

  constructor(
    inputs: readonly Input[],
    private readonly request: ReadRequest,
  ) {
    const { options, schema, settings } = request;
    this.corruptAt = corruptPlaceIn(schema?.fields ?? [], options);
    this.given = schema?.fields.filter((_, index) => index !== this.corruptAt);
    for (const { dataType } of this.given ?? []) fieldReaderOf(dataType, options);
    this.rows = new CsvRows(
      inputs,
      options,
      this.given?.map(({ name }) => name),
      settings.caseSensitive,
    );
  }

  async load(): Promise<Loaded | Opened> {
    const { rows, request } = this;
    const inPlace = await staysInPlace(rows.inputs, request);
    const survey = await this.survey(!inPlace);
    const columns = this.fieldsOf(survey);
    const fields = columns.map(({ name, type }) => T.field(name, type));
    if (!inPlace || !rows.pieces.areInFiles) return { fields, ...(await this.loaded(survey, columns)) };
    const state = {
      fields: portableFields(fields),
      columns: columns.map(({ place, convention }) => ({ place, convention })),
      shapes: rows.shapes,
      options: request.options.data,
    };
    const isCounted = request.options.mode() !== 'DROPMALFORMED';
    return openedPieces(rows.inputs, fields, rows.pieces, { label: 'CSV', reader: 'csv', state, readerOf, isCounted });
  }

  private async survey(keeps: boolean): Promise<Survey> {
    const { rows } = this;
    let survey: Survey | undefined;
    try {
      for await (const batch of rows.batches()) {
        survey ??= this.begin(keeps ? rows.pieces.expectedRows(batch.firsts.length, batch.scanner.offset) : undefined);
        for (const column of survey.columns.values()) {
          column.add(batch);
          // Cells in an unusual spelling are slow to judge.
          if (batch.firsts.length >= 256) await this.pause();
        }
        for (let index = survey.names.length - 1; index >= survey.width; index--)
          if (hasCells(batch, index)) survey.width = index + 1;
        survey.hasRagged ||= batch.ragged.length > 0;
        this.request.onRows(rows.pieces.length);
        await this.pause();
      }
    } catch (error) {
      if (!(error instanceof Restart)) throw error;
      rows.names = undefined;
      return this.survey(keeps);
    }
    return survey ?? this.begin(keeps ? 0 : undefined);
  }

  private begin(capacity: number | undefined): Survey {
    const { rows, given, request } = this;
    const { options, settings } = request;
    const names = given?.map(({ name }) => name) ?? columnNames(rows.names ?? [], settings.caseSensitive);
    const [isWanted, columns] = [wantedBy(request), new Map<number, CsvColumn>()];
    // What is not wanted is not read, so it can be neither malformed nor in doubt.
    for (const [place, name] of names.entries()) {
      const type = given?.[place].dataType ?? (options.flag('inferSchema') ? undefined : T.STRING);
      if (isWanted(name)) columns.set(place, new CsvColumn(place, type, options, capacity));
    }
    const named = (rows.names ?? []).findLastIndex(Boolean) + 1;
    return { names, columns, width: given || rows.areParts ? names.length : Math.max(named, 1), hasRagged: false };
  }

  private fieldsOf({ names, columns, width }: Survey): CsvField[] {
    const { options, schema } = this.request;
    this.request.onColumns?.(names.slice(0, width));
    const used = [...columns].filter(([place]) => place < width);
    const named = used.map(([place, column]) => ({ name: names[place], place, evidence: column.close() }));
    const typings = typingsOf(named, this.rows.delimiter, options);
    const fields = named.map(({ name, place }, index) => ({ name, place, ...typings[index] }));
    if (this.corruptAt < 0) return fields;
    const { name, dataType: type } = schema!.fields[this.corruptAt];
    return fields.toSpliced(this.corruptAt, 0, { name, type, place: CORRUPT });
  }

  private async loaded(survey: Survey, fields: readonly CsvField[]): Promise<Omit<Loaded, 'fields'>> {
    const { length, counts } = this.rows.pieces;
    const kept = new Map<CsvField, Vector | undefined>();
    for (const field of fields) {
      const isCorrupt = field.place === CORRUPT;
      kept.set(
        field,
        isCorrupt ? nullVector(field.type, length) : await survey.columns.get(field.place)!.values(field, this.pause),
      );
      await this.pause();
    }
    const missing = fields.filter(field => !kept.get(field));
    const marksRows = this.corruptAt >= 0 || this.request.options.mode() === 'DROPMALFORMED';
    if (marksRows && (missing.length > 0 || survey.hasRagged)) return this.readAgain(fields, fields);
    const again = missing.length > 0 ? (await this.readAgain(fields, missing)).table.vectors : [];
    return {
      counts,
      table: { length, vectors: fields.map(field => kept.get(field) ?? again[missing.indexOf(field)]) },
    };
  }

  private async readAgain(all: readonly CsvField[], wanted: readonly CsvField[]): Promise<Omit<Loaded, 'fields'>> {
    const { rows, request } = this;
    const { length } = rows.pieces;
    const [decoder, counts] = [new CsvDecoder(all, wanted, request.options, length), rows.inputs.map(() => 0)];
    for await (const batch of rows.batches()) {
      counts[rows.shapes.indexOf(batch.shape)] += decoder.add(batch);
      request.onRows(length);
      await this.pause();
    }
    if (rows.pieces.length !== length) throw fileChanged(rows.inputs.length > 1 ? 'A file' : rows.inputs[0].name);
    return { table: decoder.finish(), counts };
  }
}

export const read: FormatReader = (inputs, request) => {
  const options = request.options.with(request.options.flag('spreadsheet') ? { header: 'true' } : {});
  return new CsvLoad(inputs, { ...request, options }).load();
};
