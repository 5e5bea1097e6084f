/** Stands in for the real one in a browser, until an awaited action meets an async function. */
export const liftCalls = undefined;
