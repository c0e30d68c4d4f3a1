/** `npm run plots [NAME…]`: renews the figures under docs/images/ that the docs show, or only those with these names. */

import { createLab } from '../apps/validation/lab.ts';
import { plot } from '../apps/validation/plot.ts';
import { chooseStudies } from '../apps/validation/run.ts';
import { stabilityFigure } from '../apps/validation/stability.ts';
import type { Figure } from '../apps/validation/study.ts';
import { writeWhole } from '../common/files.ts';
import { builtinScheme } from '../derive/frontend/builtin.ts';

const lab = createLab({ simulation: { threads: 1 } });

async function fromStudy(study: string, name: string = study): Promise<Figure> {
  const { figures } = await chooseStudies([study])[0].run(lab);
  return figures.find((figure) => figure.name === name) as Figure;
}

async function recommended(): Promise<Figure> {
  const scheme = builtinScheme('d3q27', { attractor: 'factorized-full', models: ['galilean'] });
  return stabilityFigure('Where D3Q27 is stable', [
    { label: 'recommended', scheme, omega: 1.923 },
    { label: "the paper's", scheme: builtinScheme('d3q27'), omega: 1.923 },
  ]);
}

const FIGURES: Readonly<Record<string, () => Promise<Figure>>> = {
  'shear-wave': () => fromStudy('shear-wave'),
  'womersley-6.6': () => fromStudy('womersley', 'womersley-6.6'),
  convergence: () => fromStudy('convergence'),
  galilean: () => fromStudy('galilean'),
  recommended,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(FIGURES);
const unknown = names.find((name) => !Object.hasOwn(FIGURES, name));
if (unknown) throw new Error(`there is no figure ${unknown}; they are ${Object.keys(FIGURES).join(', ')}`);
for (const name of names) await writeWhole(`docs/images/${name}.svg`, await plot(await FIGURES[name]()));
