/** Stands in for the real ones in a browser, until `flintframe/codecs` is imported. */
export const CODECS = undefined;
