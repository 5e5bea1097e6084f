/** Stands in for the real ones in a browser, until a chart is awaited or `flintframe/extras` is imported. */
export const CHARTS = undefined;
