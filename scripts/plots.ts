/** `npm run plots`: runs the studies whose figures the docs show, and renews those under docs/images/. */

import { createLab } from '../apps/validation/lab.ts';
import { plot } from '../apps/validation/plot.ts';
import { chooseStudies } from '../apps/validation/run.ts';
import { writeWhole } from '../common/files.ts';

const SHOWN = ['shear-wave', 'womersley-6.6', 'convergence'];

const lab = createLab();
for (const study of chooseStudies(['shear-wave', 'womersley', 'convergence'])) {
  const { figures } = await study.run(lab);
  for (const figure of figures.filter(({ name }) => SHOWN.includes(name))) {
    await writeWhole(`docs/images/${figure.name}.svg`, await plot(figure));
  }
}
