/** Creeping flow through a square array of cylinders, against Sangani and Acrivos, Int. J. Multiphase Flow 8 (1982) 193. */
import { short } from '../../../common/text.ts';
import { powerLaw } from '../flows/convergence.ts';
import type { Lab, Measurement, Outcome, Study } from '../study.ts';
import { near, runOf, runToSteady, withExample } from './example.ts';

/** F/(μU) where the cylinders fill half the plane. */
const DRAG = 532.55;
const VISCOSITIES = [0.02, 1 / 6, 1.5];

/** Cells along a side, and the error that is allowed there. */
const GRIDS = [
  { side: 32, within: 0.039 },
  { side: 64, within: 0.0075 },
  { side: 128, within: 0.0038 },
  { side: 256, within: 0.001 },
];

function permeabilityOn(lab: Lab, { side, within }: (typeof GRIDS)[number], viscosity: number): Promise<Measurement> {
  return withExample(lab, 'cylinder-array', { size: [side, side], viscosity }, async (flowCase, simulation) => {
    const { permeability = Number.NaN } = await runToSteady(flowCase, simulation);
    const run = runOf(`Cylinder array, ${side}², ν = ${short(viscosity)}`, simulation);
    return { ...run, quantity: 'permeability', value: permeability, ...near(side ** 2 / DRAG, within) };
  });
}

async function arrayPermeability(lab: Lab): Promise<Outcome> {
  const [coarse, finer]: Measurement[][] = [[], []];
  for (const viscosity of VISCOSITIES) coarse.push(await permeabilityOn(lab, GRIDS[0], viscosity));
  for (const grid of GRIDS.slice(1)) finer.push(await permeabilityOn(lab, grid, VISCOSITIES[2]));
  const values = coarse.map(({ value }) => value);
  const errors = [coarse[1], ...finer].map(
    ({ value, reference = 0 }, i) => [GRIDS[i].side, Math.abs(value / reference - 1)] as const,
  );
  // It is not an even fall, as each grid cuts the circle in its own way.
  const run = { flow: 'Cylinder array', scheme: coarse[0].scheme, steps: 0 };
  const spread = Math.max(...values) / Math.min(...values) - 1;
  return {
    measurements: [
      ...coarse,
      ...finer,
      { ...run, quantity: 'spread over the viscosities', value: spread, bounds: { high: 1e-6 } },
      {
        ...run,
        quantity: 'slope of the error',
        value: powerLaw(errors).slope,
        reference: -2,
        bounds: { low: -2, high: -1.7 },
      },
    ],
    figures: [],
  };
}

export const cylinderArray: Study = {
  name: 'cylinder-array',
  title: 'Square array of cylinders',
  summary:
    'Creeping flow past a cylinder that fills half of a periodic box, with the magic model. The permeability is compared with that of Sangani and Acrivos (1982) at three viscosities on 32² cells, and must converge to it on up to 256².',
  run: arrayPermeability,
};
