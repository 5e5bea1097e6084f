import { KERNEL_BYTES } from './kernel-bytes.js';
import { type Running, runnerOf } from './wasm.js';

/** The functions of `kernels.wat`, which says what each takes. */
interface Kernels {
  unsnappy(at: number, inEnd: number, start: number, end: number): number;
  snappy(start: number, end: number, out: number): number;
  mixStripes(at: number, end: number): void;
}

/** Where input starts. The memory below is the kernels' own. */
export const INPUT = 2 ** 15;
/** The kernels may touch so many bytes past the end of their input and their output. */
export const SPARE = 128;

const runner = runnerOf<Kernels>(KERNEL_BYTES);

/** The kernels, with room for so many bytes from `INPUT` on. Without WebAssembly there are none. */
export const kernelsFor = (bytes: number): Running<Kernels> | undefined => runner(INPUT + bytes + 2 * SPARE);
