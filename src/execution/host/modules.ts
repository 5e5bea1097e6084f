import { createRequire } from 'node:module';

// Node's own modules, loaded when first used, since a small query needs none of them and start-up should not pay.

function lazily<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return () => {
    loaded ??= (process.getBuiltinModule?.(name) ?? createRequire(process.execPath)(name)) as Module;
    return loaded;
  };
}

export const fs = lazily<typeof import('node:fs')>('node:fs');
export const os = lazily<typeof import('node:os')>('node:os');
export const v8 = lazily<typeof import('node:v8')>('node:v8');
export const workers = lazily<typeof import('node:worker_threads')>('node:worker_threads');
