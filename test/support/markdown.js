import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './compile.js';

/** The TypeScript blocks of a page, whose path is from the repository's root. */
export const codeBlocksOf = page =>
  Array.from(readFileSync(join(ROOT, page), 'utf8').matchAll(/^```ts\n(.*?)^```/gms), match => match[1]);
