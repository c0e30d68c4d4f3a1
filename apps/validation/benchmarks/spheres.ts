/** Creeping flow through a cubic array of spheres, against Zick and Homsy, J. Fluid Mech. 115 (1982) 13. */
import { product } from '../../../runtime/grid/box.ts';
import type { Lab, Outcome, Study } from '../study.ts';
import { near, runOf, runToSteady, withExample } from './example.ts';

/** The volume fraction in the case file, and the published drag there as a multiple of Stokes's. */
const FRACTION = 0.125;
const DRAG = 4.292;

export function arrayDrag(lab: Lab, changes: object = {}, within: number = 0.006): Promise<Outcome> {
  return withExample(lab, 'sphere-array', changes, async (flowCase, simulation) => {
    const [{ force }] = (await runToSteady(flowCase, simulation)).solids;
    const { velocity } = await simulation.fields();
    const volume = product(simulation.size);
    const superficial = velocity.reduce((sum, value, i) => (i % 3 === 0 ? sum + value : sum), 0) / volume;
    const radius = Math.cbrt((3 * FRACTION * volume) / (4 * Math.PI));
    // The published flow is driven by a pressure gradient, which also pushes on the sphere's own volume.
    const drag = force[0] / (1 - FRACTION);
    const value = drag / (6 * Math.PI * flowCase.scales.viscosity * radius * superficial);
    const measurement = { quantity: 'drag / Stokes drag', value, ...near(DRAG, within) };
    return { measurements: [{ ...runOf('Sphere array', simulation), ...measurement }], figures: [] };
  });
}

export const spheres: Study = {
  name: 'spheres',
  title: 'Cubic array of spheres',
  summary:
    'Creeping flow past one sphere from an STL file in a periodic box, which it fills to an eighth. ' +
    'The steady drag is compared with that of Zick and Homsy (1982).',
  run: (lab) => arrayDrag(lab),
};
