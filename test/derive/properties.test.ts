import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { permutations, range } from '../../common/collections.ts';
import { dot } from '../../derive/algebra/linear.ts';
import { Polynomial } from '../../derive/algebra/polynomial.ts';
import { isZero } from '../../derive/algebra/rational.ts';
import { deriveKernel } from '../../derive/codegen/kernel.ts';
import { createScheme } from '../../derive/frontend/create.ts';
import { orthogonalBasis } from '../../derive/method/basis.ts';
import { rawFromRelaxed, toCentral, toRaw } from '../../derive/method/binomial.ts';
import { indexed, moment, rateRoles } from '../../derive/method/symbols.ts';
import { indexOfVelocity } from '../../derive/scheme/lattice.ts';
import { polynomialOf } from '../../derive/scheme/monomial.ts';
import {
  between,
  cellsOf,
  centralMoments,
  colliderOf,
  gap,
  listOf,
  momentumOf,
  SEEDED,
  schemeOf,
  sum,
} from './support.ts';

const holds = (...parts) => fc.assert(fc.property(...parts), SEEDED);

/** Any set of small velocities that holds a cross, so that it spans the plane. */
const lattices = fc
  .uniqueArray(listOf(fc.integer({ min: -2, max: 2 }), 2), { maxLength: 6, selector: String })
  .map((extra) => [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1], ...extra])
  .map((velocities) => createScheme({ velocities: velocities.filter((e, i) => indexOfVelocity(velocities, e) === i) }));

function expectOrthogonal(scheme) {
  const columns = orthogonalBasis(scheme).map(({ values }) => values);
  const pattern = columns.map((left) => columns.map((right) => !isZero(dot(left, right))));
  expect(pattern).toEqual(columns.map((_, i) => columns.map((_, j) => i === j)));
}

function expectConserving(scheme, { f, force, rates }) {
  for (const omega of [rates, rates[0]]) {
    const post = colliderOf(scheme)(f, omega, force);
    expect(Math.abs(sum(post) - sum(f))).toBeLessThan(1e-14);
    const gained = momentumOf(
      scheme,
      post.map((value, i) => value - f[i]),
    );
    expect(gap(gained, force)).toBeLessThan(1e-14);
  }
}

describe('KᵀK is diagonal', () => {
  test.for(['d3q15', 'd3q27', 'd3q39'])('on %s', (name) => expectOrthogonal(schemeOf(name)));
  test('on any lattice', () => holds(lattices, expectOrthogonal));
});

describe('the binomial transforms undo each other', () => {
  test('for continuous moments', () => {
    const central = (monomial) => toCentral(polynomialOf(monomial), (lower) => moment('m', lower));
    expect(toRaw(polynomialOf('xxxyyz'), central).equals(Polynomial.variable('m_xxxyyz'))).toBe(true);
  });

  test.for(['d3q15', 'd3q15-symmetric', 'd3q27'])('with the aliases of %s', (name) => {
    const scheme = schemeOf(name);
    const kappas = scheme.moments.map((_, index) => indexed('kappa', index));
    const raw = rawFromRelaxed(scheme, kappas);
    expect(scheme.moments.filter(({ polynomial }, index) => !toCentral(polynomial, raw).equals(kappas[index]))).toEqual(
      [],
    );
  });
});

describe('a collision keeps mass and adds exactly F, for any rates', () => {
  test.for([
    ...['d1q3', 'd2q9', 'd2q25', 'd3q15', 'd3q19', 'd3q27', 'd3q39'],
    ...['d3q15 forcing=dealiased-printed', 'd3q15 attractor=factorized-printed', 'd3q15-symmetric forcing=maxwellian'],
    ...['d3q27 attractor=factorized-full', 'd2q9 collision=raw', 'd3q15 collision=cumulant'],
    ...['d2q9 collision=srt', 'd2q9 collision=trt'],
  ])('on %s', (name) => holds(cellsOf(schemeOf(name)), (cell) => expectConserving(schemeOf(name), cell)));

  test('on any lattice', () => {
    const pairs = lattices.chain((scheme) => fc.tuple(fc.constant(scheme), cellsOf(scheme)));
    fc.assert(
      fc.property(pairs, (pair) => expectConserving(...pair)),
      { ...SEEDED, numRuns: 8 },
    );
  });
});

test.for(['d3q15', 'd3q27'])('each rate of %s moves only its own central moment', (name) => {
  const scheme = schemeOf(`${name} attractor=maxwellian`);
  const q = scheme.velocities.length;
  let moved = 0;
  holds(cellsOf(scheme), fc.integer({ min: 4, max: q - 1 }), ({ f, force, rates }, index) => {
    const u = momentumOf(scheme, f).map((momentum, axis) => (momentum + force[axis] / 2) / sum(f));
    const [before, after] = [rates, rates.with(index, rates[index] + 0.05)].map((omega) =>
      centralMoments(scheme, colliderOf(scheme)(f, omega, force), u),
    );
    expect(gap(after.toSpliced(index, 1), before.toSpliced(index, 1))).toBeLessThan(1e-14);
    if (Math.abs(after[index] - before[index]) > 1e-7) moved++;
  });
  expect(moved).toBeGreaterThan(SEEDED.numRuns / 2);
});

test.for(['d2q9', 'd3q15', 'd3q19', 'd3q27', 'd3q39'])(
  'the equilibrium of %s is a fixed point at any density',
  (name) => {
    const scheme = schemeOf(name);
    const { equilibrium, weights } = deriveKernel(scheme);
    const dimensions = scheme.axes.length;
    holds(between(0.2, 5), listOf(between(-0.2, 0.2), dimensions), cellsOf(scheme), (rho, u, { rates }) => {
      const departures = new Float64Array(weights.length);
      equilibrium(departures, rho, u, Array(dimensions).fill(0));
      const f = weights.map((weight, i) => weight + departures[i]);
      expect(
        gap(
          momentumOf(scheme, f),
          u.map((speed) => rho * speed),
        ),
      ).toBeLessThan(1e-13);
      expect(gap(colliderOf(scheme)(f, rates), f)).toBeLessThan(1e-13);
    });
  },
);

describe('rotations and reflections', () => {
  /** The worst that any signed permutation of the axes fails to commute with the collision. */
  function asymmetry(scheme) {
    const { axes, velocities, moments } = scheme;
    const [{ f, force }] = fc.sample(cellsOf(scheme), { ...SEEDED, numRuns: 1, unbiased: true });
    const rates = rateRoles(scheme).map((role, index) => (role === 'shear' ? 1.7 : 0.4 + 0.2 * moments[index].order));
    const post = colliderOf(scheme)(f, rates, force);
    const errors = permutations(range(axes.length)).flatMap((order) =>
      range(2 ** axes.length).map((flips) => {
        const turn = (vector) => order.map((axis) => ((flips >> axis) & 1 ? -1 : 1) * vector[axis]);
        const images = velocities.map((e) => indexOfVelocity(velocities, turn(e)));
        const move = (populations) => populations.map((_, i) => populations[images.indexOf(i)]);
        return gap(colliderOf(scheme)(move(f), rates, turn(force)), move(post));
      }),
    );
    return Math.max(...errors);
  }

  test.for(['d2q9', 'd2q25', 'd3q15-symmetric', 'd3q19', 'd3q27', 'd3q39'])(
    'commute with the collision of %s',
    (name) => {
      expect(asymmetry(schemeOf(name))).toBeLessThan(1e-14);
    },
  );

  test('commute on a lattice whose aliases mix unlike monomials', () => {
    const knight = [
      [1, 2],
      [2, 1],
    ].flatMap(([x, y]) => [
      [x, y],
      [-x, y],
      [x, -y],
      [-x, -y],
    ]);
    expect(
      asymmetry(createScheme({ velocities: [...schemeOf('d2q9').velocities, ...knight], cs2: '1/2' })),
    ).toBeLessThan(1e-14);
  });

  test("do not commute with the paper's D3Q15", () => {
    expect(asymmetry(schemeOf('d3q15'))).toBeGreaterThan(1e-6);
  });
});

test('the order of the velocities does not change the collision', () => {
  const scheme = schemeOf('d3q19');
  const reversed = createScheme({ velocities: scheme.velocities.toReversed() });
  holds(cellsOf(scheme), ({ f, force, rates }) => {
    const post = colliderOf(reversed)(f.toReversed(), rates, force);
    expect(gap(post.toReversed(), colliderOf(scheme)(f, rates, force))).toBeLessThan(1e-15);
  });
});

test('with one rate for all, the raw collision is the central one', () => {
  const [raw, central] = ['collision=raw', 'attractor=maxwellian'].map((option) =>
    schemeOf(`d2q9 forcing=maxwellian ${option}`),
  );
  holds(cellsOf(raw), ({ f, force, rates }) => {
    const omega = rates.map(() => rates[0]);
    expect(gap(colliderOf(raw)(f, omega, force), colliderOf(central)(f, omega, force))).toBeLessThan(1e-15);
  });
});

// Single collisions that lbmpy 2.0 computed in f64.
const PEER = JSON.parse(readFileSync(new URL('../fixtures/lbmpy-collisions.json', import.meta.url), 'utf8'));

test.for(PEER)('$scheme.name $scheme.collision agrees with lbmpy', ({ scheme, cases }) => {
  const collide = colliderOf(createScheme(scheme));
  const errors = cases.map(({ f, omega, force, expected }) => gap(collide(f, omega, force), expected));
  expect(errors).toHaveLength(4);
  expect(Math.max(...errors)).toBeLessThan(1e-13);
});
