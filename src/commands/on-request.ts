import { SCRIPT_COMMANDS } from '#script-commands';
import { onRequest } from '../errors/on-request.js';
import type { ScriptCommands } from './script-commands.js';

/** To stay small, a page starts with only the commands for views, tables, INSERT, caching and settings. */
export const [scriptCommands, loadScriptCommands] = onRequest<ScriptCommands>(SCRIPT_COMMANDS);
