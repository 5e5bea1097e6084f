declare module 'crypto-js/core.js' {
  export interface WordArray {
    words: number[];
    sigBytes: number;
  }

  /** Each of the other modules adds its part to this object when it loads. */
  const core: {
    lib: { WordArray: { create(words: number[], sigBytes: number): WordArray } };
  } & Record<'SHA1' | 'SHA224' | 'SHA256', (message: WordArray) => WordArray>;
  export default core;
}

declare module 'crypto-js/*';
