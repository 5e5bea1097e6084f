export { commonConditions } from './common-conditions.js';
export { estimatedDistinct, estimatedGroups, estimatedRows } from './estimates.js';
export { inferredAcross } from './infer-across.js';
export { joinTreeOf } from './join-order.js';
export { limitRanks } from './limit-ranks.js';
export { shareRepeats } from './share-repeats.js';
export { aggregateBeforeJoins, rollUpFromFinest } from './split-aggregates.js';
export const areKnown: boolean = true;
