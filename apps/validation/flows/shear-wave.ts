/** A shear wave on a moving background. If a scheme is Galilean invariant, the wave decays as it does at rest. */
import { groupBy } from '../../../common/collections.ts';
import type { Kernel } from '../../../common/kernel.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import type { Simulation } from '../../../runtime/simulation/simulation.ts';
import type { Measurement, Series, Simulate, Study } from '../study.ts';
import { shearWaveVelocity, viscosityOf } from './exact.ts';
import { settle } from './settle.ts';

/** The axis of the wave's velocity, then the axis along which it varies and is carried. */
export const ORIENTATIONS = ['xy', 'xz', 'yx', 'yz', 'zx', 'zy'] as const;
export type Orientation = (typeof ORIENTATIONS)[number];

export interface ShearWave {
  readonly orientation: Orientation;
  readonly speed: number;
  /** Default: 1.818. */
  readonly omega?: number;
  /** The wavelength. Default: 64. */
  readonly cells?: number;
}

/** The size of the first Fourier mode of one component of the velocity. */
async function amplitudeOf(simulation: Simulation, axis: number): Promise<number> {
  const { velocity } = await simulation.fields();
  const values = velocity.filter((_, index) => index % simulation.size.length === axis);
  const [re, im] = [Math.cos, Math.sin].map((basis) =>
    values.reduce((sum, value, cell) => sum + value * basis((2 * Math.PI * cell) / values.length), 0),
  );
  return Math.hypot(re, im);
}

/** The viscosity that the decay shows once it is steady, over the one that omega stands for. */
export function runShearWave(
  kernel: Kernel,
  { orientation, speed, omega = 1.818, cells = 64 }: ShearWave,
  simulate: Simulate,
): Promise<{ ratio: number; steps: number }> {
  const [across, along] = [...orientation].map((axis) => 'xyz'.indexOf(axis));
  const viscosity = viscosityOf(omega) * 3 * kernel.cs2;
  const wave = { amplitude: 1e-3, wavenumber: (2 * Math.PI) / cells, speed, viscosity };
  const zero = kernel.velocities[0].map(() => 0);
  const flow: Flow = {
    size: zero.map((_, axis) => (axis === along ? cells : 1)),
    omega,
    initial: { velocity: (at) => zero.with(along, speed).with(across, shearWaveVelocity(wave, at[along], 0)) },
  };
  const rate = viscosity * wave.wavenumber ** 2;
  // The modes that the initial state stirs up die within tens of steps, long before the wave does.
  const interval = Math.ceil(0.1 / rate);
  return simulate(kernel, flow, async (simulation) => {
    const [ratio] = await settle(simulation, async () => {
      const before = await amplitudeOf(simulation, across);
      await simulation.advance(interval);
      return [Math.log(before / (await amplitudeOf(simulation, across))) / (rate * interval)];
    });
    return { ratio, steps: simulation.step };
  });
}

const SPEEDS = [0, 0.05, 0.1, 0.15, 0.2];
const TOP_SPEED = Math.max(...SPEEDS);
const MARGIN = 0.0015;

/** A scheme loses this many times U² of its viscosity. D3Q15 relaxes xy², x²y and x²z, and so spares three waves. */
const LOSSES: Readonly<Record<string, (orientation: Orientation) => number>> = {
  d3q27: () => 0,
  d3q15: (orientation) => (['xy', 'yx', 'zx'].includes(orientation) ? 0 : 3),
  'd3q15-symmetric': () => 1.5,
};

/** Orientations that should agree share a colour, and a line that shows what is expected of them. */
function seriesOf(
  scheme: string,
  loss: number,
  curves: readonly { orientation: Orientation; points: Series['points'] }[],
): Series[] {
  const names =
    curves.length === ORIENTATIONS.length ? 'all six' : curves.map(({ orientation }) => orientation).join(' ');
  const group = `${scheme}: ${names}`;
  const law = Array.from({ length: 21 }, (_, i) => (TOP_SPEED * i) / 20).map((u) => [u, 1 - loss * u ** 2] as const);
  return [
    { group, source: 'expected', mark: 'line', points: law },
    { group, source: scheme, mark: 'points', points: curves.flatMap(({ points }) => points) },
  ];
}

export const SHEAR_WAVE: Study = {
  name: 'shear-wave',
  title: 'A shear wave on a moving background',
  summary:
    'A wave of 64 cells is carried along its wavevector at a speed U, and its decay gives the viscosity. ' +
    'The orientation xy means a velocity along x that varies along y. A Galilean invariant scheme has a ratio of 1.',
  async run(lab) {
    const measurements: Measurement[] = [];
    const series: Series[] = [];
    for (const [name, lossOf] of Object.entries(LOSSES)) {
      const kernel = await lab.kernel(name);
      const curves: { orientation: Orientation; points: Series['points'] }[] = [];
      for (const orientation of ORIENTATIONS) {
        const runs: { ratio: number; steps: number }[] = [];
        for (const speed of SPEEDS) runs.push(await runShearWave(kernel, { orientation, speed }, lab.simulate));
        curves.push({ orientation, points: runs.map(({ ratio }, i) => [SPEEDS[i], ratio]) });
        const { ratio, steps } = runs[runs.length - 1];
        const reference = 1 - lossOf(orientation) * TOP_SPEED ** 2;
        measurements.push({
          flow: `Shear wave ${orientation}, U ${TOP_SPEED}`,
          scheme: kernel.name,
          quantity: 'viscosity ratio',
          value: ratio,
          reference,
          bounds: { low: reference - MARGIN, high: reference + MARGIN },
          steps,
        });
      }
      const alike = groupBy(curves, ({ orientation }) => lossOf(orientation));
      series.push(...[...alike].flatMap(([loss, members]) => seriesOf(kernel.name, loss, members)));
    }
    const figure = {
      name: 'shear-wave',
      title: 'Viscosity of a shear wave on a moving background',
      caption: 'Points are measured in each of the six orientations. Lines are 1, 1 − 1.5 U² and 1 − 3 U².',
      x: { title: 'background speed U' },
      y: { title: 'measured viscosity / nominal viscosity' },
      series,
    };
    return { measurements, figures: [figure] };
  },
};
