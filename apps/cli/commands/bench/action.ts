/** The work of `bench`. */
import { deriveKernel } from '../../../../derive/kernel.ts';
import { createSimulation } from '../../../../runtime/index.ts';
import { type BackendOptions, describeBackend } from '../../backend-options.ts';
import { loadScheme, type SchemeOptions } from '../../scheme-options.ts';
import { benchmarkFlow, measureSimulation, measureSweep } from './measure.ts';

export interface BenchFlags extends BackendOptions, SchemeOptions {
  readonly scheme: string;
  readonly size?: number;
  readonly walls?: boolean;
  readonly json?: boolean;
}

/** About two million cells. */
const DEFAULT_CELLS = 128 ** 3;

export async function bench(flags: BenchFlags): Promise<void> {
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
