import { readFileSync, writeFileSync } from 'node:fs';
import loadWabt from 'wabt';

/** Assembles the WebAssembly kernels into a module of plain numbers, which any bundler can take. */
export async function assembleKernels() {
  const source = 'src/io/codecs/kernels.wat';
  const module = (await loadWabt()).parseWat(source, readFileSync(source, 'utf8'));
  module.validate();
  const bytes = module.toBinary({}).buffer.join(',');
  writeFileSync('dist/io/codecs/kernel-bytes.js', `export const KERNEL_BYTES = new Uint8Array([${bytes}]);\n`);
}
