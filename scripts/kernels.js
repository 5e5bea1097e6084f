import { readFileSync, writeFileSync } from 'node:fs';
import loadWabt from 'wabt';

const FOLDERS = ['io/codecs', 'io/parquet/decode'];

/** Assembles each `kernels.wat` into a module of plain numbers, which any bundler can take. */
export async function assembleKernels() {
  const wabt = await loadWabt();
  for (const folder of FOLDERS) {
    const source = `src/${folder}/kernels.wat`;
    const module = wabt.parseWat(source, readFileSync(source, 'utf8'));
    module.validate();
    const bytes = module.toBinary({}).buffer.join(',');
    writeFileSync(`dist/${folder}/kernel-bytes.js`, `export const KERNEL_BYTES = new Uint8Array([${bytes}]);\n`);
  }
}
