/** Settings under which small data takes the paths of large data. Each must leave every answer as it is. */
export const TINY_SPLITS = { 'flintframe.test.splitRows': '64' };
export const ON_WORKERS = { ...TINY_SPLITS, 'flintframe.threads': '4' };
export const ONE_THREAD = { ...TINY_SPLITS, 'flintframe.threads': '1' };
export const SPILLING = { 'flintframe.memory.limit': '1' };

/** No optional rule, no generated code and no thread: what every fast path must agree with. */
export const PLAIN = {
  'spark.sql.optimizer.excludedRules': '*',
  'spark.sql.codegen.factoryMode': 'NO_CODEGEN',
  'flintframe.threads': '1',
};
