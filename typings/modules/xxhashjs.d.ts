declare module 'xxhashjs' {
  const xxhashjs: {
    /** The seed is an unsigned 64-bit integer in decimal digits. */
    h64(input: ArrayBuffer, seed: string): { toString(radix: number): string };
  };
  export default xxhashjs;
}
