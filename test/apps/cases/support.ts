/** Writes cases into scratch folders and runs them in this process. */
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { runCase } from '../../../apps/cases/run/run.ts';
import { loadCase } from '../../../apps/cases/setup/load.ts';
import { readScheme } from '../../../derive/frontend/read.ts';
import { createSimulation } from '../../../runtime/index.ts';

const root = mkdtempSync(join(inject('scratch'), 'cases-'));

export const schemeFor = (scheme, folder, models) => readScheme(scheme, { models }, folder);

export const scratch = () => mkdtempSync(join(root, 'case-'));

export const writeIn = (folder, name, content) => writeFileSync(join(folder, name), content);

/** `content` is a document, or the text or bytes of one. */
export function writeCase(content, folder = scratch()) {
  const path = join(folder, 'case.yaml');
  writeFileSync(
    path,
    typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 1),
  );
  return path;
}

export const load = (content, folder?) => loadCase(writeCase(content, folder), schemeFor);

/** The rows of a CSV file, as objects. */
export function readCsv(path) {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(row.map((text, i) => [header[i], Number(text)])));
}

export async function run(content, { folder = scratch(), ...options } = {}) {
  return runLoaded(await load(content, folder), { folder, ...options });
}

/** A case of test/fixtures/flows/, with some of its keys replaced. */
export const fixture = (name, changes = {}) => loadCase(`test/fixtures/flows/${name}.yaml`, schemeFor, changes);

export async function runLoaded(
  flowCase,
  { folder = '', resume = '', signal = undefined, onWarning = undefined, ...options } = {},
) {
  const simulation = await createSimulation(flowCase.kernel, flowCase.flow, { backend: 'ts', ...options });
  try {
    const result = await runCase(flowCase, simulation, { signal, onWarning, resume: resume && join(folder, resume) });
    return { ...result, folder, file: (name) => join(folder, name), csv: (name) => readCsv(join(folder, name)) };
  } finally {
    simulation.dispose();
  }
}

/** The fluid cells at the end of a run. */
export async function cellsOf(document, options = {}) {
  return (await run({ ...document, output: { ...document.output, csv: 'end.csv' } }, options)).csv('end.csv');
}

export const worst = (rows, error) => rows.reduce((most, row) => Math.max(most, Math.abs(error(row))), 0);
