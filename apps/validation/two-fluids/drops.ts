/** Drops at a density ratio of 1,000: at rest, adrift, and on walls. */
import type { Kernel } from '../../../common/kernel.ts';
import { cylinder } from '../../../runtime/boundaries/shapes.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import type { Fields, Simulation } from '../../../runtime/simulation/simulation.ts';
import { forEachCell, wholeGrid } from '../../cases/output/boxes.ts';
import { near, runOf } from '../benchmarks/example.ts';
import type { Lab, Measurement, Outcome, Series, Study } from '../study.ts';
import { circleThrough, contourOf } from './contour.ts';

const [WIDTH, GAS] = [5, 0.001];

const profile = (depth: number): number => 1 / (1 + Math.exp((-4 * depth) / WIDTH));
const total = (values: Float64Array): number => values.reduce((a, b) => a + b);
const phaseOf = ({ scalars }: Fields): Float64Array => scalars?.phi as Float64Array;
const kernelOf = (lab: Lab, lattice: string): Promise<Kernel> =>
  lab.kernel(lattice, undefined, { models: ['two-phase'] });

/** Both fluids have the kinematic viscosity 0.1. `depth` is how far a point lies within the liquid. */
function liquid(size: Vector, sigma: number, depth: (position: Vector) => number): Flow {
  return {
    size,
    omega: 1.25,
    parameters: { sigma, rho2: GAS, width: WIDTH },
    scalars: { phi: { initial: (position) => profile(depth(position)) } },
    initial: { balanced: true },
  };
}

/** Every face is a mirror, so the box holds a quarter or an eighth of a drop at the origin. */
function mirrors(dimensions: number): Flow['boundaries'] {
  const faces = [...'xyz'.slice(0, dimensions)].flatMap((axis) => [`${axis}-`, `${axis}+`]);
  return Object.fromEntries(faces.map((face) => [face, { type: 'slip' }]));
}

async function volumeChange(
  simulation: Simulation,
  steps: number,
): Promise<Omit<Measurement, 'flow' | 'scheme' | 'steps'>> {
  const before = total(phaseOf(await simulation.fields()));
  await simulation.advance(steps);
  const value = Math.abs(total(phaseOf(await simulation.fields())) / before - 1);
  return { quantity: 'change of volume', value, bounds: { high: simulation.precision === 'f64' ? 1e-12 : 5e-5 } };
}

/** Each cell of the interface tells the radius by its place on the profile. */
function radiusOf(phase: Float64Array, size: Vector): number {
  const radii: number[] = [];
  forEachCell(wholeGrid(size), (cell, ...indices) => {
    const distance = Math.hypot(...size.map((_, axis) => indices[axis] + 0.5));
    if (Math.abs(phase[cell] - 0.5) < 0.2) radii.push(distance + (WIDTH / 2) * Math.atanh(2 * phase[cell] - 1));
  });
  return radii.reduce((a, b) => a + b) / radii.length;
}

async function laplace(lab: Lab, drops: Readonly<Record<string, readonly number[]>>): Promise<Outcome> {
  const [sigma, measurements] = [0.001, [] as Measurement[]];
  for (const [lattice, radii] of Object.entries(drops)) {
    const [kernel, dimensions] = [await kernelOf(lab, lattice), Number(lattice[1])];
    for (const radius of radii) {
      const size = Array<number>(dimensions).fill(dimensions === 2 ? 48 : radius + 16);
      const flow = {
        ...liquid(size, sigma, (position) => radius - Math.hypot(...position)),
        boundaries: mirrors(dimensions),
      };
      await lab.simulate(kernel, flow, async (simulation) => {
        const volume = await volumeChange(simulation, dimensions === 2 ? 16000 : 3000);
        const fields = await simulation.fields();
        const [pressure, run] = [fields.outputs?.p as Float64Array, runOf(`Drop of radius ${radius}`, simulation)];
        const jump = ((pressure[0] - pressure[pressure.length - 1]) * radiusOf(phaseOf(fields), size)) / sigma;
        const speeds = pressure.map((_, cell) =>
          Math.hypot(...fields.velocity.subarray(cell * dimensions, (cell + 1) * dimensions)),
        );
        measurements.push(
          { ...run, quantity: 'Δp R/σ', value: jump, ...near(dimensions - 1, dimensions === 2 ? 0.02 : 0.03) },
          {
            ...run,
            quantity: 'spurious speed over σ',
            value: speeds.reduce((a, b) => Math.max(a, b)) / sigma,
            bounds: { high: 0.003 },
          },
          { ...run, ...volume },
        );
      });
    }
  }
  return { measurements, figures: [] };
}

async function drift(lab: Lab): Promise<Outcome> {
  const [kernel, measurements] = [await kernelOf(lab, 'd2q9'), [] as Measurement[]];
  for (const speed of [0.02, 0.1]) {
    const drop = liquid([64, 64], 0.001, ([x, y]) => 16 - Math.hypot(x - 32, y - 32));
    await lab.simulate(
      kernel,
      { ...drop, omega: 1 / 0.53, initial: { ...drop.initial, velocity: [speed, 0] } },
      async (simulation) => {
        await simulation.advance(6400);
        const fields = await simulation.fields();
        const value =
          total(phaseOf(fields).map((share, cell) => share * fields.velocity[2 * cell])) /
          total(phaseOf(fields)) /
          speed;
        measurements.push({
          ...runOf(`Drop adrift at ${speed}`, simulation),
          quantity: 'speed kept',
          value,
          ...near(1, 0.001),
        });
      },
    );
  }
  const depth = ([, y]: Vector): number => 16 - Math.abs(y - 32);
  const density = (position: Vector): number => 1 + 1e-7 / (kernel.cs2 * (GAS + (1 - GAS) * profile(depth(position))));
  await lab.simulate(kernel, { ...liquid([8, 64], 0, depth), initial: { density } }, async (simulation) => {
    await simulation.advance(30000);
    const pressure = (await simulation.fields()).outputs?.p as Float64Array;
    const value = pressure[0] / pressure[8 * 32];
    measurements.push({
      ...runOf('Layers at one pressure', simulation),
      quantity: 'pressure in the gas over the liquid',
      value,
      ...near(1, 0.03),
    });
  });
  return { measurements, figures: [] };
}

/** The radius of the cylinder, which stands at this height. */
const [ROD, AXIS] = [20, 30];

interface Seat {
  readonly name: string;
  readonly tolerance: number;
  flow(angle: number): Flow;
  /** How far a point is from the wall, and the cosine of the angle at which a circle meets it. */
  distance(x: number, y: number): number;
  cosine(circle: ReturnType<typeof circleThrough>): number;
}

const SEATS: readonly Seat[] = [
  {
    name: 'flat wall',
    tolerance: 2,
    flow: (angle) => ({
      ...liquid([48, 40], 0.005, ([x, y]) => 16 - Math.hypot(x, y)),
      boundaries: { ...mirrors(2), 'y-': { type: 'wall', parameters: { angle } } },
    }),
    distance: (_, y) => y,
    cosine: ({ height, radius }) => -height / radius,
  },
  {
    name: 'cylinder',
    tolerance: 4,
    flow: (angle) => ({
      ...liquid([44, 96], 0.005, ([x, y]) => 16 - Math.hypot(x, y - AXIS - Math.hypot(ROD, 16))),
      boundaries: mirrors(2),
      solids: [{ ...cylinder({ centre: [0, AXIS], radius: ROD }), parameters: { angle } }],
    }),
    distance: (x, y) => Math.hypot(x, y - AXIS) - ROD,
    cosine: ({ height, radius }) => (radius ** 2 + ROD ** 2 - (height - AXIS) ** 2) / (2 * radius * ROD),
  },
];

async function wetting(lab: Lab): Promise<Outcome> {
  const [kernel, measurements, figures] = [
    await kernelOf(lab, 'd2q9'),
    [] as Measurement[],
    [] as Outcome['figures'][number][],
  ];
  for (const [index, { name, tolerance, flow, distance, cosine }] of SEATS.entries()) {
    const series: Series[] = [];
    for (const angle of [45, 90, 135]) {
      await lab.simulate(kernel, flow(angle), async (simulation) => {
        const volume = await volumeChange(simulation, 40000);
        const [phase, run] = [phaseOf(await simulation.fields()), runOf(`Drop on a ${name}, ${angle}°`, simulation)];
        const points = contourOf(phase, simulation.size)
          .map(([from]) => from)
          .filter((point) => distance(...point) > 3);
        const circle = circleThrough(points);
        let film = 0;
        forEachCell(wholeGrid(simulation.size), (cell, x, y) => {
          if (Math.hypot(x + 0.5, y + 0.5 - circle.height) > circle.radius + 3 * WIDTH)
            film = Math.max(film, Math.abs(phase[cell]));
        });
        const [value, bounds] = [
          (Math.acos(cosine(circle)) * 180) / Math.PI,
          { low: angle - tolerance, high: angle + tolerance },
        ];
        measurements.push(
          { ...run, quantity: 'contact angle', value, reference: angle, bounds },
          { ...run, quantity: 'liquid three widths from the drop', value: film, bounds: { high: 1e-3 } },
          { ...run, ...volume },
        );
        series.push({
          group: `${angle}°`,
          source: 'φ = ½',
          mark: 'points',
          points: points.filter((_, i) => i % 3 === 0),
        });
      });
    }
    const caption = 'Half of each drop, from three cells off the wall.';
    figures.push({
      name: `wetting-${index + 1}`,
      title: `Drops on a ${name}`,
      caption,
      x: { title: 'x' },
      y: { title: 'y' },
      series,
    });
  }
  return { measurements, figures };
}

const LAPLACE =
  'A drop at rest in a gas 1,000 times lighter. The jump in pressure is σ/R in a plane, and twice that in space.';

export const DROPS: readonly Study[] = [
  {
    name: 'laplace',
    title: "Laplace's law",
    summary: LAPLACE,
    run: (lab) => laplace(lab, { d2q9: [12, 16, 20, 24], d3q19: [12, 24], d3q27: [12] }),
  },
  {
    name: 'laplace-3d',
    title: "Laplace's law for more drops in space",
    summary: LAPLACE,
    long: true,
    run: (lab) => laplace(lab, { d3q19: [16, 20], d3q27: [16, 20, 24] }),
  },
  {
    name: 'drift',
    title: 'A drop adrift, and a uniform pressure',
    summary: 'A drop that moves with its gas must keep its speed, and layers of the two must keep one pressure.',
    run: drift,
  },
  {
    name: 'wetting',
    title: 'Contact angles',
    summary:
      'A drop starts at 90° and comes to rest. A circle is fitted to its interface, and meets the wall at the angle.',
    run: wetting,
  },
];
