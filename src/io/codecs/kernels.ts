import { KERNEL_BYTES } from './kernel-bytes.js';

/** The functions of `kernels.wat`, which says what each takes. */
interface Exports {
  readonly memory: WebAssembly.Memory;
  unsnappy(at: number, inEnd: number, start: number, end: number): number;
  snappy(start: number, end: number, out: number): number;
  mixStripes(at: number, end: number): void;
}

export interface Kernels extends Exports {
  /** The memory, which the next call for kernels may overwrite or replace. */
  readonly heap: Uint8Array;
}

/** Where input starts. The memory below is the kernels' own. */
export const INPUT = 2 ** 15;
/** The kernels may touch so many bytes past the end of their input and their output. */
export const SPARE = 128;
/** Memory never shrinks, so more than this is given up when it is no longer needed. */
const MAX_KEPT = 2 ** 26;
const PAGE = 2 ** 16;

let module: WebAssembly.Module | null | undefined;
let current: Kernels | undefined;

/** A Content Security Policy may forbid WebAssembly, and an old browser lacks its wide moves. */
function compiled(): WebAssembly.Module | null {
  try {
    return new WebAssembly.Module(KERNEL_BYTES);
  } catch {
    return null;
  }
}

/** The kernels, with room for so many bytes from `INPUT` on. Without WebAssembly there are none. */
export function kernelsFor(bytes: number): Kernels | undefined {
  if (module === undefined) module = compiled();
  const needed = INPUT + bytes + 2 * SPARE;
  if (module === null || needed >= 2 ** 31) return undefined;
  if (current && current.heap.length > MAX_KEPT && needed < MAX_KEPT) current = undefined;
  if (current && current.heap.length >= needed) return current;
  try {
    const exports = current ?? (new WebAssembly.Instance(module).exports as unknown as Exports);
    const { memory } = exports;
    memory.grow(Math.max(Math.ceil((needed * 1.25 - memory.buffer.byteLength) / PAGE), 0));
    current = { ...exports, heap: new Uint8Array(memory.buffer) };
    return current;
  } catch {
    // The process has too little address space, as under `ulimit -v`.
    return undefined;
  }
}
