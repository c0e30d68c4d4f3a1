import { defineConfig } from 'vitest/config';
import { MPI_ENVIRONMENT } from './test/runtime/backends/mpi/environment.ts';

export default defineConfig(({ mode }) => ({
  test: {
    // Installing the package takes minutes, so it has a command of its own.
    ...(mode === 'package'
      ? { include: ['test/package/*.test.ts'], testTimeout: 600_000 }
      : { include: ['test/**/*.test.ts'], exclude: ['test/package'], testTimeout: 120_000 }),
    globalSetup: 'test/support/setup.ts',
    // Extra certificates cost every Node a tenth of a second, and only the package's tests use the network.
    env: { ...MPI_ENVIRONMENT, ...(mode !== 'package' && { NODE_EXTRA_CA_CERTS: '' }) },
    // A derivation makes much garbage that dies young.
    execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64'],
    // Vitest would leave a core free, which on two cores doubles the time.
    maxWorkers: '100%',
    // Dawn crashes in a worker thread.
    pool: 'forks',
    // Files share their imports and their derivations.
    isolate: false,
    hookTimeout: 120_000,
  },
}));
