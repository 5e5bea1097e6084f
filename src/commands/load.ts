import { loadRecursion } from '../analyzer/query/cte.js';
import { recursiveReader } from '../analyzer/query/recursion.js';
import { loadScriptRules } from '../sql/statement/on-request.js';
import { SCRIPT_RULES } from '../sql/statement/script-rules.js';
import { loadScriptCommands } from './on-request.js';
import { SCRIPT_COMMANDS } from './script-commands.js';

/** Gives a page every command, as Node has from the start. */
export function loadAllCommands(): void {
  loadRecursion(recursiveReader);
  loadScriptRules(SCRIPT_RULES);
  loadScriptCommands(SCRIPT_COMMANDS);
}
