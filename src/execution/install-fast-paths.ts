import { dictionaries } from '../columns/concat-texts.js';
import { unifiedTexts } from '../columns/unify-texts.js';
import * as allCosts from '../optimizer/all-costs.js';
import { costs } from '../optimizer/costs.js';
import * as all from './all-fast-paths.js';
import { fast } from './fast-paths.js';

export function installFastPaths(): void {
  if (fast.generatedLoop) return;
  Object.assign(fast, all);
  Object.assign(costs, allCosts);
  dictionaries.merge = unifiedTexts;
}
