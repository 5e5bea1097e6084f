import { rowReaderOf } from '../../columns/index.js';
import { StructType } from '../../types/index.js';
import { jsonWriterOf } from '../../values/json/write.js';
import { cannotAppend } from '../errors.js';
import type { FormatWriter } from '../format.js';
import { checkTypes } from '../output/checks.js';
import { withExactTimes } from '../output/exact-times.js';
import { lineSeparatorOf, textEncoder } from '../output/lines.js';
import { textOf } from '../source/encoding.js';
import { canBeKey } from './map-keys.js';

export const write: FormatWriter = request => {
  const { fields, options } = request;
  checkTypes(
    'JSON',
    fields,
    inner => inner.kind === 'map' && !canBeKey(inner.keyType),
    'Turn the map into an array with map_entries.',
  );
  const type = new StructType(fields);
  const writeRow = withExactTimes(type, options, exact => jsonWriterOf(type, exact));
  const [separator, isArray] = [lineSeparatorOf(request), options.flag('multiLine')];
  return textEncoder(request, {
    extension: '.json',
    separator,
    head: isArray ? '[' : '',
    tail: isArray ? `${separator}]${separator}` : '',
    textOf(rows, isFirst) {
      const read = rowReaderOf(rows);
      const records = Array.from({ length: rows.length }, (_, row) => writeRow(read(row)));
      if (!isArray) return records.join(separator) + separator;
      return (isFirst ? '' : ',') + separator + records.join(`,${separator}`);
    },
    async checkOld(old) {
      const { value: head = '' } = await textOf(old, options).next();
      if (isArray || head.trimStart().startsWith('['))
        throw cannotAppend(old.name, 'one JSON array cannot be added to');
    },
  });
};
