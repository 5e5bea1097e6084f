import { alter } from './alter.js';
import { withNewColumns } from './columns.js';
import { createFunction } from './create-function.js';
import { createSchema } from './create-schema.js';
import { declare } from './declare.js';
import { deleteRows } from './delete.js';
import { describeFunction } from './describe-function.js';
import { describeSchema } from './describe-schema.js';
import { dropFunction } from './drop-function.js';
import { dropSchema } from './drop-schema.js';
import { dropVariable } from './drop-variable.js';
import { immediateStatement } from './execute-immediate.js';
import { maintain } from './maintain.js';
import { merge } from './merge.js';
import { setVariables } from './set-variables.js';
import { show } from './show.js';
import { update } from './update.js';
import { use } from './use.js';

export const SCRIPT_COMMANDS = {
  createSchema,
  createFunction,
  declare,
  dropSchema,
  dropFunction,
  dropVariable,
  alter,
  update,
  deleteRows,
  merge,
  setVariables,
  use,
  maintain,
  describeFunction,
  describeSchema,
  show,
  immediateStatement,
  withNewColumns,
};

export type ScriptCommands = typeof SCRIPT_COMMANDS;
