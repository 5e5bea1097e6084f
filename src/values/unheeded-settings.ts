import { warn } from '../errors/warnings.js';

/**
 * Spark's settings that change an answer and that Flintframe does not follow, without their `spark.sql.`, under the
 * values that it acts as if they had. Any other key is either followed, or only tunes how Spark runs.
 */
const FIXED: Readonly<Record<string, string>> = {
  true: `allowNamedFunctionArguments analyzer.failAmbiguousSelfJoin chunkBase64String.enabled crossJoin.enabled
    defaultColumn.enabled defaultColumn.useNullsForMissingDefaultValues icu.caseMappings.enabled
    json.enableExactStringParsing json.enablePartialResults lateralColumnAlias.enableImplicitResolution
    operatorPipeSyntaxEnabled parquet.int96AsTimestamp readSideCharPadding
    retainGroupColumns runSQLOnFiles selfJoinAutoResolveAmbiguity legacy.followThreeValuedLogicInArrayExists
    legacy.histogramNumericPropagateInputType legacy.literal.pickMinimumPrecision legacy.viewSchemaBindingMode
    legacy.viewSchemaCompensation`,
  false: `ansi.enforceReservedKeywords ansi.relationPrecedence charAsVarchar function.concatBinaryAsString
    function.eltOutputAsString files.ignoreInvalidPartitionPaths
    parquet.writeLegacyFormat parser.quotedRegexColumnNames preserveCharVarcharTypeInfo scripting.enabled
    stableDerivedColumnAlias.enabled variant.allowDuplicateKeys variant.writeShredding.enabled`,
  'corrected|exception': `avro.datetimeRebaseModeInRead avro.datetimeRebaseModeInWrite
    parquet.datetimeRebaseModeInWrite parquet.int96RebaseModeInWrite`,
  corrected: 'legacy.ctePrecedencePolicy legacy.timeParserPolicy',
  'parquet|delta': 'sources.default',
  ansi: 'storeAssignmentPolicy',
  '': 'binaryOutputStyle',
  spark_catalog: 'defaultCatalog',
  default: 'catalog.spark_catalog.defaultDatabase',
  global_temp: 'globalTempDatabase',
  10000: 'pivotMaxValues',
  500: 'transposeMaxValues',
  100: 'view.maxNestedViewDepth',
};

/** The other legacy switches are off unless they are followed, or concern only a JVM, a database or a metastore. */
const IDLE_LEGACY =
  /sizeOfNull|nanosAs|nanosAsLong|allowEmptyString|Mapping|Hive|Scala|V1|pandas|AddFile|Cli|Databricks|setCommand|bucketed/;

function isUnheeded(key: string, value: string): boolean {
  if (!key.startsWith('spark.sql.')) return false;
  const name = key.slice('spark.sql.'.length);
  const fixed = Object.keys(FIXED).find(values => FIXED[values].split(/\s+/).includes(name));
  if (fixed !== undefined) return !fixed.split('|').includes(value.toLowerCase());
  return name.startsWith('legacy.') && !IDLE_LEGACY.test(name) && !/^(false|corrected)$/i.test(value);
}

export function warnIfUnheeded(key: string, value: string): void {
  if (!isUnheeded(key, value.trim())) return;
  warn({ option: key, message: `The setting ${key}=${value} has no effect here, so Spark's answers may differ.` });
}
