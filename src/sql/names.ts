import { AnalysisError } from '../errors/index.js';
import { type Cursor, keywords } from './cursor.js';
import type { Token } from './lexer.js';

export const isName = ({ kind }: Token): boolean => kind === 'word' || kind === 'quoted';

/** Spark reserves no word, so any may be a name. */
export function identifier(cursor: Cursor): string {
  const token = cursor.peek();
  if (!isName(token)) throw cursor.unexpected('a name');
  if (token.kind === 'word' && /\W/.test(token.text)) throw needsBackticks(cursor, token.text);
  return cursor.next().text;
}

/** A name in a place where no subtraction can stand, so that a hyphen after it must be a slip. */
export function declaredName(cursor: Cursor): string {
  const name = identifier(cursor);
  if (cursor.at('-') && isName(cursor.peek(1))) throw needsBackticks(cursor, `${name}-${cursor.peek(1).text}`);
  return name;
}

function needsBackticks(cursor: Cursor, name: string): Error {
  return cursor.error('INVALID_IDENTIFIER', `Put the name ${name} in backticks: it is not a plain ASCII word.`);
}

export const dottedName = (cursor: Cursor): string[] => cursor.list(declaredName, '.');

export const nameList = (cursor: Cursor): string[] => cursor.parenthesizedList(declaredName);

const JOIN_WORDS = keywords(
  'ANTI CROSS EXCEPT FULL INNER INTERSECT JOIN LATERAL LEFT MINUS NATURAL ON RIGHT SEMI UNION USING',
);
const CLAUSE_WORDS = keywords(`
  FROM WHERE GROUP HAVING WINDOW ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET UNION EXCEPT MINUS INTERSECT LATERAL
  PIVOT UNPIVOT TABLESAMPLE SELECT FOR QUALIFY INSERT`);

/** Whether the token so many ahead ends an item of a list. */
export function endsItem(cursor: Cursor, ahead: number): boolean {
  const { kind, key } = cursor.peek(ahead);
  return kind === 'end' || key === ',' || key === ')' || key === '|>';
}

/** Whether a name that has no AS before it comes next. A clause's first word is one when no clause follows. */
export function atBareAlias(cursor: Cursor): boolean {
  if (!isName(cursor.peek())) return false;
  return !CLAUSE_WORDS.has(cursor.key()) || endsItem(cursor, 1) || (cursor.key(1) === 'FROM' && !endsItem(cursor, 2));
}

/** Whether the token so many ahead ends a table in FROM. */
export function endsTable(cursor: Cursor, ahead: number): boolean {
  return endsItem(cursor, ahead) || CLAUSE_WORDS.has(cursor.key(ahead)) || JOIN_WORDS.has(cursor.key(ahead));
}

export interface TableAlias {
  readonly name: string;
  readonly columns?: readonly string[];
}

export function tableAlias(cursor: Cursor): TableAlias | undefined {
  const introduced = cursor.key(1) !== '(' && cursor.take('AS');
  if (!introduced && (JOIN_WORDS.has(cursor.key()) || !atBareAlias(cursor))) return undefined;
  if (JOIN_WORDS.has(cursor.key())) throw cursor.unexpected('an alias');
  return { name: identifier(cursor), columns: cursor.at('(') ? nameList(cursor) : undefined };
}

const NAME_PART = /`((?:[^`]|``)*)`|[^.`]+/y;

/** Splits a column's name at its dots, as `col` reads it. A part in backticks may hold anything. */
export function parseName(text: string): string[] {
  if (!text.includes('.') && !text.includes('`')) return [text];
  const parts: string[] = [];
  for (let at = 0; ; at = NAME_PART.lastIndex + 1) {
    NAME_PART.lastIndex = at;
    const match = NAME_PART.exec(text);
    if (!match) break;
    parts.push(match[1]?.replaceAll('``', '`') ?? match[0]);
    if (NAME_PART.lastIndex === text.length) return parts;
    if (text[NAME_PART.lastIndex] !== '.') break;
  }
  throw new AnalysisError(
    'INVALID_ATTRIBUTE_NAME_SYNTAX',
    `${text} is not a column name. Put a part that holds a dot in backticks, and double any backtick inside it.`,
  );
}
