/** A guess that could be wrong, or an option that has no effect. */
export interface Warning {
  /** What happened, and the way out. */
  readonly message: string;
  /** The name of the option or the setting that settles it. */
  readonly option: string;
}

export type WarningListener = (warning: Warning) => void;

/** A server that reads ever new files must not keep all their warnings. */
const MAX_REMEMBERED = 1000;
const told = new Set<string>();

/** Gives a warning to its listener. With none, it goes once to the process's warnings, or to a browser's console. */
export function warn(warning: Warning, listener?: WarningListener): void {
  if (listener) {
    listener(warning);
    return;
  }
  if (told.has(warning.message)) return;
  if (told.size >= MAX_REMEMBERED) told.clear();
  told.add(warning.message);
  if (typeof globalThis.process?.emitWarning === 'function') process.emitWarning(warning.message, 'FlintframeWarning');
  else console.warn(`Flintframe: ${warning.message}`);
}
