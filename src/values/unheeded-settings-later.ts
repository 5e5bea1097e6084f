import type * as real from './unheeded-settings.js';

/** A page loads the list of settings when it first has one to check, so its warning comes a moment later. */
export const warnIfUnheeded: typeof real.warnIfUnheeded = (...given) => {
  // No answer depends on a warning, so a list that cannot be fetched is no error.
  import('./unheeded-settings.js').then(loaded => loaded.warnIfUnheeded(...given)).catch(() => {});
};
