/** Stands in for the real one in a browser, until `flintframe/extras` is imported. */
export const joinedAsOf = undefined;
