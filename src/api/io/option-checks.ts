import { AnalysisError } from '../../errors/index.js';
import { checkFileOptions } from '../../io/file-options.js';
import { formatOfPath } from '../../io/formats.js';
import type { FormatOptions } from '../../values/record/options.js';
import { namesOf, type OptionMap } from './options.js';

/** The options whose values need not be text, a number or a flag. */
const OBJECTS = /^(schema|columns|signal|onProgress|onWarning|headers|path|partitionBy|nullValue|sheets)$/i;

/** Warns of each option that has no effect. Where no format is named, the path's extension may show it. */
export function checkOptions(
  direction: 'read' | 'write',
  format: string | undefined,
  source: unknown,
  all: OptionMap,
  options: FormatOptions,
): void {
  const [first] = [source ?? all.get('path')].flat();
  const shown = typeof first === 'string' || first instanceof URL ? formatOfPath(String(first))?.name : undefined;
  checkFileOptions(format ?? options.get('format') ?? shown, direction, namesOf(all), options);
  if (direction === 'write' && Array.isArray(all.get('nullvalue'))) {
    throw new AnalysisError('INVALID_OPTIONS.VALUE', 'A writer takes one text for the option nullValue, and no list.');
  }
  for (const name of namesOf(all)) {
    const value = all.get(name.toLowerCase());
    if (Object(value) !== value || options.get(name) !== undefined || OBJECTS.test(name)) continue;
    options.warn(name, `The option ${name} has no effect, because its value is not text, a number or a flag.`);
  }
}
