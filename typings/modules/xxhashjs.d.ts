declare module 'xxhashjs/lib/xxhash64.js' {
  /** An `ArrayBuffer` is the one input for which it needs no `Buffer`. The seed is in decimal digits. */
  export default function h64(input: ArrayBuffer, seed: string): { toString(radix: number): string };
}
