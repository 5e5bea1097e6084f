import { skipBlanks, type Token, tokenize } from '../sql/lexer.js';

const isBlank = (text: string): boolean => skipBlanks(text, 0) >= text.length;

/**
 * Cuts text at the semicolons that stand outside strings and comments. `rest` is what has no semicolon after it yet,
 * and is empty if that is only space and comments.
 */
export function splitStatements(text: string): { statements: string[]; rest: string } {
  let tokens: Token[];
  try {
    // The lexer drops the semicolons at the end, so a word goes after them.
    tokens = tokenize(`${text}\n\nend`);
  } catch {
    return { statements: [], rest: text };
  }
  const ends = tokens.filter(({ key }) => key === ';').map(({ start }) => start);
  const pieces = [...ends, text.length].map((end, index) => text.slice((ends[index - 1] ?? -1) + 1, end));
  const rest = pieces.pop()!;
  const statements = pieces.filter(piece => !isBlank(piece)).map(piece => piece.trim());
  return { statements, rest: isBlank(rest) ? '' : rest };
}

/** The statements of a whole script, whose last semicolon may be left out. */
export function statementsOf(script: string): string[] {
  const { statements, rest } = splitStatements(script.replace(/^\ufeff/, ''));
  return rest ? [...statements, rest.trim()] : statements;
}
