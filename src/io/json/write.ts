import { StructType } from '../../types/index.js';
import { cannotAppend } from '../errors.js';
import type { FormatWriter } from '../format.js';
import { checkTypes } from '../output/checks.js';
import { lineSeparatorOf, textEncoder } from '../output/lines.js';
import { textOf } from '../source/encoding.js';
import { valueWriterOf } from './encode.js';
import { canBeKey } from './map-keys.js';

export const write: FormatWriter = request => {
  const { fields, options } = request;
  checkTypes(
    'JSON',
    fields,
    inner => inner.kind === 'map' && !canBeKey(inner.keyType),
    'Turn the map into an array with map_entries.',
  );
  // A bad pattern fails here, before anything is computed.
  valueWriterOf(new StructType(fields), options);
  const [separator, isArray] = [lineSeparatorOf(request), options.flag('multiLine')];
  return textEncoder(request, {
    extension: '.json',
    separator,
    head: isArray ? '[' : '',
    tail: isArray ? `${separator}]${separator}` : '',
    format: 'json',
    options,
    lead: isArray ? 1 : 0,
    async checkOld(old) {
      const { value: head = '' } = await textOf(old, options).next();
      if (isArray || head.trimStart().startsWith('['))
        throw cannotAppend(old.name, 'one JSON array cannot be added to');
    },
  });
};
