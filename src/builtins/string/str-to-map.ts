import { MapType } from '../../types/index.js';
import { splitByRegex } from '../../values/text/regex/matching.js';
import { compileRegex } from '../../values/text/regex/translate.js';
import { splitOn } from '../../values/text/search.js';
import { mapBuilderOf } from '../collection/map-builder.js';
import { type BoundScalar, type CallSite, lastResult, scalar } from '../definition.js';
import { searchCollationIn } from './shared.js';

function bindStrToMap(call: CallSite): BoundScalar {
  const collation = searchCollationIn(call);
  if (collation.trims) throw call.unexpectedType(0, 'a STRING whose collation has no _RTRIM');
  const build = mapBuilderOf(call.stringType, call.settings);
  // The delimiters are regular expressions only under a binary collation.
  const splitterOf = (delimiter: string): ((text: string, limit?: number) => string[]) => {
    if (collation.family !== 'binary') return (text, limit) => splitOn(text, delimiter, collation, limit);
    const pattern = compileRegex(delimiter);
    return (text, limit = -1) => splitByRegex(pattern, text, limit);
  };
  const [pairSplitter, keySplitter] = [lastResult(splitterOf), lastResult(splitterOf)];
  return {
    type: new MapType(call.stringType, call.stringType),
    run: (text: string, pairDelimiter: string, keyDelimiter: string) => {
      const pairs = pairSplitter(pairDelimiter)(text).map(pair => keySplitter(keyDelimiter)(pair, 2));
      return build(
        pairs.map(pair => pair[0]),
        pairs.map(pair => pair[1] ?? null),
      );
    },
  };
}

export const strToMap = scalar({
  names: ['str_to_map'],
  signature: "text: strict string, pairDelim?: strict string = ',', keyValueDelim?: strict string = ':' -> map",
  summary: 'A map from text that is split into pairs, and each pair into a key and a value, by regular expressions.',
  bind: bindStrToMap,
});
