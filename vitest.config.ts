import { defineConfig } from 'vitest/config';
import { MPI_ENVIRONMENT } from './test/runtime/backends/mpi/environment.ts';

export default defineConfig(({ mode }) => ({
  test: {
    // Installing the package takes minutes, so it has a command of its own.
    ...(mode === 'package'
      ? { include: ['test/package/*.test.ts'], testTimeout: 600_000 }
      : { include: ['test/**/*.test.ts'], exclude: ['test/package'], testTimeout: 120_000 }),
    globalSetup: 'test/support/setup.ts',
    env: MPI_ENVIRONMENT,
    // Vitest would leave a core free, which on two cores doubles the time.
    maxWorkers: '100%',
    // Dawn crashes in a worker thread.
    pool: 'forks',
    // Files share their imports and their derivations.
    isolate: false,
    hookTimeout: 120_000,
  },
}));
