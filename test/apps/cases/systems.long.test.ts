/** The temperature of a gas and the velocity of a system, on every back end. */
import { describe, expect, test } from 'vitest';
import { builtinText } from '../../../derive/frontend/builtin.ts';
import { TARGETS } from '../../support/backends.ts';
import { cellsOf, scratch, worst, writeIn } from './support.ts';

const wave = '0.05*sin(2*pi*x/nx + y)';
const common = { size: [9, 6], omega: 1.2, steps: 11, boundaries: { 'y-': 'wall', 'y+': 'wall' } };

describe.each([
  ['temperature', { scheme: 'gas.yaml', gravity: [1e-3, 0], initial: { temperature: `1.1 + ${wave}` } }],
  ['ux', { scheme: `${process.cwd()}/examples/schemes/euler.yaml`, scalars: { E: { initial: `0.2 + ${wave}` } } }],
])('%s', (column, changes) => {
  for (const { name, options, tolerance, skip } of TARGETS.filter((target) => /wasm f64|c f32|gpu/.test(target.name))) {
    test.skipIf(skip)(`is on ${name} as it is in TypeScript`, async () => {
      const folder = scratch();
      writeIn(folder, 'gas.yaml', `${builtinText('d2q9')}\nconserves: [1, x, y, x^2 + y^2]`);
      const expected = await cellsOf({ ...common, ...changes }, { folder });
      const cells = await cellsOf({ ...common, ...changes }, { folder, ...options });
      expect(worst(expected, (cell) => cell[column] - expected[0][column])).toBeGreaterThan(1e-3);
      const gaps = cells.flatMap((cell, i) => Object.keys(cell).map((key) => cell[key] - expected[i][key]));
      expect(worst(gaps, Number)).toBeLessThan(tolerance);
    });
  }
});
