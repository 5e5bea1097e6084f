import type { Maintain, Use } from '../../syntax/statement.js';
import type { Cursor } from '../cursor.js';
import { tableName } from '../query/relation.js';
import { alter, commentOn } from './alter.js';
import { deletion, merge, update } from './changes.js';
import { nameOrString, SCHEMA_WORDS, takeBeforeName } from './parts.js';
import { routine } from './routine.js';
import { declare, executeImmediate, setVariables } from './variables.js';

function use(cursor: Cursor): Use {
  const word = takeBeforeName(cursor, 'CATALOG', ...SCHEMA_WORDS);
  return {
    kind: 'use',
    what: word === 'CATALOG' ? 'anyCatalog' : word ? 'schema' : undefined,
    target: nameOrString(cursor),
  };
}

/** The commands that look after files and statistics. What follows the table's name only tunes them. */
function maintenance(cursor: Cursor): Maintain {
  cursor.take('MSCK');
  const word = cursor.expectAny('REFRESH', 'OPTIMIZE', 'REPAIR', 'ANALYZE', 'VACUUM');
  const namesNoTable = cursor.peek().kind === 'string' || takeBeforeName(cursor, 'FUNCTION', 'TABLES');
  takeBeforeName(cursor, 'TABLE');
  const target = namesNoTable ? undefined : tableName(cursor);
  cursor.skipRest();
  return { kind: 'maintain', action: word === 'ANALYZE' || word === 'VACUUM' ? 'CHECK' : word, target };
}

export const SCRIPT_RULES = {
  alter,
  commentOn,
  declare,
  deletion,
  executeImmediate,
  maintenance,
  merge,
  routine,
  setVariables,
  update,
  use,
};

export type ScriptRules = typeof SCRIPT_RULES;
