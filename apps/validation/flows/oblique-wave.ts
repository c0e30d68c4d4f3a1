/** A shear wave in any direction and on any cells. Along a diagonal it feels the errors of the normal stress. */
import type { Kernel } from '../../../common/kernel.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Simulation } from '../../../runtime/simulation/simulation.ts';
import type { Measurement, Series, Simulate, Study } from '../study.ts';
import { viscosityOf } from './exact.ts';
import { kernelWith } from './settle.ts';

export interface ObliqueWave {
  /** The waves that fit the box along each axis: 0, 1 or −1. */
  readonly along: Vector;
  /** The direction of the wave's velocity. */
  readonly across: Vector;
  /** Of the fluid that carries it. Default: at rest. */
  readonly velocity?: Vector;
  /** Default: 1.818. */
  readonly omega?: number;
  /** The true length of the box. Default: 64. */
  readonly length?: number;
}

/** The first lets the modes die that the initial state stirs up. */
const STEPS = { settling: 150, measuring: 250 } as const;

const dot = (a: Vector, b: ArrayLike<number>): number => a.reduce((sum, value, axis) => sum + value * b[axis], 0);

/** The viscosity that the decay shows, over the one that omega stands for. */
export function runObliqueWave(kernel: Kernel, wave: ObliqueWave, simulate: Simulate): Promise<number> {
  const { along, across, velocity = along.map(() => 0), omega = 1.818, length = 64 } = wave;
  const size = along.map((waves, axis) => (waves === 0 ? 1 : Math.round(length / (kernel.spacing?.[axis] ?? 1))));
  const strides = size.map((_, axis) => size.slice(0, axis).reduce((product, cells) => product * cells, 1));
  const phases = Array.from(
    { length: size.reduce((product, cells) => product * cells) },
    (_, cell) =>
      2 *
      Math.PI *
      dot(
        along,
        size.map((cells, axis) => Math.floor(cell / strides[axis]) / cells),
      ),
  );
  const start = phases.flatMap((phase) => velocity.map((mean, axis) => mean + 1e-3 * across[axis] * Math.sin(phase)));

  async function amplitudeAfter(simulation: Simulation, steps: number): Promise<number> {
    await simulation.advance(steps);
    const field = (await simulation.fields()).velocity;
    const values = phases.map((_, cell) => dot(across, field.subarray(cell * size.length)));
    return Math.hypot(...[Math.cos, Math.sin].map((basis) => dot(phases.map(basis), values)));
  }

  const rate = viscosityOf(omega, kernel.cs2) * dot(along, along) * ((2 * Math.PI) / length) ** 2;
  return simulate(kernel, { size, omega, initial: { velocity: Float64Array.from(start) } }, async (simulation) => {
    const before = await amplitudeAfter(simulation, STEPS.settling);
    return Math.log(before / (await amplitudeAfter(simulation, STEPS.measuring))) / (rate * STEPS.measuring);
  });
}

export function ratioRow(flow: string, kernel: Kernel, value: number, reference: number, margin: number): Measurement {
  const bounds = { low: reference - margin, high: reference + margin };
  const steps = STEPS.settling + STEPS.measuring;
  return { flow, scheme: kernel.name, quantity: 'viscosity ratio', value, reference, bounds, steps };
}

/** The wave along (1, 1), carried along its wavevector. */
export function diagonalWave({ velocities }: Kernel, speed: number): ObliqueWave {
  const fitted = (vector: Vector): Vector => vector.slice(0, velocities[0].length);
  const along = fitted([1, 1, 0]);
  return { along, across: fitted([1, -1, 0]), velocity: along.map((part) => part * speed * Math.SQRT1_2) };
}

const SPEEDS = [0, 0.05, 0.1, 0.15, 0.2];

/** How much of its viscosity the corrected wave may lose, by speed. */
const MARGINS: Readonly<Record<number, number>> = { 0.1: 0.001, 0.2: 0.0085 };

export const GALILEAN: Study = {
  name: 'galilean',
  title: 'A diagonal shear wave on a moving background',
  summary:
    'A wave along (1, 1) in a box of 64 × 64 cells is carried along its wavevector at a speed U, with and without the ' +
    'galilean model. Its decay gives the viscosity.',
  async run({ simulate }) {
    const measurements: Measurement[] = [];
    const series: Series[] = [];
    for (const lattice of ['d2q9', 'd3q27']) {
      for (const models of [[], ['galilean']]) {
        const kernel = kernelWith(lattice, [lattice, ...models].join('-'), `models: [${models}]`);
        const points: [number, number][] = [];
        for (const speed of SPEEDS) {
          const ratio = await runObliqueWave(kernel, diagonalWave(kernel, speed), simulate);
          points.push([speed, ratio]);
          if (models.length > 0 && speed in MARGINS) {
            measurements.push(ratioRow(`Diagonal wave, U ${speed}`, kernel, ratio, 1, MARGINS[speed]));
          }
        }
        const group = models.length > 0 ? 'with galilean' : 'without';
        series.push({ group, source: lattice, mark: 'points', points });
        if (lattice === 'd2q9') series.push({ group, source: lattice, mark: 'line', points });
      }
    }
    const figure = {
      name: 'galilean',
      title: 'Viscosity of a diagonal shear wave on a moving background',
      caption: 'Points are measured.',
      x: { title: 'background speed U' },
      y: { title: 'measured viscosity / nominal viscosity' },
      series,
    };
    return { measurements, figures: [figure] };
  },
};
