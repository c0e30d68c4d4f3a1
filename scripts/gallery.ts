/** `npm run gallery [NAME…]`: runs the examples, or only those with these names, and draws the pictures of docs/gallery.md. */
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parse } from 'yaml';
import { plot } from '../apps/validation/plot.ts';
import { writeWhole } from '../common/files.ts';
import { createSimulation, readCase, runCase } from '../index.ts';

const FOLDER = resolve('docs/images/gallery');

/** A flow that varies along one axis is drawn as a curve: one column of its CSV file against another. */
const PROFILES: Readonly<Record<string, readonly [along: string, value: string]>> = {
  'alfven-wave': ['x', 'By'],
  blood: ['y', 'ux'],
  channel: ['z', 'ux'],
  coexistence: ['x', 'rho'],
  sod: ['x', 'rho'],
  'thermal-sound': ['x', 'rho'],
};

/** A collision that no case uses is shown on the shear layers, with these changes to them. */
const COLLISIONS: Readonly<Record<string, object>> = {
  'cumulant-fourth-order': {
    size: [128, 128, 1],
    initial: { velocity: [...caseOf('shear-layers').initial.velocity, 0] },
  },
  'hybrid-regularised': {},
  'recursive-regularised': {},
  regularised: {},
  'textbook-mrt': {},
};

interface Example {
  readonly initial: { readonly velocity: readonly string[] };
  readonly output: { readonly png: string | object };
}

function caseOf(name: string): Example {
  return parse(readFileSync(`examples/${name}.yaml`, 'utf8'));
}

async function run(name: string, changes: object): Promise<void> {
  const flowCase = await readCase(`examples/${name}.yaml`, { ...changes });
  const simulation = await createSimulation(flowCase.kernel, flowCase.flow);
  await runCase(flowCase, simulation).finally(() => simulation.dispose());
}

function drawSlice(name: string, example: string = name, changes: object = {}): Promise<void> {
  const [slice] = [caseOf(example).output.png].flat();
  const png = { ...(typeof slice === 'object' && slice), file: join(FOLDER, `${name}.png`), every: undefined };
  return run(example, { ...changes, output: { png } });
}

async function drawProfile(name: string): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'gallery-'));
  const csv = join(folder, 'profile.csv');
  await run(name, { output: { csv } });
  const [head, ...rows] = readFileSync(csv, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  rmSync(folder, { recursive: true });
  const [x, y] = PROFILES[name].map((title) => ({ title, column: head.indexOf(title) }));
  const points = [...new Map(rows.map((row) => [Number(row[x.column]), Number(row[y.column])]))];
  const series = [{ group: y.title, source: name, mark: 'line' as const, points }];
  await writeWhole(join(FOLDER, `${name}.svg`), await plot({ name, title: '', caption: '', x, y, series }));
}

const cases = readdirSync('examples').flatMap((file) => (file.endsWith('.yaml') ? basename(file, '.yaml') : []));
for (const name of process.argv.length > 2 ? process.argv.slice(2) : [...cases, ...Object.keys(COLLISIONS)]) {
  console.log(name);
  if (name in PROFILES) await drawProfile(name);
  else if (name in COLLISIONS) {
    await drawSlice(name, 'shear-layers', { scheme: `schemes/${name}.yaml`, models: [], ...COLLISIONS[name] });
  } else await drawSlice(name);
}
