// The order, cs2, the physics, and what is said of a code that is not understood.
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { identify, questionsFor } from '../../../../derive/tools/identify/index.ts';
import { schemeOf, sum } from '../../support.ts';
import { added, expectRecognised, heatFlux, magic, resultFor, rightSolver, titleOf, wrongSolver } from './draws.ts';
import { solverOf } from './solver.ts';
import { answersOf, identified } from './support.ts';

const d2q9 = schemeOf('d2q9');
const CIRCLING = [0, 1, 3, 2, 4, 5, 6, 8, 7].map((i) => d2q9.velocities[i]);
const BGK = { lattice: 'd2q9', omega: 1.6, precision: 'double' };
const MRT = { ...BGK, omega: 1.7, frame: 'plain', rateOf: (order) => [1.1, 1.2, 1.4][order - 2] };

describe('the order', () => {
  test('is found beside a wrong weight', async () => {
    const typo = { equilibrium: (feq) => feq.with(5, (feq[5] * 36) / 32) };
    const { verdict, findings, scheme, omega } = await resultFor({ ...BGK, order: CIRCLING, typo });
    expect({ verdict, omega }).toEqual({ verdict: 'mismatch', omega: 1.6 });
    expect(scheme).toEqual({ velocities: CIRCLING, collision: 'srt', forcing: 'none' });
    expect(findings[0].term).toMatch(/^\(1\/180\)\*rho \+/);
  });

  test('is found beside a built-in gravity, which is no fault', async () => {
    expect(await resultFor({ ...BGK, order: CIRCLING, force: 'guo', gravity: [0, -2e-5] })).toMatchObject({
      verdict: 'match',
      scheme: { velocities: CIRCLING, collision: 'srt', force: [0, '-0.00002*rho'] },
      warnings: [],
    });
  });

  test('is not found in a code that streams, and nothing is claimed', () => {
    const collide = solverOf({ ...BGK, force: 'guo' });
    expect(identified(d2q9, (f, force) => collide(f, force).reverse())).toMatchObject({
      verdict: 'unknown',
      order: 'unknown',
      findings: [],
      transport: {},
      notes: [expect.stringMatching(/No order/)],
    });
  });
});

test('a scalar may have any order and any cs2', () => {
  const order = CIRCLING.slice(0, 5);
  const collide = solverOf({ lattice: 'd2q5', order, isScalar: true, cs2: 0.4, equilibrium: 'linear', omega: 1.6 });
  const result = identified(schemeOf('d2q5'), collide);
  expect(result).toMatchObject({ verdict: 'match', cs2: 0.4, scheme: { velocities: order, cs2: '2/5' }, warnings: [] });
  expect(result.transport.diffusivity).toBeCloseTo(0.05, 12);
});

describe('the physics', () => {
  test('a heat flux of the wrong sign has three times the viscosity along an axis, and none along a diagonal', async () => {
    const typo = added((c, cell) => -3 * cell.rho * heatFlux(c, cell));
    const { verdict, findings, transport, scheme } = await resultFor({ ...MRT, typo });
    expect(verdict).toBe('mismatch');
    expect(findings[0]).toMatchObject({ moment: 'x*y^2', notes: [expect.stringMatching(/not that of Navier–Stokes/)] });
    expect(transport.viscosity).toBeCloseTo(1 / 1.7 - 1 / 2, 10);
    expect(transport.obliqueViscosity).toBeCloseTo(0, 10);
    expect(scheme.attractors).toBeUndefined();
  });

  test.for([
    ['two rates of shear', { typo: { rates: (rates) => rates.with(4, 1.5) } }],
    ['a flow with another cs2', { cs2: 0.3, equilibrium: 'maxwellian' }],
  ])('%s make the viscosity depend on the direction', async ([, spec]) => {
    const { verdict, findings } = await resultFor({ ...BGK, ...spec });
    expect([verdict, findings[0].notes[0]]).toEqual(['mismatch', expect.stringMatching(/depends on the direction/)]);
  });
});

describe('a code that is not understood', () => {
  const squared = { ...BGK, eddy: (tau, stress, rho) => tau + (stress / rho) ** 2 };

  test('is described in its limit of small stress', async () => {
    const result = await resultFor(squared);
    expect(result).toMatchObject({ verdict: 'unknown', omega: 1.6, scheme: { collision: 'srt' }, warnings: [] });
    expect(result.notes.join(' ')).toMatch(
      /BGK towards the second-order equilibrium, with one rate.*to the power 2\.0/,
    );
    expect(result.transport.viscosity).toBeCloseTo(1 / 24, 10);
  });

  test('shows a shear rate that moves with the density', async () => {
    const { verdict, warnings, trends } = await resultFor({ ...BGK, eddy: (tau, _, rho) => 0.5 + (tau - 0.5) / rho });
    expect([verdict, warnings]).toEqual([
      'unknown',
      [expect.stringMatching(/changes with the density.*dynamic viscosity/)],
    ]);
    expect(trends[0].density.map(({ rate }) => rate)).toEqual([1.5, 1.6, expect.closeTo(5 / 3, 4)]);
  });

  test.for([
    ['heat flux', added((c, cell) => cell.rho * heatFlux(c, cell)), /even where it is small/],
    ['stress', added((c, { rho, u }) => rho * c[0] * c[1] * u[0] * u[1]), /not the stress that Navier–Stokes needs/],
  ])('is a mismatch if its %s is wrong there', async ([, typo, note]) => {
    const { verdict, findings } = await resultFor({ ...squared, typo });
    expect([verdict, findings[0].notes[0]]).toEqual(['mismatch', expect.stringMatching(note)]);
  });

  test('is said to be right without a force, if it is', async () => {
    const ghost = ([x, y]) => (3 * x * x - 2) * (3 * y * y - 2);
    const typo = {
      post: (post, { e, F, u }) =>
        post.map((value, i) => value + ghost(e[i]) * Math.expm1(F[0] * u[0] + F[1] * u[1]) ** 2),
    };
    const { verdict, notes } = await resultFor({ ...BGK, force: 'guo', typo });
    expect([verdict, notes[0]]).toEqual(['unknown', 'It is right where there is no force.']);
  });

  test('is not called wrong for a clamp', async () => {
    const typo = { post: (post) => post.map((value) => Math.max(value, 0)) };
    const result = await resultFor({ ...BGK, omega: 1.95, order: CIRCLING, force: 'guo', typo });
    expect(result).toMatchObject({
      verdict: 'unknown',
      omega: 1.95,
      scheme: { velocities: CIRCLING, collision: 'srt' },
    });
    expect(result.notes[0]).toMatch(/from falling below 0/);
  });

  test('may divide 0 by 0 at rest', async () => {
    const typo = {
      post: (post, { f }) => (Math.abs(f[1] / sum(f) - 1 / 9) < 1e-9 ? post.map(() => Number.NaN) : post),
    };
    expect(await resultFor({ ...BGK, typo })).toMatchObject({
      verdict: 'match',
      warnings: [expect.stringMatching(/0 by 0/)],
    });
  });
});

test.for([
  ['KBC', { ...BGK, kbc: 2 }, { collision: 'raw', models: ['kbc'] }],
  [
    "MRT with Guo's force",
    { ...MRT, force: 'guo' },
    { forcing: 'guo', rates: { bulk: 1.1, order3: 1.2, order4: 1.4 } },
  ],
  [
    'TRT with a magic product',
    { ...BGK, force: 'exact-difference', rateOf: magic(1 / 4) },
    { forcing: 'exact-difference', rates: { odd: '2 - omega' } },
  ],
])('%s is written with its names', async ([, spec, keys]) => {
  const { verdict, scheme } = await resultFor(spec);
  expect({ verdict, scheme }).toMatchObject({ verdict: 'match', scheme: keys });
  expect([scheme.attractors, scheme.sources, scheme.let]).toEqual([undefined, undefined, undefined]);
});

test('users keep their answers, so the questions stay as they are, and the first 654 may be answered alone', () => {
  const questions = questionsFor(d2q9);
  expect(createHash('md5').update(questions).digest('hex')).toBe('0b4ec07af8edcee4db4a8bebd701fcfd');
  const answers = answersOf(d2q9, solverOf({ ...MRT, force: 'guo' })).split('\n');
  expect(identify(d2q9, answers.slice(0, 654).join('\n'))).toMatchObject({ verdict: 'match', omega: 1.7 });
});

const drawn = (solver) =>
  [1, 2, 3, 4].map((seed) => solver(seed, ['d2q9', 'd2q9', 'd2q5'])).map((spec) => [titleOf(spec), spec]);

test.for(drawn(rightSolver))('a right solver: %s', ([, spec]) => expectRecognised(spec));

test.for(drawn(wrongSolver))('a wrong solver: %s', async ([, spec]) =>
  expect((await resultFor(spec)).verdict).not.toBe('match'),
);
