/** Stands in for the real one in a browser, until `sqlAsync` is called or `flintframe/extras` is imported. */
export const recursiveReader = undefined;
