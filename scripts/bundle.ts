/** Bundles the package's JavaScript into dist/. */
import { readdirSync, readFileSync } from 'node:fs';
import { type BuildOptions, build } from 'esbuild';

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const COMMON: BuildOptions = { bundle: true, format: 'esm', target: 'es2023', outdir: 'dist', logLevel: 'warning' };

export async function bundle(): Promise<void> {
  const kernels = readdirSync('generated').filter((file) => file.endsWith('.kernel.ts'));
  await Promise.all([
    build({
      ...COMMON,
      platform: 'node',
      splitting: true,
      entryPoints: {
        index: 'index.ts',
        cli: 'cli/main.ts',
        derive: 'derive/index.ts',
        runtime: 'runtime/index.ts',
        worker: 'runtime/wasm/worker.ts',
      },
      // The part of mathjs that we use loads several times faster bundled than as its thousand files.
      external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== 'mathjs'),
    }),
    build({
      ...COMMON,
      platform: 'browser',
      entryPoints: [
        { in: 'runtime/browser.ts', out: 'browser' },
        ...kernels.map((file) => ({ in: `generated/${file}`, out: `kernels/${file.split('.')[0]}` })),
      ],
    }),
  ]);
}
