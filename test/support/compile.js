import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The package names of the newest compiler and of the oldest that is supported. */
export const COMPILERS = ['typescript', 'typescript-5.9'];

/** Checks a project against the built declarations. */
export function checkProject(compiler, folder) {
  const args = [join(ROOT, 'node_modules', compiler, 'bin/tsc'), '-p', folder, '--extendedDiagnostics'];
  return new Promise(resolve => {
    execFile(process.execPath, args, { cwd: folder }, (_, output) => {
      const errors = output.split('\n').filter(line => line.includes('error TS'));
      resolve({ errors, instantiations: Number(/Instantiations:\s+(\d+)/.exec(output)[1]) });
    });
  });
}

/** Calls `use` with a project of one file, `main.ts`. It lies inside the package, so that it can import it by name. */
export async function withProject(source, use, compilerOptions = {}) {
  mkdirSync(join(ROOT, 'typings/generated'), { recursive: true });
  const folder = mkdtempSync(join(ROOT, 'typings/generated/project-'));
  try {
    writeFileSync(join(folder, 'main.ts'), source);
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ extends: '../../tsconfig.json', include: ['.'], compilerOptions }),
    );
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const checkSource = (compiler, source, compilerOptions) =>
  withProject(source, folder => checkProject(compiler, folder), compilerOptions);
