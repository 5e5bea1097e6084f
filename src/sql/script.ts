import { ParseError } from '../errors/index.js';
import { closingQuote, skipBlanks } from './lexer.js';

/** One statement of a script. */
export interface Piece {
  readonly text: string;
  /** Its offset in the script. */
  readonly start: number;
  /** How many `?` markers it has. */
  readonly markers: number;
  /** Whether a semicolon ends it. */
  readonly isEnded: boolean;
}

/** The offset past the string, quoted name, word or other character at `at`. */
function stepOver(script: string, at: number): number {
  const [char, next] = [script[at], script[at + 1]];
  if (char === "'" || char === '"' || char === '`') return closingQuote(script, at, char !== '`');
  const isRaw = /r/i.test(char) && (next === "'" || next === '"') && !/\w/.test(script[at - 1] ?? '');
  return (isRaw && script.indexOf(next, at + 2) + 1) || at + 1;
}

/** Cuts a script at the semicolons outside strings and comments. What is never closed runs to the script's end. */
export function splitScript(script: string): Piece[] {
  const pieces: Piece[] = [];
  let [at, start, end, markers] = [0, -1, 0, 0];
  const finish = (isEnded: boolean): void => {
    if (start >= 0) pieces.push({ text: script.slice(start, end), start, markers, isEnded });
    [start, markers] = [-1, 0];
  };
  try {
    // A setting's value may hold what looks like a comment, as the path `logs/*.json` does.
    const isSetting = (): boolean => start >= 0 && /^SET\s+[\w.:]+\s*=[^\n]*$/i.test(script.slice(start, at));
    for (; at < script.length; ) {
      if (!(script.startsWith('/*', at) && isSetting())) at = skipBlanks(script, at);
      if (at >= script.length) break;
      if (script[at] === ';') finish(true);
      else if (start < 0) start = at;
      if (script[at] === '?') markers++;
      at = stepOver(script, at);
      end = at;
    }
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    [start, end] = [start < 0 ? at : start, script.length];
  }
  finish(false);
  return pieces;
}
