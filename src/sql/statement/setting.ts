import type { Statement } from '../../syntax/statement.js';
import { skipBlanks } from '../lexer.js';
import { errorAt } from '../syntax-error.js';

const COMMAND = /(?:SET|RESET)(?!\w)(?!\s+(?:TIME\s+ZONE\b|VAR(?:IABLE)?[\s(]+[\w`]|CATALOG\s+[\w`'"]|ROLE\s+\w|-v))/iy;
const ASSIGNMENT = /^(?:`([^`]+)`|([\w.:]+))\s*(?:=(.*))?$/s;

/** SET or RESET, if the text is one. A setting's value is any text at all, so it is not read as tokens. */
export function settingStatement(text: string): Statement | undefined {
  COMMAND.lastIndex = skipBlanks(text, 0);
  const command = COMMAND.exec(text);
  if (!command) return undefined;
  const kind = command[0].toUpperCase() === 'SET' ? 'set' : 'reset';
  const start = COMMAND.lastIndex;
  let end = text.length;
  while (/[\s;]/.test(text[end - 1])) end--;
  const rest = text.slice(start, end).trim();
  if (rest === '') return { kind };
  const match = ASSIGNMENT.exec(rest);
  if (!match || (kind === 'reset' && match[3] !== undefined)) {
    const errorClass = kind === 'set' ? 'INVALID_SET_SYNTAX' : 'INVALID_RESET_COMMAND_FORMAT';
    const message = 'Write SET key=value, SET key or RESET key, with an unusual key in backticks.';
    throw errorAt(text, start, errorClass, message);
  }
  const key = match[1] ?? match[2];
  return kind === 'reset' ? { kind, key } : { kind, key, value: match[3]?.trim().replace(/^`(.*)`$/s, '$1') };
}
