/** `npm run step [speed [NX,NY,NZ] | f16]`: measures the generated C step, for the tables of docs/whole-step.md. */
import * as koffi from 'koffi';
import { range } from '../common/collections.ts';
import { emit } from '../derive/codegen/files.ts';
import { deriveKernel } from '../derive/codegen/kernel.ts';
import { builtinScheme } from '../derive/frontend/builtin.ts';
import { allocateLines, loadNumerics } from '../runtime/backends/c/backend.ts';
import { preferHugePages } from '../runtime/backends/c/pages.ts';
import { createSimulation } from '../runtime/index.ts';

interface Box {
  readonly size: readonly number[];
  readonly force: readonly number[];
  readonly omega: number;
  /** The byte of a cell. Those above 1 move along x at `lid`. */
  kind(x: number, y: number): number;
  readonly lid?: number;
}

/** A box at rest, on the AA pattern in f32 and one thread. It takes steps in pairs. */
async function open(name: string, { size, force, omega, kind, lid }: Box, storage?: 'f16') {
  const scheme = builtinScheme(name);
  const [source] = (await emit(scheme, 'c', { stream: 'aa', storage, departures: true, only: 'step' })).values();
  const library = await loadNumerics(source as string, 'f32', 1);
  const volume = size.reduce((all, side) => all * side);
  const { buffer, offset } = allocateLines(koffi, scheme.velocities.length * volume * (storage ? 2 : 4));
  await preferHugePages(buffer);
  const cells = new Uint8Array(volume).map((_, n) => kind(n % size[0], Math.floor(n / size[0]) % size[1]));
  const state = new Float32Array((size.length + 1) * volume).fill(1, 0, volume);
  state.set(
    Float32Array.from(cells, (own) => (own > 1 ? (lid ?? 0) : 0)),
    volume,
  );
  const given = [cells, Int32Array.from(size), Float32Array.from(force), omega];
  const [start, step, read] = ['start', 'step_with', 'read_state'].map((own) => {
    const call = library.func(`void ${name}_${own}(void *, int, void *, void *, void *, float, void *)`);
    return (odd: number, table: Float32Array | null) => call(new Uint8Array(buffer, offset), odd, ...given, table);
  });
  start(0, state);
  return {
    advance(steps: number): void {
      for (let count = 0; count < steps; count++) step(count % 2, lid ? state : null);
    },
    /** The velocity along x in each fluid cell. */
    velocities(): number[] {
      read(0, state);
      return [...state.subarray(volume, 2 * volume).filter((_, n) => cells[n] === 0)];
    },
  };
}

/** They take turns, and each gives its median. */
async function speed(size: readonly number[]): Promise<void> {
  const volume = size[0] * size[1] * size[2];
  const flow = { size, force: [1e-6, 0, 0], omega: 1.8 };
  const runtime = await createSimulation(deriveKernel(builtinScheme('d3q27')), flow, {
    backend: 'c',
    precision: 'f32',
    threads: 1,
    depth: 1,
  });
  const contenders = Object.entries({
    'the runtime at depth 1': runtime,
    'the step': await open('d3q27', { ...flow, kind: () => 0 }),
    'the step in f16': await open('d3q27', { ...flow, kind: () => 0 }, 'f16'),
    'the step, with walls across x and y': await open('d3q27', { ...flow, kind: (x, y) => Number(x * y === 0) }),
  });
  const steps = 2 * Math.ceil(1e7 / volume);
  const rounds = contenders.map((): number[] => []);
  for (const _ of range(7)) {
    for (const [index, [, contender]] of contenders.entries()) {
      const before = process.cpuUsage();
      await contender.advance(steps);
      const { user, system } = process.cpuUsage(before);
      rounds[index].push((steps * volume) / (user + system));
    }
  }
  const medians = rounds.map((speeds) => speeds.sort((a, b) => a - b)[3]);
  for (const [index, [label]] of contenders.entries())
    console.log(`| ${label} | ${medians[index].toFixed(0)} | ${(medians[index] / medians[0]).toFixed(2)} |`);
  runtime.dispose();
}

/** The largest difference that 16 bits make to the velocity, over the largest velocity. */
async function halfPrecision(): Promise<void> {
  const omegaFor = (viscosity: number): number => 1 / (3 * viscosity + 0.5);
  const cavity = (side: number, reynolds: number, steps: number): [string, Box, number] => [
    `Cavity of ${side}² at Re ${reynolds}`,
    {
      size: [side + 1, side + 2],
      force: [0, 0],
      omega: omegaFor((0.1 * side) / reynolds),
      kind: (x, y) => (y === side + 1 ? 2 : Number(x * y === 0)),
      lid: 0.1,
    },
    steps,
  ];
  const channel = (width: number, viscosity: number, peak: number): [string, Box, number] => [
    `Channel ${width} wide, ν = ${viscosity}, peak speed ${peak}`,
    {
      size: [16, width + 1],
      force: [(8 * viscosity * peak) / width ** 2, 0],
      omega: omegaFor(viscosity),
      kind: (_, y) => Number(y === 0),
    },
    2 * Math.ceil((0.5 * width ** 2) / viscosity),
  ];
  const flows = [
    cavity(63, 100, 20_000),
    cavity(63, 1000, 60_000),
    channel(16, 0.1, 0.05),
    channel(32, 0.1, 0.05),
    channel(32, 0.1, 0.0005),
    channel(64, 0.1, 0.05),
    channel(64, 0.02, 0.05),
  ];
  for (const [label, box, steps] of flows) {
    const results: number[][] = [];
    for (const storage of [undefined, 'f16'] as const) {
      const grid = await open('d2q9', box, storage);
      grid.advance(steps);
      results.push(grid.velocities());
    }
    const [single, half] = results;
    const error = Math.max(...single.map((value, n) => Math.abs(value - half[n]))) / Math.max(...single);
    console.log(`| ${label} | ${(100 * error).toPrecision(2)}% |`);
  }
}

process.env.OMP_NUM_THREADS = '1';
const [wanted, size = '128,128,128'] = process.argv.slice(2);
if (wanted !== 'f16') await speed(size.split(',').map(Number));
if (wanted !== 'speed') await halfPrecision();
