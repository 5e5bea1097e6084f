declare module 'xxhashjs/lib/xxhash64.js' {
  /** The seed is an unsigned 64-bit integer in decimal digits. */
  export default function h64(input: ArrayBuffer, seed: string): { toString(radix: number): string };
}
