/** Measures the speed of a kernel, and of a plain sweep over as much memory, which bounds any plain stepping. */
import { readAsset } from '#assets';
import type { Kernel, Precision } from '../../../../common/kernel.ts';
import { REALS, UnavailableError } from '../../../../runtime/backends/backend.ts';
import { allocateLines, loadNumerics } from '../../../../runtime/backends/c/backend.ts';
import { preferHugePages } from '../../../../runtime/backends/c/pages.ts';
import { product, roundUp } from '../../../../runtime/grid/box.ts';
import { LINE_BYTES } from '../../../../runtime/grid/layout.ts';
import type { Flow } from '../../../../runtime/simulation/flow.ts';
import type { Simulation } from '../../../../runtime/simulation/simulation.ts';

/** In million cell updates a second, over the timed rounds. */
export interface Speed {
  readonly mlups: number;
  readonly slowest: number;
  readonly fastest: number;
}

export interface Sweep extends Speed {
  readonly threads: number;
  /** Read and written together. */
  readonly gigabytesPerSecond: number;
}

const ROUNDS = 5;
const ROUND_SECONDS = 0.4;

/** A cube of moving fluid, with a force if the kernel takes one. */
export function benchmarkFlow(kernel: Kernel, cells: number, walls: boolean): Flow {
  const size = kernel.velocities[0].map(() => cells);
  const faces = size.flatMap((_, axis) => ['-', '+'].map((side) => ['xyz'[axis] + side, { type: 'wall' }]));
  return {
    size,
    omega: 1.6,
    force: kernel.takesForce ? size.map((_, axis) => 1e-8 * (axis + 1)) : undefined,
    boundaries: walls ? Object.fromEntries(faces) : undefined,
    initial: { velocity: size.map((_, axis) => 0.01 / (axis + 1)) },
  };
}

/** Warms up until it knows how many steps fill a round, and gives the median round. */
async function measure(cells: number, stride: number, advance: (steps: number) => unknown): Promise<Speed> {
  const time = async (steps: number): Promise<number> => {
    const start = performance.now();
    await advance(steps);
    return (performance.now() - start) / 1000;
  };
  // Even and odd steps differ, so a round has as many of each.
  let steps = stride * (1 + (stride % 2));
  while ((await time(steps)) < ROUND_SECONDS / 2) steps *= 2;
  const speeds: number[] = [];
  while (speeds.length < ROUNDS) speeds.push((cells * steps) / (await time(steps)) / 1e6);
  speeds.sort((a, b) => a - b);
  return { mlups: speeds[(ROUNDS - 1) / 2], slowest: speeds[0], fastest: speeds[ROUNDS - 1] };
}

export function measureSimulation(simulation: Simulation): Promise<Speed> {
  return measure(product(simulation.size), simulation.depth, (steps) => simulation.advance(steps));
}

interface Sweeper {
  readonly threads: number;
  sweep(repeats: number): void;
}

async function nativeSweeper(arrays: number, lines: number, precision: Precision, threads: number): Promise<Sweeper> {
  const shape = `typedef ${precision === 'f64' ? 'double' : 'float'} real;\n#define ARRAYS ${arrays}\n`;
  const library = await loadNumerics(shape + readAsset('apps/cli/commands/bench/sweep.c'), precision, threads);
  const bytes = arrays * lines * LINE_BYTES;
  const { buffer, offset } = allocateLines(await import('koffi'), bytes);
  const start = new Uint8Array(buffer, offset, LINE_BYTES);
  await preferHugePages(buffer);
  const sweep = library.func('void momentforge_sweep(void *, int64_t, int, int)');
  return { threads, sweep: (repeats) => sweep(start, lines, threads, repeats) };
}

/** Without a compiler, the nearest thing is to move each array along by a line, on one thread. */
function portableSweeper(arrays: number, lines: number): Sweeper {
  const memory = Array.from({ length: arrays }, () => new Float64Array((lines * LINE_BYTES) / 8).fill(1));
  return {
    threads: 1,
    sweep(repeats) {
      for (let i = 0; i < repeats * arrays; i++) memory[i % arrays].copyWithin(0, LINE_BYTES / 8);
    },
  };
}

export async function measureSweep({ kernel, size, precision, threads }: Simulation): Promise<Sweep> {
  const arrays = kernel.velocities.length;
  const realBytes = REALS[precision].BYTES_PER_ELEMENT;
  // An odd length spreads the arrays over the sets of a cache.
  const lines = roundUp(Math.ceil((product(size) * realBytes) / LINE_BYTES), 2) + 1;
  const sweeper = await nativeSweeper(arrays, lines, precision, threads).catch((error) => {
    if (error instanceof UnavailableError) return portableSweeper(arrays, lines);
    throw error;
  });
  const speed = await measure(product(size), 1, sweeper.sweep);
  return { ...speed, threads: sweeper.threads, gigabytesPerSecond: (speed.mlups * 2 * arrays * realBytes) / 1000 };
}
