import { type Piece, splitScript } from '../sql/script.js';

/** A statement after as many line breaks as stood before it, so that an error in it gives its line in the script. */
const inPlace = (script: string, { text, start }: Piece, linesBefore: number): string =>
  '\n'.repeat(linesBefore + script.slice(0, start).split('\n').length - 1) + text;

/** The statements that a semicolon has ended. `rest` is what follows, and is empty if that is only space and comments. */
export function splitStatements(text: string, linesBefore: number): { statements: string[]; rest: string } {
  const pieces = splitScript(text);
  const open = pieces.find(({ isEnded }) => !isEnded);
  return {
    statements: pieces.filter(({ isEnded }) => isEnded).map(piece => inPlace(text, piece, linesBefore)),
    rest: open ? text.slice(open.start) : '',
  };
}

/** The statements of a whole script, whose last semicolon may be left out. */
export const statementsOf = (script: string): string[] => splitScript(script).map(piece => inPlace(script, piece, 0));
