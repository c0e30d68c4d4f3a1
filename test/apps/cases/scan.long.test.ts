/** The example that goes from slices to a sample's figures. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runCase } from '../../../apps/cases/run/run.ts';
import { readCase } from '../../../apps/cases/setup/load.ts';
import { createSimulation } from '../../../runtime/index.ts';
import { using } from '../../support/backends.ts';

test("examples/scan.yaml has the figures that its page shows, and they agree with Darcy's law at its faces", async () => {
  const flowCase = await readCase('examples/scan.yaml', { output: {} });
  const result = await using(createSimulation(flowCase.kernel, flowCase.flow), (running) => runCase(flowCase, running));
  const page = readFileSync('docs/scans.md', 'utf8');
  const found = {
    'connected porosity': result.connectedPorosity,
    permeability: result.permeability,
    tortuosity: result.tortuosity,
    'effective diffusivity of c': result.effectiveDiffusivity.c,
  };
  for (const [name, value] of Object.entries(found))
    expect(value / Number(new RegExp(`${name} (\\d[\\d.e-]*)`).exec(page)[1]), name).toBeCloseTo(1, 3);
  const side = 32 * 5e-6;
  expect((1e-3 * result.flowRates['x-']) / side / 0.05 / result.permeability).toBeCloseTo(1, 2);
});
