import { SparkError } from '../errors/index.js';
import type { FormatOptions } from '../values/record/options.js';

/** Any file may expand to this size, and a larger one to so many times its own. Real data seldom passes 50 times. */
const ALWAYS_ALLOWED = 2 ** 27;
export const MAX_RATIO = 200;

/** The most that a file of this size may expand to. */
export const expansionLimit = (stored: number, options: FormatOptions): number =>
  options.integer('maxDecompressedBytes', Math.max(ALWAYS_ALLOWED, Math.min(stored, 2 ** 40) * MAX_RATIO));

/** Refuses a file whose stored bytes stand for too much. */
export function checkExpansion(file: string, stored: number, expanded: number, options: FormatOptions): void {
  checkExpanded(file, expanded, expansionLimit(stored, options));
}

export function checkExpanded(file: string, expanded: number, limit: number): void {
  if (expanded <= limit) return;
  throw new SparkError(
    'LIMIT_EXCEEDED.DECOMPRESSED_SIZE',
    `${file} expands past the limit of ${limit} bytes. By default that is 128 MiB or ${MAX_RATIO} times the stored size, whichever is more. If you trust the file, raise the option maxDecompressedBytes.`,
  );
}
