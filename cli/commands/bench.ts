/** `momentforge bench`: throughput beside the memory sweep. */
import type { Command } from 'commander';
import {
  addBackendOptions,
  addThreadOptions,
  type BackendOptions,
  describeBackend,
  parseCount,
} from '../backend-options.ts';
import { addSchemeOptions, loadScheme, SCHEME_HELP, type SchemeOptions } from '../scheme-options.ts';

interface BenchFlags extends BackendOptions, SchemeOptions {
  readonly scheme: string;
  readonly size?: number;
  readonly walls?: boolean;
  readonly json?: boolean;
}

/** About two million cells. */
const DEFAULT_CELLS = 128 ** 3;

const EXAMPLES = `
Examples:
  momentforge bench --backend wasm --precision f32 --threads 2
  momentforge bench --scheme d3q19 --size 256 --walls --json`;

async function bench(flags: BenchFlags): Promise<void> {
  const { deriveKernel } = await import('../../derive/kernel.ts');
  const { createSimulation } = await import('../../runtime/index.ts');
  const { benchmarkFlow, measureSimulation, measureSweep } = await import('../../runtime/bench.ts');
  const kernel = deriveKernel(await loadScheme(flags.scheme, flags));
  const { size = Math.round(DEFAULT_CELLS ** (1 / kernel.velocities[0].length)), walls = false } = flags;
  const simulation = await createSimulation(kernel, benchmarkFlow(kernel, size, walls), flags);
  console.error(
    `${kernel.name}, ${simulation.size.join(' × ')}, ${walls ? 'closed' : 'periodic'}: ${describeBackend(simulation)}`,
  );
  const speed = await measureSimulation(simulation).finally(() => simulation.dispose());
  const sweep = await measureSweep(simulation);
  const fraction = speed.mlups / sweep.mlups;
  if (flags.json) {
    const { backend, precision, threads, depth } = simulation;
    console.log(
      JSON.stringify({
        scheme: kernel.name,
        backend,
        precision,
        size,
        walls,
        threads,
        depth,
        ...speed,
        sweep,
        fraction,
      }),
    );
    return;
  }
  const figures = ({ mlups, slowest, fastest }: typeof speed): string =>
    `${mlups.toFixed(1).padStart(7)} MLUPS (${slowest.toFixed(1)} to ${fastest.toFixed(1)})`;
  const where = `on ${sweep.threads} CPU thread${sweep.threads === 1 ? '' : 's'}`;
  console.log(`kernel       ${figures(speed)}, at depth ${simulation.depth}`);
  console.log(`memory sweep ${figures(sweep)}, ${sweep.gigabytesPerSecond.toFixed(1)} GB/s ${where}`);
  console.log(`fraction     ${fraction.toFixed(2).padStart(7)}`);
}

export function register(program: Command): void {
  const command = program
    .command('bench')
    .description('measure throughput beside a plain sweep over memory')
    .option('--scheme <scheme>', SCHEME_HELP, 'd3q27')
    .option('--size <n>', 'cells along each axis (default: 128 in three dimensions)', parseCount)
    .option('--walls', 'a closed box instead of a periodic one');
  addSchemeOptions(addThreadOptions(addBackendOptions(command)))
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(bench);
}
