import { SCRIPT_COMMANDS } from '#script-commands';
import { needsExtras } from '../errors/index.js';
import type { ScriptCommands } from './script-commands.js';

// Node always has every command. A page starts with those for views, tables, INSERT and settings, to stay small.

let commands: ScriptCommands | undefined = SCRIPT_COMMANDS;

export function loadScriptCommands(loaded: ScriptCommands): void {
  commands = loaded;
}

export function scriptCommands(): ScriptCommands {
  if (commands) return commands;
  throw needsExtras('this command', 'spark.sqlAsync(text)');
}
