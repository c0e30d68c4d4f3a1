/** Ordinary flows in which two features meet, each with its right value. Their files are in test/fixtures/flows/. */
import { expect } from 'vitest';
import type { RunResult } from '../../apps/cases/run/run.ts';
import { caseWarnings } from '../../apps/cases/survey/index.ts';
import { readDocument } from '../../common/document.ts';
import { readText } from '../../common/files.ts';
import { fixture, runLoaded } from '../apps/cases/support.ts';

interface Situation {
  readonly file: string;
  readonly says: string;
  /** Keys that make a slow flow quick, and keep its values. `scalar` has keys for each of its scalars. */
  readonly shorter?: { readonly scalar?: object } & Record<string, unknown>;
  /** Triples of what was found, what is right, and the share by which they may differ. */
  values(result: RunResult): [number, number, number][];
}

const uniform = ({ min, max }, level: number, within: number) => [min, max].map((value) => [value, level, within]);

/** A scalar that starts at its level, with an offset that leaves it populations to disturb. */
const AT_ONE = { initial: 1, offset: 0 };

export const SITUATIONS: readonly Situation[] = [
  {
    file: 'turning-wall-scalar',
    says: 'a temperature is uniform beside a turning wall',
    shorter: { scalar: AT_ONE, steps: 300 },
    values: ({ scalars }) => uniform(scalars.T, 1, 1e-6),
  },
  {
    file: 'lid-corner-scalar',
    says: 'and in the corners of a lid',
    shorter: { scalar: AT_ONE, steps: 1000 },
    values: ({ scalars }) => uniform(scalars.T, 1, 1e-6),
  },
  {
    file: 'tracer-lost-to-pressure',
    says: 'a tracer is not thinned by a drop in pressure',
    shorter: { size: [40, 10], scalar: AT_ONE, steps: 6000 },
    values: ({ scalars, fluxes, flowRates }) => [
      ...uniform(scalars.c, 1, 1e-6),
      [fluxes.c['x+'], flowRates['x+'], 1e-6],
      [fluxes.c['x+'], -2e-6, 1e-3],
    ],
  },
  {
    file: 'corner-throat-scalar',
    says: 'a scalar passes between pores that touch at a corner',
    shorter: { scalar: AT_ONE, steps: 15_000 },
    values: ({ scalars, fluxes }) => [...uniform(scalars.c, 1, 1e-3), [fluxes.c['x+'], -0.002, 1e-3]],
  },
  {
    file: 'outlet-zero-flux',
    says: 'heat leaves with the flow through an outlet that conducts none',
    values: ({ scalars, fluxes }) => [...uniform(scalars.T, 294, 1e-8), [fluxes.T['x+'], -23.52, 1e-8]],
  },
  {
    file: 'effective-diffusivity',
    says: 'steady diffusion does not depend on the diffusivity',
    // Finite volumes give 0.174 on a grid that is 16 times finer, and 0.1604 on this one.
    values: ({ fluxes: { a, b, c } }) => [
      [a['x-'] / 0.05, 0.174, 0.035],
      [b['x-'] / 0.5, a['x-'] / 0.05, 1e-6],
      [c['x-'] / 2, a['x-'] / 0.05, 1e-6],
    ],
  },
  {
    file: 'staircase-flux',
    says: 'a flux is for each unit of true area on a staircase',
    values: ({ fluxes }) => [[fluxes.T.rod, 2 * Math.PI * 10 * 0.001, 0.02]],
  },
  {
    file: 'power-law-units',
    says: 'a power-law fluid in SI has its strain rate for each second',
    values: ({ maxSpeed }) => [[maxSpeed, (1 / 3) * (0.02 / 1e-4) ** 2 * 0.01 ** 3, 1e-3]],
  },
  {
    file: 'stretched-power-law',
    says: 'and has its torque on stretched cells',
    shorter: { steps: 4000 },
    values: ({ solids: [inner] }) => [
      [inner.torque, -2 * Math.PI * 100 * 0.002 * Math.sqrt(0.002 / (0.5 * (1 - 0.5 ** 4))), 0.01],
    ],
  },
  {
    file: 'non-newtonian-permeability',
    says: 'and has its speed, but no permeability',
    values: ({ maxSpeed, permeability = 0 }) => [
      [maxSpeed, 0.6 * 1e-5 ** (1 / 1.5) * 16 ** (1 + 1 / 1.5), 5e-3],
      [permeability, 0, 0],
    ],
  },
  {
    file: 'shallow-bank-force',
    says: 'deeper water presses on a bank by its own pressure, counted from the depth 1',
    shorter: { initial: { density: 1.5 } },
    values: ({ solids: [bank], density }) => [[bank.force[1] - 2, (-0.2 * density.max ** 2 * 20) / 2, 1e-12]],
  },
];

export async function checkSituation(
  { file, values }: Situation,
  { scalar, ...changes }: Situation['shorter'] = {},
  backend = 'wasm',
) {
  const { scalars = {} } = readDocument(readText(`test/fixtures/flows/${file}.yaml`));
  const changed = Object.entries(scalars).map(([name, entry]) => [name, { ...entry, ...scalar }]);
  const flowCase = await fixture(file, { ...changes, ...(scalar && { scalars: Object.fromEntries(changed) }) });
  const result = await runLoaded(flowCase, { backend, threads: 1 });
  for (const [found, right, within] of values(result)) {
    expect.soft(Math.abs(found - right), `${found} against ${right}`).toBeLessThanOrEqual(within * Math.abs(right));
  }
  expect([...caseWarnings(flowCase), ...result.warnings]).toEqual([]);
}
