/** `kernels.wat` in WebAssembly's binary form. The build writes this module. */
export const KERNEL_BYTES: Uint8Array<ArrayBuffer>;
