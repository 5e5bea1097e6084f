/** Work on a file gives the event loop a turn after about so long. */
const SLICE_MILLIS = 12;

/** Gives the function to await between steps of bounded work. */
export function pacer(): () => Promise<void> {
  let due = performance.now() + SLICE_MILLIS;
  return async () => {
    if (performance.now() < due) return;
    await new Promise(resolve => (globalThis.setImmediate ?? setTimeout)(resolve));
    due = performance.now() + SLICE_MILLIS;
  };
}
