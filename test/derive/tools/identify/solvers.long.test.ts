// What public solvers run, on the lattices on which they run it.
import { describe, expect, test } from 'vitest';
import { createScheme } from '../../../../derive/frontend/create.ts';
import { readScheme } from '../../../../derive/frontend/read.ts';
import { schemeOf, sum } from '../../support.ts';
import { added, EDDIES, expectRecognised, magic, resultFor } from './draws.ts';
import { solverOf } from './solver.ts';
import { definedCollision, expectReproduced, identified, interviewed } from './support.ts';

const on = (lattice, spec) => ({
  lattice,
  order: schemeOf(lattice).velocities.toReversed(),
  omega: 1.8,
  precision: 'double',
  ...spec,
});
const rateOf = (order) => [1.19, 1.2, 1.4, 1, 1][order - 2];

test.for([
  [
    "TRT with Smagorinsky's model, on departures from rest in single precision",
    on('d3q19', {
      rateOf: magic(3 / 16),
      eddy: EDDIES.exact(0.03),
      plainStress: true,
      force: 'guo',
      departures: true,
      precision: 'single',
    }),
  ],
  ['KBC with the exact difference', on('d3q27', { kbc: 2, force: 'exact-difference' })],
  ['KBC that counts the trace as shear', on('d3q27', { kbc: 3, equilibrium: 'maxwellian' })],
  ['KBC that leaves one moment to the entropy', on('d2q9', { kbc: 4 })],
  ['MRT with a shifted velocity', on('d2q9', { frame: 'plain', rateOf, force: 'shift' })],
  [
    "MRT whose fourth moments have d'Humières's free parameters",
    on('d3q19', {
      frame: 'plain',
      rateOf,
      force: 'guo',
      typo: added(
        (c, { rho, u }) =>
          [4, -4, 2][sum(c.map(Math.abs))] *
          rho *
          sum(u.map((speed) => speed ** 2)) *
          [1 / 4, 1 / 2, 1 / 2][sum(c.map(Math.abs))],
      ),
    }),
  ],
])('%s', async ([, spec]) => {
  const result = await resultFor(spec);
  expect(result).toMatchObject({ verdict: 'match', omega: 1.8, departures: spec.departures ?? false });
  const omega = 1.3;
  expectReproduced(
    { ...result, omega },
    solverOf({ ...spec, omega, departures: false }),
    spec.departures ? 1e-5 : 1e-10,
  );
});

test.for(['d2q9', 'd3q19'])('a recursive regularisation of %s that stops at third order', (lattice) => {
  const { velocities: e, weights, axes } = schemeOf(lattice);
  const pairs = [...axes.keys()].flatMap((a) => [...axes.keys()].map((b) => [a, b]));
  const collide = (f) => {
    const momentOf = (...along) => sum(f.map((value, i) => along.reduce((product, a) => product * e[i][a], value)));
    const rho = momentOf();
    const u = axes.map((_, a) => momentOf(a) / rho);
    const off = (a, b) => -0.8 * (momentOf(a, b) - rho * u[a] * u[b] - (a === b ? rho / 3 : 0));
    const third = (a, b) => rho * u[a] ** 2 * u[b] + 2 * u[a] * off(a, b) + u[b] * off(a, a);
    return e.map((c, i) => {
      // On D3Q19 the polynomials of xxy and zzy overlap.
      const dual = (a, b) =>
        (axes.length === 2 ? 13.5 * (c[a] ** 2 - 1 / 3) : 18 * (c[a] ** 2 - 1 / 3) + 9 * (c[3 - a - b] ** 2 - 1 / 3)) *
        c[b];
      const terms = pairs.map(
        ([a, b]) =>
          4.5 * (c[a] * c[b] - (a === b) / 3) * (rho * u[a] * u[b] + off(a, b)) +
          (a === b ? 3 * rho * c[a] * u[a] : dual(a, b) * third(a, b)),
      );
      return Number(weights[i]) * (rho + sum(terms));
    });
  };
  const result = identified(schemeOf(lattice), collide);
  expect(result).toMatchObject({ verdict: 'match', omega: 1.8 });
  expectReproduced(result, collide);
});

test('a lattice with higher speeds', () => expectRecognised(on('d2q25', { force: 'guo', cs2: 1 })));

test.for([
  ['cumulant-D3Q27-galilean', { models: ['galilean'] }],
  ['cumulant-D3Q27-fourth-order-galilean-limited', { models: ['galilean'], parameters: { limiter: 0.01 } }],
])("lbmpy's %s", async ([name, keys]) => {
  const scheme = readScheme(`test/fixtures/lbmpy-models/${name}.yaml`);
  const collide = definedCollision(scheme, 1.7);
  const result = await interviewed(schemeOf('d3q27'), collide);
  expect(result).toMatchObject({ verdict: 'match', frame: 'cumulant', scheme: keys });
  expectReproduced({ ...result, omega: 1.9 }, definedCollision(scheme, 1.9), 1e-9);
});

test.for([
  ['d2q9', { models: ['kbc'] }],
  ['d3q19', { models: ['kbc'], collision: 'raw', forcing: 'shift' }],
  ['d2q9', { models: ['smagorinsky', 'kbc'], collision: 'raw', forcing: 'guo' }],
  ['d2q9', { collision: 'cumulant', forcing: 'exact-difference' }],
])('our own %s with %j is written back', ([lattice, keys]) => {
  const scheme = createScheme({ velocities: schemeOf(lattice).velocities, ...keys });
  expect(identified(schemeOf(lattice), definedCollision(scheme, 1.7))).toMatchObject({
    verdict: 'match',
    scheme: keys,
  });
});

test("the paper's D3Q15 with its axes exchanged, and no force to show it", async () => {
  const d3q15 = schemeOf('d3q15');
  const velocities = d3q15.velocities.map(([x, y, z]) => [y, z, x]);
  const moments = [
    '1',
    'x',
    'y',
    'z',
    'x*y',
    'x*z',
    'y*z',
    'x^2 - y^2',
    'x^2 - z^2',
    'x^2 + y^2 + z^2',
    'x*y^2',
    'x^2*y',
    'x^2*z',
    'x*y*z',
    'x^2*y^2',
  ];
  const collide = definedCollision(createScheme({ velocities, moments, forcing: 'none' }), 1.7);
  expect((await interviewed(d3q15, collide)).verdict).toBe('match');
});

test.for([
  ['central moments', { frame: 'central', equilibrium: 'maxwellian', rateOf, force: 'dealiased' }],
  ['a shifted velocity and no other force', { force: 'shift', ignoresForce: true }],
  ['the simple force', { force: 'simple', precision: 'single' }],
])('a built-in gravity with %s', async ([, spec]) => {
  const result = await resultFor(on('d2q9', { ...spec, gravity: [1e-5, 0] }));
  expect(result).toMatchObject({
    verdict: 'match',
    omega: 1.8,
    force: expect.stringMatching(/built-in.*0\.00001\*rho/),
  });
});

describe('right solvers that the language cannot say', () => {
  const bgk = on('d2q9', {});
  const eachWith = (rateIn) => {
    const [collide, settle] = [1.8, 1].map((omega) => solverOf({ ...bgk, omega }));
    return (f, force) => {
      const feq = settle(f, force);
      const rate = rateIn(f, feq);
      return rate === 1.8 ? collide(f, force) : f.map((value, i) => value + rate * (feq[i] - value));
    };
  };

  test.for([
    [
      'a positivity limiter',
      eachWith((f, feq) => Math.min(1.8, ...f.map((value, i) => (value > feq[i] ? value / (value - feq[i]) : 2)))),
      /as under a limiter/,
    ],
    [
      'an entropic BGK',
      eachWith((f, feq) => {
        const [second, third] = [2, 3].map((power) => sum(f.map((value, i) => value * (feq[i] / value - 1) ** power)));
        return 0.9 * (2 + Math.tanh(third / (3 * second + 1e-30)));
      }),
      /BGK towards the second-order equilibrium/,
    ],
  ])('%s', async ([, collide, note]) => {
    const result = await interviewed(schemeOf('d2q9'), collide);
    expect(result).toMatchObject({ verdict: 'unknown', omega: 1.8, scheme: { collision: 'srt' } });
    expect(result.notes.join(' ')).toMatch(note);
  });

  test('a clamp on the speed', async () => {
    const clamp = (speed) => Math.min(Math.max(speed, -0.1), 0.1);
    const equilibrium = (_, { e, w, rho, u: [ux, uy] }) =>
      e.map(([x, y], i) => {
        const along = x * clamp(ux) + y * clamp(uy);
        return w[i] * rho * (1 + 3 * along + 4.5 * along ** 2 - 1.5 * (clamp(ux) ** 2 + clamp(uy) ** 2));
      });
    const result = await resultFor({ ...bgk, force: 'guo', precision: 'single', typo: { equilibrium } });
    expect(result).toMatchObject({
      verdict: 'unknown',
      omega: 1.8,
      scheme: { velocities: bgk.order, collision: 'srt' },
    });
    expect(result.notes[0]).toMatch(/limits the speed/);
  });

  test('a collision that conserves energy', () => {
    const { velocities, cs2 } = schemeOf('d2q25');
    const scheme = createScheme({ velocities, cs2: cs2.toFraction(), conserves: [1, 'x', 'y', 'x^2 + y^2'] });
    const { verdict, notes } = identified(scheme, definedCollision(scheme, 1.7));
    expect([verdict, notes]).toEqual(['unknown', [expect.stringMatching(/conserves energy/)]]);
  });

  test.for(['carreau', 'bingham'])('the model %s', (model) => {
    const d2q9 = schemeOf('d2q9');
    const scheme = createScheme({ velocities: d2q9.velocities, collision: 'trt', models: [model] });
    expect(identified(d2q9, definedCollision(scheme, 1.7))).toMatchObject({ verdict: 'unknown', frame: 'populations' });
  });
});
