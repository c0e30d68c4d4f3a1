/** Stretched cells: shear waves that must not feel their shape, and the paper's duct on half as many. */
import type { Kernel } from '../../../common/kernel.ts';
import type { Measurement, Study } from '../study.ts';
import { PAPER_DUCT, runDuct } from './duct.ts';
import { viscosityOf } from './exact.ts';
import { type ObliqueWave, ratioRow, runObliqueWave } from './oblique-wave.ts';
import { errorRow, kernelWith } from './settle.ts';

const CELLS = [
  ['d2q9', '1, 1/2'],
  ['d2q9', '1, 1/3'],
  ['d3q27', '1, 1, 1/2'],
  ['d3q27', '1, 1/2, 1/3'],
] as const;

/** Along each axis and each diagonal of a face, with the velocity in that face. */
function wavesOf({ velocities }: Kernel): ObliqueWave[] {
  const zero = velocities[0].map(() => 0);
  return zero.flatMap((_, b) =>
    zero.slice(0, b).flatMap((_, a) => {
      const inFace = (first: number, second: number): number[] => zero.with(a, first).with(b, second);
      return [
        [1, 0],
        [0, 1],
        [1, 1],
      ].map(([m, n]) => ({ along: inFace(m, n), across: inFace(n, -m) }));
    }),
  );
}

export const STRETCHED: Study = {
  name: 'stretched',
  title: 'Shear waves on stretched cells',
  summary:
    'A wave in a box of length 64 runs along each axis and each diagonal of a face, on cells whose sides differ by up to ' +
    'three times. The row has the orientation whose viscosity is furthest off.',
  async run({ simulate }) {
    const measurements: Measurement[] = [];
    for (const [lattice, spacing] of CELLS) {
      const kernel = kernelWith(lattice, lattice, `spacing: [${spacing}]\nforcing: none`);
      const ratios: number[] = [];
      for (const wave of wavesOf(kernel)) ratios.push(await runObliqueWave(kernel, wave, simulate));
      const worst = ratios.reduce((a, b) => (Math.abs(b - 1) > Math.abs(a - 1) || Number.isNaN(b) ? b : a));
      measurements.push(ratioRow(`Shear waves, cells [${spacing}]`, kernel, worst, 1, 0.002));
    }
    return { measurements, figures: [] };
  },
};

/** The paper's scheme on cells that are twice as long down the duct, and a better one on half the cross-section. */
const DUCTS = [
  { name: 'd3q27', spacing: '2, 1, 1', lines: 'cs2: 1/3', bound: 1.1e-2 },
  { name: 'd3q27-factorized-full', spacing: '1, 43/21, 1', lines: 'attractor: factorized-full', bound: 6.6e-3 },
] as const;

export const STRETCHED_DUCT: Study = {
  name: 'stretched-duct',
  title: 'The square duct on half the cells',
  summary: "The paper's duct, with its viscosity and its force, on cells that are twice as long along one axis.",
  async run({ simulate }) {
    const measurements: Measurement[] = [];
    for (const { name, spacing, lines, bound } of DUCTS) {
      const kernel = kernelWith('d3q27', name, `spacing: [${spacing}]\n${lines}`);
      const omega = 1 / (viscosityOf(PAPER_DUCT.omega) / kernel.cs2 + 1 / 2);
      const run = await runDuct(kernel, { ...PAPER_DUCT, omega, span: 1 }, simulate);
      measurements.push(errorRow(`Duct, cells [${spacing}]`, kernel, run, bound));
    }
    return { measurements, figures: [] };
  },
};
