/** `npm run compare [NAME…]`: measures the table of docs/choosing-a-scheme.md, or only the rows with these names. */

import { COMPARED, HEADINGS, measureRow } from '../apps/validation/comparison.ts';
import { diagonalWave, runObliqueWave } from '../apps/validation/flows/oblique-wave.ts';
import { createLab } from '../apps/validation/lab.ts';
import { readText, writeWhole } from '../common/files.ts';
import { deriveKernel } from '../derive/kernel.ts';
import { builtinScheme } from '../derive/scheme/builtin.ts';
import { chosenAttractor } from '../derive/scheme/options.ts';
import type { Scheme } from '../derive/scheme/scheme.ts';

const PAGE = 'docs/choosing-a-scheme.md';

const ROWS: typeof COMPARED = [
  ...COMPARED,
  ['d2q37', {}],
  ['d3q27', { attractor: 'factorized-full', models: ['galilean'] }],
  ['d3q27', { collision: 'cumulant', models: ['galilean'] }],
  ['d3q19', { models: ['galilean'] }],
  ['d3q15-symmetric', { models: ['galilean'] }],
  ['d2q9', { models: ['galilean'] }],
  ['d3q27', { models: ['magic'] }],
  ['d3q19', { models: ['magic'] }],
  ['d2q9', { models: ['magic'] }],
];

const { simulate } = createLab({ simulation: { threads: 1 } });

/** How much a speed of 0.2 changes the viscosity of the wave along (1, 1). */
async function diagonalError(scheme: Scheme): Promise<string> {
  const kernel = deriveKernel(scheme);
  const ratioAt = (speed: number): Promise<number> => runObliqueWave(kernel, diagonalWave(kernel, speed), simulate);
  return `${(100 * Math.abs((await ratioAt(0.2)) / (await ratioAt(0)) - 1)).toFixed(2)}%`;
}

const lineOf = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;

const names = process.argv.slice(2);
const known = ROWS.map(([lattice, overrides]) => builtinScheme(lattice, overrides).name);
const unknown = names.find((name) => !known.includes(name));
if (unknown) throw new Error(`there is no row ${unknown}; they are ${known.join(', ')}`);

const place = HEADINGS.indexOf('Galilean error') + 1;
const headings = HEADINGS.toSpliced(place, 0, 'On a diagonal');
const rows = [lineOf(headings), lineOf(headings.map((_, column) => (column < 2 ? '---' : '--:')))];
for (const [lattice, overrides] of ROWS) {
  const scheme = builtinScheme(lattice, overrides);
  const options = [chosenAttractor(scheme) ?? scheme.collision, ...(overrides.models ?? [])];
  const label = [`\`${lattice}\``, options.map((option) => `\`${option}\``).join(' + ')];
  if (names.length === 0 || names.includes(scheme.name)) {
    const cells = [...label, ...(await measureRow(scheme, simulate))];
    rows.push(lineOf(cells.toSpliced(place, 0, await diagonalError(scheme))));
    console.error(rows.at(-1));
  } else {
    const lines = readText(PAGE).split('\n');
    rows.push(...lines.filter((line) => line.startsWith(lineOf(label))));
  }
}
const table = /(?<=<!-- table -->\n).*?(?=<!-- end -->)/s;
await writeWhole(PAGE, readText(PAGE).replace(table, `${rows.join('\n')}\n`));
