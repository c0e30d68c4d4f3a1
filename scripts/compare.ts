/** `npm run compare [NAME…]`: measures the table of docs/choosing-a-scheme.md, or only the rows with these names. */

import { COMPARED, HEADINGS, measureRow } from '../apps/validation/comparison.ts';
import { createLab } from '../apps/validation/lab.ts';
import { readText, writeWhole } from '../common/files.ts';
import { builtinScheme } from '../derive/frontend/builtin.ts';
import { chosenAttractor } from '../derive/scheme/options.ts';

const PAGE = 'docs/choosing-a-scheme.md';

const { simulate } = createLab({ simulation: { threads: 1 } });

const lineOf = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;

const names = process.argv.slice(2);
const known = COMPARED.map(([lattice, overrides]) => builtinScheme(lattice, overrides).name);
const unknown = names.find((name) => !known.includes(name));
if (unknown) throw new Error(`there is no row ${unknown}; they are ${known.join(', ')}`);

const rows = [lineOf(HEADINGS), lineOf(HEADINGS.map((_, column) => (column < 2 ? '---' : '--:')))];
for (const [lattice, overrides] of COMPARED) {
  const scheme = builtinScheme(lattice, overrides);
  const options = [chosenAttractor(scheme) ?? scheme.collision, ...(overrides.models ?? [])];
  const label = [`\`${lattice}\``, options.map((option) => `\`${option}\``).join(' + ')];
  if (names.length === 0 || names.includes(scheme.name)) {
    const cells = [...label, ...(await measureRow(scheme, simulate))];
    rows.push(lineOf(cells));
    console.error(rows.at(-1));
  } else {
    const lines = readText(PAGE).split('\n');
    rows.push(...lines.filter((line) => line.startsWith(lineOf(label))));
  }
}
const table = /(?<=<!-- table -->\n).*?(?=<!-- end -->)/s;
await writeWhole(PAGE, readText(PAGE).replace(table, `${rows.join('\n')}\n`));
