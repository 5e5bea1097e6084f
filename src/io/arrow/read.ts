import { BATCH_ROWS } from '../../columns/table.js';
import { SparkError } from '../../errors/index.js';
import type { Source } from '../../plan/source.js';
import { StructType } from '../../types/index.js';
import { jsonForm } from '../../types/json-form.js';
import { pacer } from '../batches.js';
import { frameFields, wantedBy } from '../combine.js';
import { naming, unreadable } from '../errors.js';
import type { FormatReader, ReadRequest } from '../format.js';
import { checkExpanded, expansionLimit } from '../limits.js';
import { compressionShown, contentOf } from '../source/decompress.js';
import { allBytes, type Input, startsWith } from '../source/input.js';
import { readsInPlace, storeAll } from '../source/keep.js';
import { bytesInput } from '../source/open.js';
import { mustWait } from '../source/stored.js';
import { FILE_MARK, layoutOf, STREAM_MARK } from './layout.js';
import { type ArrowFile, ArrowReader, type ArrowState, type BatchSplit, loadZstd, plansOf } from './split-reader.js';
import { sparkFieldOf } from './types.js';

/** Record batches are gathered into splits of about so many rows. */
const SPLIT_ROWS = 2 * BATCH_ROWS;

async function openFile(given: Input, request: ReadRequest, inPlace: boolean): Promise<ArrowFile> {
  const { name, size } = given;
  const headOf = (input: Input): Promise<Uint8Array> => input.read(0, Math.min(8, input.size));
  // A file that is compressed as a whole cannot be read in parts.
  const input = compressionShown(name, await headOf(given))
    ? bytesInput(name, [await allBytes(contentOf(given, request.options))])
    : given;
  const head = await headOf(input);
  if (!startsWith(head, FILE_MARK) && !startsWith(head, STREAM_MARK))
    throw new SparkError('FAILED_READ_FILE.NO_HINT', `${name} is not Arrow IPC. Check the file and the format.`);
  const [stored] = await storeAll([input], inPlace);
  const [steps, pause] = [layoutOf(stored), pacer(() => request.onRows(0))];
  let step = steps.next();
  for (; !step.done; step = steps.next()) await (step.value ?? pause());
  const limit = expansionLimit(size, request.options);
  checkExpanded(
    name,
    step.value.batches.reduce((sum, { rows }) => sum + rows, 0),
    limit,
  );
  return { ...step.value, stored, limit };
}

function splitsOf({ batches }: ArrowFile, file: number): BatchSplit[] {
  const splits: BatchSplit[] = [];
  for (let [first, end, rows] = [0, 1, 0]; end <= batches.length; end++) {
    rows += batches[end - 1].rows;
    if (rows === 0 || (rows < SPLIT_ROWS && end < batches.length)) continue;
    splits.push({ file, first, end, rows });
    [first, rows] = [end, 0];
  }
  return splits;
}

export const read: FormatReader = async (inputs, request) => {
  const [inPlace, isWanted, files] = [readsInPlace(inputs, request), wantedBy(request), [] as ArrowFile[]];
  for (const input of inputs)
    files.push(await openFile(input, request, inPlace).catch(error => Promise.reject(unreadable(input.name, error))));
  const stored = files.map(file => {
    request.onColumns?.(file.fields.map(({ name }) => name));
    return naming(file.stored.name, () =>
      file.fields.filter(({ name }) => isWanted(name)).map(field => sparkFieldOf(field)),
    );
  });
  const fields = frameFields(stored, request, request.options.flag('mergeSchema', true));
  const matching = { caseSensitive: request.settings.caseSensitive };
  // A column of the wrong type fails now, and not at the first action.
  for (const file of files) plansOf(file, fields, matching);

  const state: ArrowState = { files, fields: jsonForm(new StructType(fields)), matching };
  const needsZstd = files.some(({ batches }) =>
    batches.some(
      ({ codec, dictionaries }) =>
        codec === 'zstd' || [...dictionaries.values()].some(([first]) => first.codec === 'zstd'),
    ),
  );
  const isLarge = inputs.reduce((sum, { size }) => sum + size, 0) > 2 ** 18;
  const reader = new ArrowReader(state, fields, needsZstd ? await loadZstd(isLarge) : undefined);
  const [splits, waits] = [files.flatMap(splitsOf), mustWait(files.map(file => file.stored))];
  const source: Source<BatchSplit> = {
    label: 'Arrow',
    rows: splits.reduce((sum, split) => sum + split.rows!, 0),
    waits,
    portable: waits ? undefined : { reader: needsZstd ? 'arrow with zstd' : 'arrow', state },
    splits: () => splits,
    read: (split, scan) => reader.read(split, scan),
  };
  request.onRows(source.rows);
  return { fields, source, files: files.map(file => file.stored) };
};
