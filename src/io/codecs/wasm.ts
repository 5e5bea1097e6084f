/** A WebAssembly module's functions, with its memory. */
export type Running<Exports> = Exports & { readonly heap: Uint8Array<ArrayBuffer> };

const PAGE = 2 ** 16;
/** Memory is not touched until it is used, so it costs nothing to start with this much. */
const LEAST_BYTES = 2 ** 23;
/** More than this is given up when it is no longer needed. */
const MAX_KEPT = 2 ** 26;

/**
 * Gives a function that gives the module's functions with so many bytes of memory, or nothing where WebAssembly is
 * forbidden or lacks its wide moves. More room means a new memory, and the old one stays as it is: growing one would
 * detach its buffer, after which V8 checks for that at each use of every typed array in the process.
 */
export function runnerOf<Exports>(code: Uint8Array<ArrayBuffer>): (bytes: number) => Running<Exports> | undefined {
  let module: WebAssembly.Module | null | undefined;
  let current: Running<Exports> | undefined;
  return bytes => {
    const size = current?.heap.length ?? 0;
    if (size >= bytes && (size <= MAX_KEPT || bytes > MAX_KEPT / 2)) return current;
    if (module === null || !(bytes < 2 ** 30)) return undefined;
    try {
      module ??= new WebAssembly.Module(code);
      const memory = new WebAssembly.Memory({ initial: Math.ceil(Math.max(bytes * 1.5, LEAST_BYTES) / PAGE) });
      const { exports } = new WebAssembly.Instance(module, { host: { memory } });
      current = { ...(exports as Exports), heap: new Uint8Array(memory.buffer) };
      return current;
    } catch {
      // A process may also have too little address space, as under `ulimit -v`.
      module = null;
      return undefined;
    }
  };
}
