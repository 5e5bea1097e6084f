export type { Chart } from './api/charts/chart.js';
export type { ChartSpec } from './api/charts/request.js';
export type { ColumnOrLiteral, ColumnOrName } from './api/column/arguments.js';
export { Column } from './api/column/column.js';
export { Window, type WindowSpec } from './api/column/window.js';
export { DataFrame } from './api/frame/data-frame.js';
export type { RelationalGroupedDataset } from './api/frame/grouped.js';
export type { AsOfOptions } from './api/frame/join-as-of.js';
export type { KeyValueGroupedDataset } from './api/frame/key-value.js';
export type { DataFrameNaFunctions } from './api/frame/na.js';
export { Observation } from './api/frame/observation.js';
export type { ShowOptions } from './api/frame/show.js';
export type { DataFrameStatFunctions } from './api/frame/stat.js';
export type {
  ArrowTable,
  CsvReadOptions,
  CsvWriteOptions,
  ExcelReadOptions,
  ExcelWriteOptions,
  JsonReadOptions,
  JsonWriteOptions,
  LoadProgress,
  ReadOptions,
  Source,
  WriteOptions,
} from './api/io/options.js';
export type { DataFrameReader } from './api/io/reader.js';
export type { DataFrameWriter } from './api/io/writer.js';
export type { Schema, TypedField } from './api/schema/schema.js';
export * as types from './api/schema/types.js';
export type { AsyncOptions, Progress } from './api/session/backend.js';
export type { SessionBuilder } from './api/session/builder.js';
export type { Catalog, CatalogColumn, CatalogDatabase, CatalogFunction, CatalogTable } from './api/session/catalog.js';
export type { RuntimeConfig } from './api/session/runtime-config.js';
export { SparkSession } from './api/session/spark-session.js';
export type { DataFrameWriterV2, MergeIntoWriter } from './api/session/table-writers.js';
export type { BloomFilter } from './api/sketch/bloom-filter.js';
export type { CountMinSketch } from './api/sketch/count-min-sketch.js';
export type { Holds } from './api/typing/ddl.js';
export type * from './api/typing/nameable.js';
export type { RowOf, Shaped } from './api/typing/names.js';
export type { OpenRow } from './api/typing/rows.js';
export type { CollectOptions } from './api/typing/values.js';
export type { ConcurrencyOptions } from './api/udf/awaited.js';
export type { UdfRegistration } from './api/udf/registration.js';
export type { Aggregator, UserDefinedAggregate } from './api/udf/udaf.js';
export type { BatchUdfOptions, UdfOptions, UserDefinedFunction } from './api/udf/udf.js';
export type { UserDefinedTableFunction } from './api/udf/udtf.js';
export { CalendarInterval, DayTimeInterval, Decimal, Variant, YearMonthInterval } from './api/values/classes.js';
export { AnalysisError, ParseError, SparkError } from './errors/index.js';
export type { Warning } from './errors/warnings.js';
export * as functions from './functions.js';
export type {
  ArrayType,
  DayTimeIntervalType,
  DecimalType,
  MapType,
  SimpleType,
  StringType,
  StructField,
  YearMonthIntervalType,
} from './types/index.js';
