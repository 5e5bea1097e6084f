import { readFileSync } from 'node:fs';

/** The TypeScript blocks of docs/clusters.md, which together are one program. */
export function codeBlocks() {
  const page = readFileSync(new URL('../../docs/clusters.md', import.meta.url), 'utf8');
  return Array.from(page.matchAll(/```ts\n(.*?)```/gs), match => match[1]);
}
