// What docs/errata.md says that takes a search over all waves, or a flow for each misprint.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { renewErrataPage } from '../../../../apps/validation/errata/page.ts';
import { isStable, waveAt, worstWave } from '../../../../derive/analysis/stability.ts';
import { builtinScheme } from '../../../../derive/frontend/builtin.ts';
import { printedScheme } from '../../../../derive/tools/audit/paper.ts';

const d3q27 = builtinScheme('d3q27');
const full = builtinScheme('d3q27', { attractor: 'factorized-full' });

test('2: the rule for the attractors iijk makes D3Q27 stable at rest', () => {
  expect(worstWave(d3q27, { omega: 1.99 }, { effort: 'quick' }).spectralRadius).toBeCloseTo(1.002, 3);
  expect(worstWave(d3q27, { omega: 1.999 }, { effort: 'quick' }).spectralRadius).toBeCloseTo(1.0066, 3);
  expect(isStable(full, { omega: 1.999 })).toBe(true);
});

test("5: the printed D3Q15 is unstable at rest at the paper's own omega, where the default is not", () => {
  const wavevector = [Math.PI, 0, (2 * Math.PI) / 3];
  expect(waveAt(printedScheme('D3Q15'), { omega: 1.923 }, wavevector).spectralRadius).toBeCloseTo(1.043, 3);
  expect([1.923, 1.961].map((omega) => isStable(builtinScheme('d3q15'), { omega }))).toEqual([true, false]);
  expect(isStable(builtinScheme('d3q15-symmetric'), { omega: 1.999 })).toBe(true);
});

test('docs/errata.md is current; npm run errata renews it', async () => {
  const page = readFileSync('docs/errata.md', 'utf8');
  expect(await renewErrataPage(page)).toBe(page);
});
