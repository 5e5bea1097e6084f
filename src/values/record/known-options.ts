import { nearestNames } from '../../errors/suggest.js';
import type { FormatOptions } from './options.js';

const TIMES = 'dateFormat timestampFormat timestampNTZFormat timeZone';
const RECORDS = `${TIMES} mode columnNameOfCorruptRecord enableDateTimeParsingFallback locale samplingRatio multiLine`;
const LINES = 'encoding charset lineSep compression codec';

/** Each format's options, for reading and for writing. One that only tunes Spark's speed is listed, and does nothing. */
const NAMES: Record<string, string> = {
  csv: `${RECORDS} ${LINES} sep delimiter quote escape charToEscapeQuoteEscaping comment header inferSchema preferDate
    enforceSchema ignoreLeadingWhiteSpace ignoreTrailingWhiteSpace nullValue emptyValue nanValue positiveInf negativeInf
    maxColumns maxCharsPerColumn unescapedQuoteHandling escapeQuotes quoteAll extension columnPruning inputBufferSize`,
  json: `${RECORDS} ${LINES} primitivesAsString prefersDecimal inferTimestamp dropFieldIfAllNull singleVariantColumn
    allowComments allowUnquotedFieldNames allowSingleQuotes allowNumericLeadingZeros allowNonNumericNumbers
    allowBackslashEscapingAnyCharacter allowUnquotedControlChars ignoreNullFields pretty
    writeNonAsciiCharacterAsCodePoint useUnsafeRow`,
  xml: `${RECORDS} encoding charset compression rowTag rootTag declaration arrayElementName attributePrefix valueTag
    excludeAttribute ignoreNamespace ignoreSurroundingSpaces indent inferSchema nullValue preferDate prefersDecimal
    rowValidationXSDPath validateName wildcardColName`,
  avro: `mode avroSchema avroSchemaUrl compression datetimeRebaseMode enableStableIdentifiersForUnionType
    stableIdentifierPrefixForUnionType ignoreExtension positionalFieldMatching recordName recordNamespace
    recursiveFieldMaxDepth`,
  protobuf: `mode recursive.fields.max.depth convert.any.fields.to.json emit.default.values enums.as.ints
    upcast.unsigned.ints unwrap.primitive.wrapper.types retain.empty.message.types`,
  text: `${LINES} wholeText`,
};

/** The options that could change an answer and are not built, each with the values that change nothing. */
const NOT_BUILT: Record<string, Record<string, RegExp>> = {
  avro: { avroSchemaUrl: /^$/, positionalFieldMatching: /^false$/i, datetimeRebaseMode: /^(CORRECTED|EXCEPTION)$/i },
};

export const wordsOf = (text = ''): string[] => text.match(/\S+/g) ?? [];

/** The names of Spark's options for a format. */
export const optionNamesOf = (format: string): string[] => wordsOf(NAMES[format]);

/** Warns of each given name that is not among the known ones. `user` is what takes the options. */
export function warnOfUnknown(
  given: Iterable<string>,
  known: readonly string[],
  user: string,
  options: FormatOptions,
): void {
  const folded = new Set(known.map(name => name.toLowerCase()));
  for (const name of given) {
    if (folded.has(name.toLowerCase())) continue;
    const [nearest] = nearestNames(name, known, 1);
    options.warn(name, `${user} has no option ${name}, so it has no effect. The nearest is ${nearest}.`);
  }
}

/** Warns of each option whose value is not one of those that change nothing. */
export function warnOfUnbuilt(harmless: Record<string, RegExp>, user: string, options: FormatOptions): void {
  for (const [name, pattern] of Object.entries(harmless)) {
    const value = options.get(name);
    if (value === undefined || pattern.test(value)) continue;
    options.warn(name, `${user} does not support ${name}=${value}, and goes on without it. Spark's answer may differ.`);
  }
}

/** Checks the options of a function whose name ends in its format, such as `from_csv`. */
export function checkFunctionOptions(name: string, given: readonly string[], options: FormatOptions): void {
  const format = name.slice(name.lastIndexOf('_') + 1);
  warnOfUnknown(given, optionNamesOf(format), name, options);
  warnOfUnbuilt(NOT_BUILT[format] ?? {}, name, options);
}
