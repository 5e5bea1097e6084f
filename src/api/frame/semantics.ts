import { visiblePlan } from '../../analyzer/relation.js';
import type { Call } from '../../plan/expr.js';
import { isObject } from '../values/shapes.js';
import type { Frame } from './frame.js';

/** What only names a result, or follows from the rest of its node. */
const IGNORED = new Set(['origin', 'qualifier', 'metadata', 'store']);
/** Stored rows and closures, which are the same only when they are one object. */
const isOpaque = (key: string, inner: object): boolean => key === 'mapper' || (key === 'source' && 'splits' in inner);
/** A built-in's code follows from its name and types. */
const CODE = new Set(['implementation', 'accumulator']);

/** How a call is written also tells its modifiers, such as IGNORE NULLS. */
const formOf = ({ display, args }: Call): string => display(args.map(() => '_'));

/** A projection reads its child's columns by id, so a long chain of them need not list all at each step. */
const isProject = (part: object): boolean => 'kind' in part && part.kind === 'project';

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

function identityOf(value: object): number {
  if (!identities.has(value)) identities.set(value, ++lastIdentity);
  return identities.get(value)!;
}

function codeIdentity(code: { userCode?: object; nondeterministic?: boolean }): number | null {
  const own = code.nondeterministic ? code : code.userCode;
  return own ? identityOf(own) : null;
}

/** A frame's plan as text, without the names and ids of its columns. Equal texts mean equal rows. */
export function canonicalText({ meaning, settings }: Frame): string {
  const numbers = new Map<unknown, number>();
  const tokens: unknown[] = [settings.timeZone, settings.ansi];
  const pending: unknown[] = [visiblePlan(meaning)];
  while (pending.length > 0) {
    const part = pending.pop();
    if (!isObject(part)) {
      tokens.push(typeof part === 'string' ? JSON.stringify(part) : Object.is(part, -0) ? '-0' : String(part));
    } else if ('catalogString' in part && 'sql' in part) {
      tokens.push(part.sql);
    } else if ('id' in part) {
      if (!numbers.has(part.id)) numbers.set(part.id, numbers.size);
      tokens.push(`#${numbers.get(part.id)}`);
    } else {
      // A value has no `kind`, and a variant's `metadata` is part of it.
      const entries = Object.entries(part).filter(([key]) => !('kind' in part && IGNORED.has(key)));
      tokens.push(`(${Array.isArray(part) ? part.length : entries.map(([key]) => key)})`);
      for (const [key, inner] of entries) {
        if (key === 'display') pending.push(formOf(part as Call));
        else if (key === 'child' && isProject(part) && isProject(inner)) pending.push({ ...inner, output: [] });
        else pending.push(isOpaque(key, inner) ? identityOf(inner) : CODE.has(key) ? codeIdentity(inner) : inner);
      }
    }
  }
  return tokens.join(' ');
}
