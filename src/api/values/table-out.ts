import { readerOf } from '../../columns/index.js';
import { tableBytes } from '../../columns/sizes.js';
import type { Table, Vector } from '../../columns/table.js';
import { checkHeap } from '../../execution/index.js';
import { isFloating, isIntegral, type StructField } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import type { OpenRow } from '../typing/rows.js';
import { type Exporter, type ExportOptions, exporterOf, setOwn, unchanged } from './export.js';
import { compileForKeys, isWorthGenerating } from './generated.js';

/** The source that reads column `c` at row `i`. */
function cellSource({ layout, nulls }: Vector, exporter: Exporter, c: number): string {
  const isPlain = layout === 'int32' || layout === 'float64' || layout === 'values';
  const stored = isPlain ? `d${c}[i]` : layout === 'boolean' ? `d${c}[i] === 1` : `w${c}(i)`;
  const value = exporter === unchanged ? stored : `e${c}(${stored})`;
  return nulls ? `n${c}[i] === 1 ? null : ${value}` : value;
}

/** Each loop's blank row. Keeping it keeps its shape, without which the loop would be five times slower. */
const templates = new WeakMap<object, OpenRow>();

function generatedRows({ length, vectors }: Table, names: string[], exporters: Exporter[]): OpenRow[] | undefined {
  const locals = vectors.map(
    (_, c) =>
      `const k${c} = names[${c}], e${c} = exporters[${c}], w${c} = readers[${c}], { data: d${c}, nulls: n${c} } = vectors[${c}];`,
  );
  const cells = vectors.map((vector, c) => `row[k${c}] = ${cellSource(vector, exporters[c], c)};`);
  const source = `${locals.join('\n')}
    const rows = new Array(length);
    for (let i = 0; i < length; i++) {
      const row = { ...template };
      ${cells.join(' ')}
      rows[i] = row;
    }
    return rows;`;
  const fill = compileForKeys(names, ['length', 'vectors', 'names', 'exporters', 'template', 'readers'], source);
  if (!fill) return undefined;
  // What JSON.parse makes has room for all its keys in the object itself, and so has each copy.
  if (!templates.has(fill)) templates.set(fill, JSON.parse(`{${names.map(name => `${JSON.stringify(name)}:null`)}}`));
  return fill(length, vectors, names, exporters, templates.get(fill), vectors.map(readerOf)) as OpenRow[];
}

const cellBytes = ({ dataType }: StructField): number =>
  dataType.kind === 'string'
    ? 24
    : isIntegral(dataType) || isFloating(dataType) || dataType.kind === 'boolean'
      ? 8
      : 112;

/** About what a row's cells take on the heap, beside their text. */
const columnBytes = (fields: readonly StructField[]): number =>
  fields.reduce((sum, field) => sum + cellBytes(field), 0);

/** Refuses a result whose values would fill the heap. */
function checkRoom(table: Table, fields: readonly StructField[]): void {
  if (table.length * table.vectors.length < 4096) return;
  checkHeap(tableBytes(table) * 2 + table.length * (32 + columnBytes(fields) * 2), 'The result');
}

/** A plain object for each row. Of two columns with one name, the later is kept. */
export function rowsOf(
  table: Table,
  fields: readonly StructField[],
  options: ExportOptions,
  settings: Settings,
): OpenRow[] {
  checkRoom(table, fields);
  const names = fields.map(field => field.name);
  const exporters = fields.map(field => exporterOf(field.dataType, options));
  const generated = isWorthGenerating(names.length, table.length, settings) && generatedRows(table, names, exporters);
  if (generated) return generated;
  const readers = table.vectors.map(vector => readerOf(vector));
  const rows: OpenRow[] = new Array(table.length);
  for (let i = 0; i < table.length; i++) {
    const row: OpenRow = {};
    for (let c = 0; c < names.length; c++) setOwn(row, names[c], exporters[c](readers[c](i)));
    rows[i] = row;
  }
  return rows;
}

function copyNumbers(data: Int32Array | Float64Array, length: number): number[] {
  const values: number[] = new Array(length);
  for (let i = 0; i < length; i++) values[i] = data[i];
  return values;
}

function valuesOf(vector: Vector, length: number, exporter: Exporter): unknown[] {
  const isNumbers = vector.layout === 'int32' || vector.layout === 'float64';
  if (isNumbers && !vector.nulls && exporter === unchanged) return copyNumbers(vector.data, length);
  const read = readerOf(vector);
  const values: unknown[] = new Array(length);
  for (let i = 0; i < length; i++) values[i] = exporter(read(i));
  return values;
}

/** An array for each column. */
export function columnsOf(table: Table, fields: readonly StructField[], options: ExportOptions): OpenRow {
  if (table.length >= 4096) checkHeap(tableBytes(table) + table.length * columnBytes(fields), 'The result');
  const columns: OpenRow = {};
  for (const [c, { name, dataType }] of fields.entries()) {
    setOwn(columns, name, valuesOf(table.vectors[c], table.length, exporterOf(dataType, options)));
  }
  return columns;
}

/** The result of `make` for each cell, a row at a time. */
export function cellsOf<Cell>(table: Table, makers: readonly ((value: never) => Cell)[]): Cell[][] {
  if (table.length >= 4096) checkHeap(tableBytes(table) + table.length * (64 + 40 * makers.length), 'The result');
  const readers = table.vectors.map(vector => readerOf(vector));
  return Array.from({ length: table.length }, (_, row) => makers.map((make, c) => make(readers[c](row) as never)));
}
