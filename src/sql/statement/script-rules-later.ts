/** Stands in for the real ones in a browser, until `sqlAsync` is called or `flintframe/extras` is imported. */
export const SCRIPT_RULES = undefined;
