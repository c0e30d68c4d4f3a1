/** Bundles the package's JavaScript into dist/, and writes the other files that the package has and the tree has not. */
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { type BuildOptions, build } from 'esbuild';
import { writeSchemas } from './schemas.ts';

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Every command needs these, and they load several times faster bundled than as their many files. */
const BUNDLED = ['mathjs', 'zod'];

const COMMON: BuildOptions = { bundle: true, format: 'esm', target: 'es2023', outdir: 'dist', logLevel: 'warning' };

export async function bundle(): Promise<void> {
  const kernels = readdirSync('generated').filter((file) => file.endsWith('.kernel.ts'));
  writeSchemas('schemas');
  // Released packages have the paper's formulas at this path.
  cpSync('derive/tools/audit/paper', 'paper', { recursive: true });
  await Promise.all([
    build({
      ...COMMON,
      platform: 'node',
      splitting: true,
      entryPoints: {
        index: 'index.ts',
        cli: 'apps/cli/main.ts',
        derive: 'derive/index.ts',
        runtime: 'runtime/index.ts',
        worker: 'runtime/backends/wasm/worker.ts',
      },
      external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name)),
    }),
    build({
      ...COMMON,
      platform: 'browser',
      entryPoints: [
        { in: 'runtime/browser.ts', out: 'browser' },
        { in: 'runtime/browser-threads.ts', out: 'browser-threads' },
        { in: 'runtime/backends/wasm/web-worker.ts', out: 'web-worker' },
        ...kernels.map((file) => ({ in: `generated/${file}`, out: `kernels/${file.split('.')[0]}` })),
      ],
    }),
  ]);
}
