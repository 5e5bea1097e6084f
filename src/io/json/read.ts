import type { Vector } from '../../columns/table.js';
import * as T from '../../types/index.js';
import { EMPTY_IS_NULL } from '../../values/record/options.js';
import { pacer } from '../batches.js';
import type { Column } from '../columns/column.js';
import { wantedBy } from '../combine.js';
import { fileChanged } from '../errors.js';
import type { FormatReader, Loaded, Opened, ReadRequest } from '../format.js';
import { Utf8Reading } from '../source/encoding.js';
import type { Input } from '../source/input.js';
import { openedPieces, Pieces, staysInPlace, stepsOf } from '../text/pieces.js';
import { portableFields } from '../text/portable.js';
import { JsonDecoder } from './decoder.js';
import { EarlyColumns } from './early-columns.js';
import { cutterOf, type Form, formOf } from './form.js';
import { Inference } from './inference.js';
import { readerOf } from './pieces.js';
import { RecordReading, type Records } from './records.js';

class JsonLoad {
  private readonly forms: Form[] = [];
  private readonly pause = pacer();

  constructor(
    private readonly inputs: readonly Input[],
    private readonly request: ReadRequest,
  ) {}

  async withSchema(given: readonly T.StructField[], inPlace: boolean): Promise<Loaded | Opened> {
    const { options } = this.request;
    const fields = options.mode('FAILFAST') === 'FAILFAST' ? this.wanted(given) : given;
    // A schema that cannot be read fails here, even if there are no rows.
    JsonDecoder.of(fields, options, 0);
    const pieces = inPlace ? await this.pass(records => records.count) : undefined;
    return pieces?.areInFiles ? this.opened(fields, pieces, false) : this.decoded(fields);
  }

  /** Infers the schema, and meanwhile loads the rows under that of the first ones. Where it holds, one pass is enough. */
  async inferring(inPlace: boolean): Promise<Loaded | Opened> {
    const { request } = this;
    const [inference, drops] = [new Inference(request.options), request.options.mode() === 'DROPMALFORMED'];
    let early: EarlyColumns | undefined;
    const pieces = await this.pass((records, expected) => {
      const rows = inference.add(records);
      if (!inPlace) early ??= new EarlyColumns(inference, request.options, wantedBy(request), expected());
      early?.add(records, rows);
      return rows < 0 ? records.parsed().length : rows;
    });
    const fields = this.wanted(inference.fields(this.forms[0].names ?? []));
    if (inPlace && pieces.areInFiles) return this.opened(fields, pieces, !drops);
    const { length, counts } = pieces;
    const kept = fields.map(field => early?.columnOf(field, length));
    const missing = fields.filter((_, index) => !kept[index]);
    if (drops && (missing.length > 0 || fields.length === 0)) return this.decoded(fields);
    const again = missing.length > 0 ? (await this.decoded(missing)).table : { length, vectors: [] };
    if (again.length !== length) throw fileChanged(this.inputs.length > 1 ? 'A file' : this.inputs[0].name);
    const finished = await this.finished(kept);
    const vectors = fields.map((field, index) => finished[index] ?? again.vectors[missing.indexOf(field)]);
    return { fields, table: { length, vectors }, counts };
  }

  private wanted(fields: readonly T.StructField[]): T.StructField[] {
    const isWanted = wantedBy({ ...this.request, schema: undefined });
    this.request.onColumns?.(fields.map(({ name }) => name));
    return fields.filter(({ name }) => isWanted(name));
  }

  private opened(fields: readonly T.StructField[], pieces: Pieces, isCounted: boolean): Opened {
    const state = { fields: portableFields(fields), forms: this.forms, options: this.request.options.data };
    return openedPieces(this.inputs, fields, pieces, { label: 'JSON', reader: 'json', state, readerOf, isCounted });
  }

  private async decoded(fields: readonly T.StructField[]): Promise<Loaded> {
    const { options } = this.request;
    let decoder: JsonDecoder | undefined;
    const { length, counts } = await this.pass((records, expected) => {
      decoder ??= JsonDecoder.of(fields, options, expected());
      return decoder.add(records);
    });
    const vectors = (await this.finished((decoder ?? JsonDecoder.of(fields, options, 0)).columns)) as Vector[];
    return { fields, table: { length, vectors }, counts };
  }

  private async finished(columns: readonly (Column | undefined)[]): Promise<(Vector | undefined)[]> {
    const vectors: (Vector | undefined)[] = [];
    for (const column of columns) {
      vectors.push(column?.finish());
      await this.pause();
    }
    return vectors;
  }

  /** Goes through the files. `take` gives the number of rows in some records, and may ask how many to expect in all. */
  private async pass(take: (records: Records, expected: () => number) => number): Promise<Pieces> {
    const { inputs, request } = this;
    const pieces = new Pieces(inputs);
    for (const [file, input] of inputs.entries()) {
      const text = new Utf8Reading(input, request.options);
      const [head, chunks] = await text.withHead();
      this.forms[file] ??= formOf(input.name, head, request);
      const cutter = cutterOf(this.forms[file], request.options);
      const reading = new RecordReading(this.forms[file], cutter, request.options);
      const expected = (): number => pieces.expectedRows(cutter.count, cutter.offset);
      for await (const [bytes, isLast] of stepsOf(chunks)) {
        let rows = 0;
        for (const records of reading.batchesOf(bytes, isLast)) rows += take(records, expected);
        pieces.add(file, text, cutter, rows, isLast);
        request.onRows(pieces.length);
        await this.pause();
      }
    }
    return pieces;
  }
}

export const read: FormatReader = async (inputs, request) => {
  const { options, schema } = request;
  if (options.get('lineSep') === '') throw options.invalid('lineSep', 'at least one character');
  const whole = options.get('singleVariantColumn');
  const given = whole ? [T.field(whole, T.VARIANT)] : schema?.fields;
  const inPlace = await staysInPlace(inputs, request);
  if (given) return new JsonLoad(inputs, request).withSchema(given, inPlace);
  // Spark lets an empty string count for nothing when it infers, and then fails on it. Here it is null.
  return new JsonLoad(inputs, { ...request, options: options.with({ [EMPTY_IS_NULL]: 'true' }) }).inferring(inPlace);
};
