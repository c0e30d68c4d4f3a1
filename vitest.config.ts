import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { MPI_ENVIRONMENT } from './test/runtime/backends/mpi/environment.ts';
import { NODE_FLAGS } from './test/support/node.ts';

/** These start programs, and take far longer than their size suggests. One that came last would leave a core idle. */
const LONG = /playground\/(flow|page)|mpi|docs|release|identify|webgpu|validation/;

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isLong = ({ moduleId }: TestSpecification): number =>
      Number(LONG.test(moduleId.split('/test/').at(-1) ?? ''));
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}

export default defineConfig(({ mode }) => ({
  test: {
    // Installing the package takes minutes, so it has a command of its own.
    ...(mode === 'package'
      ? { include: ['test/package/*.test.ts'], testTimeout: 600_000 }
      : { include: ['test/**/*.test.ts'], exclude: ['test/package'], testTimeout: 120_000 }),
    globalSetup: 'test/support/setup.ts',
    // Extra certificates cost every Node a tenth of a second, and only the package's tests use the network.
    env: { ...MPI_ENVIRONMENT, ...(mode !== 'package' && { NODE_EXTRA_CA_CERTS: '' }) },
    execArgv: NODE_FLAGS,
    sequence: { sequencer: LongestFirst },
    // Vitest would leave a core free, which on two cores doubles the time.
    maxWorkers: '100%',
    // Dawn crashes in a worker thread.
    pool: 'forks',
    // Files share their imports and their derivations.
    isolate: false,
    hookTimeout: 120_000,
  },
}));
