import { SCRIPT_RULES } from '#script-rules';
import { onRequest } from '../../errors/on-request.js';
import type { ScriptRules } from './script-rules.js';

/** The grammar of the commands that a page loads on request. */
export const [scriptRules, loadScriptRules] = onRequest<ScriptRules>(SCRIPT_RULES);
