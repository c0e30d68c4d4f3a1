import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { MPI_ENVIRONMENT } from './test/runtime/backends/mpi/environment.ts';
import { NODE_FLAGS } from './test/support/node.ts';

const SUITES: Record<string, object> = {
  test: { include: ['test/**/*.test.ts'], exclude: ['test/package', '**/*.long.test.ts'], testTimeout: 120_000 },
  // The largest lattices and grids, and searches that leave nothing out.
  long: { include: ['test/**/*.long.test.ts'], testTimeout: 300_000 },
  // It installs the package from the registry.
  package: { include: ['test/package/*.test.ts'], testTimeout: 600_000 },
};

/**
 * These start programs, and take far longer than their size suggests, so that one that came last would leave a core
 * idle. The two of the playground lie apart, as the second would wait for the first to build the site.
 */
const SLOW = [
  'playground/scenes',
  'mpi-faults',
  'playground/flow',
  'playground/page',
  'docs/',
  'release/',
  'mpi/fields',
];

class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number =>
      [...SLOW, ''].findIndex((part) => moduleId.split('/test/').at(-1)?.includes(part));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig(({ mode }) => ({
  test: {
    ...(SUITES[mode] ?? SUITES.test),
    globalSetup: 'test/support/setup.ts',
    // Extra certificates cost every Node a tenth of a second, and only the package's tests use the network.
    env: { ...MPI_ENVIRONMENT, ...(mode !== 'package' && { NODE_EXTRA_CA_CERTS: '' }) },
    execArgv: NODE_FLAGS,
    sequence: { sequencer: SlowestFirst },
    // Vitest would leave a core free, which on two cores doubles the time.
    maxWorkers: '100%',
    // Dawn crashes in a worker thread.
    pool: 'forks',
    // Files share their imports and their derivations.
    isolate: false,
    hookTimeout: 120_000,
  },
}));
