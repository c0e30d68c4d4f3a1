/** Creeping flow through a square array of cylinders, against Sangani and Acrivos, Int. J. Multiphase Flow 8 (1982) 193. */
import type { Lab, Measurement, Outcome, Study } from '../study.ts';
import { near, runOf, runToSteady, withExample } from './example.ts';

/** F/(μU) where the cylinders fill half the plane. */
const DRAG = 532.55;
const VISCOSITIES = [0.02, 1 / 6, 1.5];

async function arrayPermeability(lab: Lab): Promise<Outcome> {
  const measurements: Measurement[] = [];
  for (const viscosity of VISCOSITIES) {
    await withExample(lab, 'cylinder-array', { viscosity }, async (flowCase, simulation) => {
      const { permeability = Number.NaN } = await runToSteady(flowCase, simulation);
      const run = runOf(`Cylinder array, ν = ${Number(viscosity.toPrecision(3))}`, simulation);
      measurements.push({
        ...run,
        quantity: 'permeability',
        value: permeability,
        ...near(simulation.size[0] ** 2 / DRAG, 0.04),
      });
    });
  }
  const values = measurements.map(({ value }) => value);
  const { scheme, steps } = measurements[0];
  const value = Math.max(...values) / Math.min(...values) - 1;
  const spread = {
    flow: 'Cylinder array',
    scheme,
    steps,
    quantity: 'spread over the viscosities',
    value,
    bounds: { high: 0.002 },
  };
  return { measurements: [...measurements, spread], figures: [] };
}

export const cylinderArray: Study = {
  name: 'cylinder-array',
  title: 'Square array of cylinders',
  summary:
    'Creeping flow past a cylinder that fills half of a periodic box of 32² cells, with the magic model. The permeability is compared with that of Sangani and Acrivos (1982) at three viscosities.',
  run: arrayPermeability,
};
