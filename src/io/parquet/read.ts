import type { FileMetaData, RowGroup } from 'hyparquet';
import { parquetMetadata } from 'hyparquet/src/metadata.js';
import { concatVectors } from '../../columns/concat.js';
import type { Vector } from '../../columns/table.js';
import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import type { Long } from '../../values/value.js';
import { combined, wantedBy } from '../combine.js';
import { unreadable } from '../errors.js';
import type { FormatReader, ReadRequest, TypedTable } from '../format.js';
import { checkExpansion } from '../limits.js';
import type { Input } from '../source/input.js';
import { flatColumn, nestedColumn } from './assemble.js';
import { type Page, pagesOf } from './pages.js';
import { columnsOf, type Leaf, leavesOf, type Shape, SPARK_SCHEMA_KEY } from './shapes.js';
import { readerOf } from './values.js';

/** 15 October 1582, before which Spark 2 counted days in the Julian calendar. */
const FIRST_GREGORIAN_DAY = -141_427;

async function footerOf(input: Input): Promise<FileMetaData> {
  const tail = await input.read(Math.max(input.size - 8, 0), input.size);
  const mark = String.fromCharCode(...tail.subarray(4));
  const length = mark === 'PAR1' ? readerOf(tail).view.getUint32(0, true) : input.size;
  if (length + 8 > input.size) {
    const cause = mark === 'PARE' ? 'is encrypted' : 'is not a Parquet file, or is cut short';
    throw new SparkError(
      'FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER',
      `${input.name} ${cause}. Check the file and the format.`,
    );
  }
  const bytes = await input.read(input.size - 8 - length, input.size);
  return parquetMetadata(new Uint8Array(bytes).buffer, { geoparquet: false });
}

/** One file, read a row group at a time. */
class ParquetFile {
  private size = 0;

  constructor(
    private readonly input: Input,
    private readonly footer: FileMetaData,
    private readonly request: ReadRequest,
  ) {}

  async read(rowsBefore: number): Promise<TypedTable> {
    const { footer, request } = this;
    const asText = request.settings.get('spark.sql.parquet.binaryAsString') === 'true';
    const isWanted = wantedBy(request);
    const all = columnsOf(footer.schema, this.note(SPARK_SCHEMA_KEY), asText);
    request.onColumns?.(all.map(({ name }) => name));
    const columns = all.filter(({ name }) => isWanted(name));
    const shapes = columns.map(column => column.shape());
    const pages = shapes.map((): Page[] => []);
    const nested = shapes.map((): Vector[] => []);
    let length = 0;
    for (const group of footer.row_groups) {
      for (const [index, shape] of shapes.entries()) {
        if (shape.kind === 'leaf') for (const page of await this.pages(group, shape)) pages[index].push(page);
        else nested[index].push(await this.nested(group, shape));
      }
      length += Number(group.num_rows);
      request.onRows(rowsBefore + length);
    }
    const vectors = shapes.map((shape, index) =>
      shape.kind === 'leaf' ? flatColumn(shape, pages[index].splice(0)) : concatVectors(shape.type, nested[index]),
    );
    if (!(length >= 0 && length < 2 ** 31) || vectors.some(({ data }) => data.length !== length)) {
      throw new RangeError('its columns do not have the number of rows that it states');
    }
    return { fields: columns.map(({ name }, index) => T.field(name, shapes[index].type)), table: { length, vectors } };
  }

  private note(key: string): string | undefined {
    const found = this.footer.key_value_metadata?.find(each => each.key === key);
    return found && (found.value ?? '');
  }

  private async nested(group: RowGroup, shape: Shape): Promise<Vector> {
    const pages = new Map<Leaf, Page[]>();
    for (const leaf of leavesOf(shape)) pages.set(leaf, await this.pages(group, leaf));
    return nestedColumn(shape, pages);
  }

  private async pages(group: RowGroup, leaf: Leaf): Promise<Page[]> {
    const { input, request } = this;
    const chunk = group.columns[leaf.index].meta_data!;
    const starts = [chunk.data_page_offset, chunk.dictionary_page_offset].filter(Boolean).map(Number);
    const start = Math.min(...starts, input.size);
    const bytes = await input.read(start, Math.min(start + Number(chunk.total_compressed_size), input.size));
    const onSize = (size: number): void => {
      this.size += size;
      checkExpansion(input.name, input.size, this.size, request.options);
    };
    const pages: Page[] = [];
    for await (const page of pagesOf(bytes, chunk, leaf, onSize)) pages.push(page);
    if (T.isDatetime(leaf.type)) this.checkCalendar(leaf, pages);
    return pages;
  }

  private checkCalendar({ type, element }: Leaf, pages: readonly Page[]): void {
    const isOld =
      /^[12]\./.test(this.note('org.apache.spark.version') ?? '') ||
      this.note(`org.apache.spark.legacy${element.type === 'INT96' ? 'INT96' : 'DateTime'}`) !== undefined;
    if (!isOld || this.request.options.get('datetimeRebaseMode')?.toUpperCase() === 'CORRECTED') return;
    const first = FIRST_GREGORIAN_DAY * (type === T.DATE ? 1 : 864e8);
    if (!pages.some(({ values }) => (values.data as Long[]).some(value => value < first))) return;
    throw new SparkError(
      'INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME',
      `The column ${element.name} of ${this.input.name} has days before 1582-10-15 in Spark 2's calendar, which would be read some days off. To read them as they are stored, set the option datetimeRebaseMode to CORRECTED.`,
    );
  }
}

export const read: FormatReader = async (inputs, request) => {
  const parts: TypedTable[] = [];
  let rows = 0;
  for (const input of inputs) {
    try {
      parts.push(await new ParquetFile(input, await footerOf(input), request).read(rows));
    } catch (error) {
      throw unreadable(input.name, error);
    }
    rows += parts.at(-1)!.table.length;
  }
  return combined(inputs, parts, request);
};
