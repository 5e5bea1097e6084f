import { splitScript } from '../sql/script.js';

/** The statements that a semicolon has ended. `rest` is what follows, and is empty if that is only space and comments. */
export function splitStatements(text: string): { statements: string[]; rest: string } {
  const pieces = splitScript(text);
  const open = pieces.find(({ isEnded }) => !isEnded);
  return {
    statements: pieces.filter(({ isEnded }) => isEnded).map(piece => piece.text),
    rest: open ? text.slice(open.start) : '',
  };
}

/** The statements of a whole script, whose last semicolon may be left out. */
export const statementsOf = (script: string): string[] => splitScript(script).map(({ text }) => text);
