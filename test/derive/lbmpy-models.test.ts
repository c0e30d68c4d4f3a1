// The scheme language says what lbmpy's models say, and at a lower cost.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { memo } from '../../common/memo.ts';
import { collisionOf } from '../../derive/compiler/collision.ts';
import { operationsOf } from '../../derive/compiler/graph/graph.ts';
import { builtinScheme } from '../../derive/frontend/builtin.ts';
import { readScheme } from '../../derive/frontend/read.ts';
import { TARGETS } from '../support/backends.ts';
import { ROOT } from '../support/cli.ts';
import { collide, example, gap } from './support.ts';

describe("lbmpy's models, as scheme files", () => {
  const { models } = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/lbmpy-models.json'), 'utf8'));
  const schemeFor = memo((name) => readScheme(join(ROOT, 'test/fixtures/lbmpy-models', `${name}.yaml`)));

  async function errorOf({ name, cells }, options, form = 'fast') {
    const scheme = schemeFor(name);
    const inputs = cells.map(({ f, parameters: { C_S: Cs, ...given } }) => ({
      f,
      u: given.u,
      omega: given.omega ?? given.omega1 ?? given.rates ?? [given.omega_even, given.omega_odd],
      parameters: Object.fromEntries(
        Object.entries({ Cs, ...given }).filter(([key]) => scheme.parameters.has(`$${key}`)),
      ),
    }));
    return gap(
      await collide(scheme, inputs, options, form),
      cells.flatMap((cell) => cell.expected_symmetric ?? cell.expected),
    );
  }

  test('there are 24', () => expect(models).toHaveLength(24));
  test.for(models)('$name', async (model) => expect(await errorOf(model, { backend: 'ts' })).toBeLessThan(1e-13));

  test.for(models.filter(({ name }) => /central-D2/.test(name)))('$name, as a cascade', async (model) => {
    expect(await errorOf(model, { backend: 'ts' }, 'cascade')).toBeLessThan(1e-13);
  });

  describe.for(TARGETS.slice(1))('on $name', ({ options, tolerance, skip }) => {
    const some = /smagorinsky-central-D2Q9|diffusion-central-D2Q5|shallow-water-srt|incompressible-trt-D2Q9/;
    test.skipIf(skip).for(models.filter(({ name }) => some.test(name)))('$name', async (model) => {
      expect(await errorOf(model, options)).toBeLessThan(tolerance);
    });
  });

  test('the example of the fourth-order cumulant is the one with the limiter', async () => {
    const { name, velocities, cells } = models.find((model) => model.name.endsWith('limited'));
    const scheme = example('cumulant-fourth-order');
    const order = scheme.velocities.map((e) => velocities.findIndex((other) => String(other) === String(e)));
    const [{ f, parameters, expected_symmetric: expected }] = cells;
    const cell = { f: order.map((i) => f[i]), omega: parameters.omega1, parameters: { omega2: parameters.omega2 } };
    expect(
      gap(
        await collide(scheme, [cell]),
        order.map((i) => expected[i]),
      ),
      name,
    ).toBeLessThan(1e-13);
  });
});

test('Smagorinsky and the Galilean cumulant take fewer operations than in lbmpy', () => {
  const smagorinsky = builtinScheme('d3q27', { attractor: 'maxwellian', forcing: 'none', models: ['smagorinsky'] });
  const galilean = builtinScheme('d3q27', { collision: 'cumulant', forcing: 'none', models: ['galilean'] });
  const count = (scheme) =>
    operationsOf(collisionOf(scheme, { shearOnly: true, forced: false }, { form: 'fast', departures: false }));
  expect(count(smagorinsky)).toBeLessThan(360);
  expect(count(galilean)).toBeLessThan(432);
});
