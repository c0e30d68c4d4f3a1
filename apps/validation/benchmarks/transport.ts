/** Scalars against exact solutions: a hill that is carried and spreads, and conduction between cylinders. */
import { runCase } from '../../cases/run/run.ts';
import type { Lab, Measurement, Outcome, Study } from '../study.ts';
import { errorOf, near, radialFigure, runOf, runToSteady, samplesOf, withExample } from './example.ts';

const SIDES = [32, 64, 128];

/** The velocity falls as the grid grows, so that each grid has the same flow. */
function hillError(lab: Lab, side: number): Promise<Omit<Measurement, 'quantity' | 'bounds'>> {
  const [U, width] = [3.2 / side, side / 16];
  return withExample(lab, 'hill', { size: [side, side], constants: { U, width } }, async (flowCase, simulation) => {
    const { steps } = await runCase(flowCase, simulation);
    const variance = width ** 2 + 2 * flowCase.scales.diffusivities.dye * steps;
    const along = (at: number): number =>
      [-side, 0, side].reduce(
        (sum, image) => sum + Math.exp(-((at + side / 8 - U * steps + image) ** 2) / (2 * variance)),
        0,
      );
    const pairs = (await samplesOf(simulation)).map(
      ({ at: [x, y], scalar }) => [scalar, (width ** 2 / variance) * along(x) * along(y)] as const,
    );
    return { ...runOf('Gaussian hill', simulation), value: errorOf(pairs) };
  });
}

/** A lid stirs it past a cylinder. */
function keptInABox(lab: Lab): Promise<Measurement> {
  const boundaries = { 'x-': 'wall', 'x+': 'wall', 'y-': 'slip', 'y+': { type: 'wall', velocity: [0.05, 0] } };
  const changes = {
    size: [32, 32],
    boundaries,
    solids: [{ cylinder: { centre: [20.3, 17.1], radius: 4.6 } }],
    initial: {},
    duration: 5000,
  };
  return withExample(lab, 'hill', changes, async (flowCase, simulation) => {
    const totalAt = async (steps: number): Promise<number> =>
      (await runCase({ ...flowCase, steps }, simulation)).scalars?.dye.total ?? Number.NaN;
    const [before, after] = [await totalAt(0), await totalAt(flowCase.steps)];
    const bounds = { high: simulation.precision === 'f64' ? 1e-12 : 1e-4 };
    return {
      ...runOf('Closed box', simulation),
      quantity: 'change of the scalar',
      value: Math.abs(after / before - 1),
      bounds,
    };
  });
}

async function carriedHill(lab: Lab): Promise<Outcome> {
  const errors: Awaited<ReturnType<typeof hillError>>[] = [];
  for (const side of SIDES) errors.push(await hillError(lab, side));
  const orders = errors.slice(1).map((run, i) => ({
    ...run,
    quantity: `order, ${SIDES[i]}² to ${SIDES[i + 1]}²`,
    value: Math.log2(errors[i].value / run.value),
    ...near(2, [0.03, 0.007][i]),
  }));
  const series = [
    {
      group: 'error',
      source: 'second order',
      mark: 'line',
      points: SIDES.map((side) => [side, errors[0].value * (SIDES[0] / side) ** 2] as const),
    },
    {
      group: 'error',
      source: 'measured',
      mark: 'points',
      points: SIDES.map((side, i) => [side, errors[i].value] as const),
    },
  ] as const;
  const axes = {
    x: { title: 'cells along a side', log: true, domain: [20, 200] as const },
    y: { title: 'relative error', log: true },
  };
  const figure = {
    name: 'hill',
    title: 'Gaussian hill',
    caption: 'The error falls with the square of the grid.',
    ...axes,
    series,
  };
  return { measurements: [...orders, await keptInABox(lab)], figures: [figure] };
}

function conduction(lab: Lab): Promise<Outcome> {
  const [inner, outer] = [10, 30];
  return withExample(lab, 'annulus', { constants: { inner, outer } }, async (flowCase, simulation) => {
    const { fluxes } = await runToSteady(flowCase, simulation);
    const exact = (radius: number): number => Math.log(outer / radius) / Math.log(outer / inner);
    const cells = (await samplesOf(simulation)).map(({ at, scalar }) => [Math.hypot(...at), scalar] as const);
    const flux = (2 * Math.PI * flowCase.scales.diffusivities.T) / Math.log(outer / inner);
    const run = runOf('Two cylinders', simulation);
    const about = {
      name: 'annulus',
      title: 'Conduction between cylinders',
      quantity: 'T',
      caption: 'The steady temperature.',
    };
    return {
      measurements: [
        {
          ...run,
          quantity: 'temperature error',
          value: errorOf(cells.map(([radius, T]) => [T, exact(radius)])),
          bounds: { high: 4.5e-4 },
        },
        { ...run, quantity: 'flux', value: fluxes?.T.inner ?? Number.NaN, ...near(flux, 4e-4) },
      ],
      figures: [radialFigure(about, cells, exact)],
    };
  });
}

export const hill: Study = {
  name: 'hill',
  title: 'Gaussian hill',
  summary:
    'A hill of dye spreads while it is carried along the diagonal, on three grids. Then a lid stirs it in a closed box, which must keep all of it.',
  run: carriedHill,
};

export const annulus: Study = {
  name: 'annulus',
  title: 'Conduction between cylinders',
  summary:
    'Two cylinders, of 10 and 30 cells in radius, hold fixed temperatures. The steady profile and flux are compared with the exact ones.',
  run: conduction,
};
