/** Diffusion through a square array of cylinders that let nothing in, against Rayleigh, Phil. Mag. 34 (1892) 481. */
import type { Lab, Measurement, Outcome, Study } from '../study.ts';
import { near, runOf, runToSteady, withExample } from './example.ts';

/** His series, with the further terms of Perrins, McKenzie and McPhedran, Proc. R. Soc. A 369 (1979) 207. */
function rayleigh(fraction: number): number {
  const neighbours = (0.305827 * fraction ** 4) / (1 - 1.402958 * fraction ** 8) + 0.013362 * fraction ** 8;
  return 1 - (2 * fraction) / (1 + fraction - neighbours);
}

/** A surface that holds a scalar back is a staircase to it, so the error is of first order: below this over the cells. */
const ERROR = 2;

function measure(lab: Lab, fraction: number, cells: number, diffusivity: number): Promise<Measurement> {
  const c = { diffusivity, initial: '1 - x/nx', boundaries: { 'x-': { value: 1 }, 'x+': { value: 0 } } };
  const changes = { size: [cells, cells], constants: { fraction }, scalars: { c } };
  return withExample(lab, 'cylinder-diffusion', changes, async (flowCase, simulation) => {
    const { effectiveDiffusivity } = await runToSteady(flowCase, simulation);
    return {
      ...runOf(`Cylinders in ${100 * fraction}% of ${cells}², D = ${diffusivity}`, simulation),
      quantity: 'effective over free diffusivity',
      value: (effectiveDiffusivity?.c ?? Number.NaN) / diffusivity,
      ...near(rayleigh(fraction), ERROR / cells),
    };
  });
}

async function arrayDiffusivity(lab: Lab): Promise<Outcome> {
  const [sparse, coarse, fine, slow] = [
    await measure(lab, 0.2, 64, 1),
    await measure(lab, 0.5, 64, 1),
    await measure(lab, 0.5, 128, 1),
    await measure(lab, 0.5, 64, 0.25),
  ];
  const spread = {
    ...slow,
    quantity: 'change with the diffusivity',
    value: Math.abs(slow.value / coarse.value - 1),
    reference: undefined,
    bounds: { high: 1e-3 },
  };
  return { measurements: [sparse, coarse, fine, spread], figures: [] };
}

export const cylinderDiffusion: Study = {
  name: 'cylinder-diffusion',
  title: 'Diffusion through an array of cylinders',
  summary:
    "A scalar diffuses steadily past a cylinder in a square box, between two faces that hold its value. The effective diffusivity is compared with Rayleigh's (1892) at two solid fractions, on two grids and at two diffusivities.",
  run: arrayDiffusivity,
};
