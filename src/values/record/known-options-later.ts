import type * as real from './known-options.js';

/** A page loads the list of options when it first has one to check, so its warning comes a moment later. */
export const checkFunctionOptions: typeof real.checkFunctionOptions = (...given) => {
  // No answer depends on a warning, so a list that cannot be fetched is no error.
  import('./known-options.js').then(loaded => loaded.checkFunctionOptions(...given)).catch(() => {});
};
