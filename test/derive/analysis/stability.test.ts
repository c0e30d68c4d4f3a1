// The Jacobian, the eigenvalues and the search, each against something that shares no code with it.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../../../common/collections.ts';
import { seededRandom } from '../../../common/random.ts';
import { amplificationOf } from '../../../derive/analysis/amplification.ts';
import { dominant, eigenvalues, modulus } from '../../../derive/analysis/eigenvalues.ts';
import { isStable, speedLimit, stableRegion, waveAt, worstWave } from '../../../derive/analysis/index.ts';
import { jacobianOf } from '../../../derive/analysis/linearise.ts';
import { velocityAlong } from '../../../derive/analysis/speed-limit.ts';
import { stepOf } from '../../../derive/analysis/step.ts';
import { tuples } from '../../../derive/analysis/symmetry.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import { instabilityWarning } from '../../../derive/frontend/advice.ts';
import { builtinNames, builtinScheme } from '../../../derive/frontend/builtin.ts';
import { rateRoles } from '../../../derive/method/symbols.ts';
import { createSimulation } from '../../../runtime/index.ts';
import { collideCell } from '../../../runtime/simulation/cell.ts';
import { largestDifference, using } from '../../support/backends.ts';
import { dot } from '../../support/matrix.ts';
import { FLOW_LATTICES, schemeOf, schemeWith } from '../support.ts';

const { PI } = Math;
const COLLISIONS = ['central', 'raw', 'srt', 'trt', 'cumulant'];

function randomRates(scheme) {
  const random = seededRandom(7);
  return rateRoles(scheme).map(() => 0.5 + 1.45 * random());
}

/** Gelfand's formula: the radius is the limit of ‖Aⁿ‖^(1/n). Here n is 2³⁰, by squaring. */
function radiusBySquaring({ velocities }, jacobian, wavevector) {
  const q = velocities.length;
  let [re, im] = [Math.cos, Math.sin].map((part) =>
    Float64Array.from(jacobian.flatMap((row, i) => row.map((value) => value * part(-dot(velocities[i], wavevector))))),
  );
  let logarithm = 0;
  for (let n = 1; n <= 2 ** 30; n *= 2) {
    const squaredNorm = dot(re, re) + dot(im, im);
    logarithm += Math.log(squaredNorm) / (2 * n);
    const [nextRe, nextIm] = [re, im].map(() => new Float64Array(q * q));
    for (let i = 0; i < q; i++) {
      for (let k = 0; k < q; k++) {
        const a = re[i * q + k] / squaredNorm;
        const b = im[i * q + k] / squaredNorm;
        for (let j = 0; j < q; j++) {
          nextRe[i * q + j] += a * re[k * q + j] - b * im[k * q + j];
          nextIm[i * q + j] += a * im[k * q + j] + b * re[k * q + j];
        }
      }
    }
    [re, im] = [nextRe, nextIm];
  }
  return Math.exp(logarithm);
}

describe('the Jacobian', () => {
  test.for([
    ...COLLISIONS.map((collision) => ['d2q9', { collision }]),
    ['d2q9', { attractor: 'factorized-printed' }],
    ['d3q15', { attractor: 'factorized-full' }],
  ])('of %s with %j is that of the kernel, at a state that the kernel leaves alone', async ([name, overrides]) => {
    const scheme = builtinScheme(name, { ...overrides, forcing: 'none' });
    const kernel = deriveKernel(scheme);
    const [omega, velocity] = [randomRates(scheme), [0.1, -0.2, 0.05].slice(0, scheme.axes.length)];
    const flow = { size: velocity.map(() => 1), omega: 1, initial: { velocity } };
    await using(createSimulation(kernel, flow, { backend: 'ts' }), async (cell) => {
      await cell.advance(1);
      const f = Array.from(await cell.populations(), (departure, i) => departure + kernel.weights[i]);
      const nudged = async (j, step) => (await collideCell(cell, { f: f.with(j, f[j] + step), omega })).f;
      expect(largestDifference(await nudged(0, 0), f)).toBeLessThan(1e-14);
      const jacobian = jacobianOf(scheme, omega, velocity);
      for (const j of f.keys()) {
        const [above, below] = [await nudged(j, 1e-6), await nudged(j, -1e-6)];
        const slopes = above.map((value, i) => (value - below[i]) / 2e-6);
        expect(
          largestDifference(
            slopes,
            jacobian.map((row) => row[j]),
          ),
        ).toBeLessThan(1e-8);
      }
    });
  });
});

describe('the spectral radius', () => {
  test.for(builtinNames())("of %s is that of Gelfand's formula, at symmetric wavevectors too", (name) => {
    for (const [turn, collision] of COLLISIONS.entries()) {
      if (collision === 'cumulant' && !FLOW_LATTICES.includes(name)) continue;
      const scheme = schemeOf(`${name} collision=${collision}`);
      const fitted = (vector) => vector.slice(-scheme.axes.length);
      for (const [omega, velocity, wavevector] of [
        [
          1.95,
          [0, 0, 0],
          [
            [PI, PI, PI],
            [0, 0, PI],
            [PI, 0, (2 * PI) / 3],
            [PI / 2, PI / 2, PI / 2],
            [0, PI, PI],
          ][turn],
        ],
        [randomRates(scheme), [0.05, -0.1, 0.15], [0.3, -2.1, 1.2]],
      ]) {
        const expected = radiusBySquaring(scheme, jacobianOf(scheme, omega, fitted(velocity)), fitted(wavevector));
        const { spectralRadius } = waveAt(scheme, { omega, velocity: fitted(velocity) }, fitted(wavevector));
        expect(spectralRadius).toBeCloseTo(expected, 6);
      }
    }
  });

  // Both matrices are nilpotent. Rounding scatters their eigenvalues, as QR finds them, by more than 1e-6.
  test.for([
    ['d1q3', [(2 * PI) / 3]],
    ['d2q9', [PI / 2, (2 * PI) / 3]],
  ])('of %s is 0 where a wave dies outright', ([name, wavevector]) => {
    expect(waveAt(builtinScheme(name), { omega: 1 }, wavevector).spectralRadius).toBeLessThan(1e-12);
  });

  test('of a Jordan block in disguise is right to rounding', () => {
    const direction = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 2, maxLength: 5 });
    const property = fc.property(direction, fc.double({ min: 0.1, max: 1.5, noNaN: true }), (v, root) => {
      const size = v.length;
      const mirror = (i, j) => Number(i === j) - (2 * v[i] * v[j]) / dot(v, v);
      const entry = (i, j) =>
        range(size - 1).reduce((sum, k) => sum + mirror(i, k) * mirror(k + 1, j), i === j ? root : 0);
      const re = Float64Array.from(range(size * size), (at) => entry(Math.floor(at / size), at % size));
      expect(modulus(dominant(eigenvalues({ size, re, im: new Float64Array(size * size) })))).toBeCloseTo(root, 12);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('the worst wave', () => {
  test.for([
    ['d2q9', 'srt', 1.99, [0.15, 0.05], 48],
    ['d2q9', 'raw', 1.95, [0.2, 0], 48],
    ['d3q15', 'central', 1.961, [0, 0, 0], 12],
  ])('of %s with %s grows faster than any on a grid', ([name, collision, omega, velocity, divisions]) => {
    const scheme = schemeOf(`${name} collision=${collision}`);
    const radiusAt = (wavevector) => waveAt(scheme, { omega, velocity }, wavevector).spectralRadius;
    const grid = tuples(
      range(divisions).map((n) => (2 * PI * n) / divisions),
      velocity.length,
    );
    const { radius } = amplificationOf(stepOf(scheme, omega, velocity));
    const onGrid = Math.max(...grid.filter(([k]) => k <= PI).map(radius));
    const { spectralRadius, wavevector, stable } = worstWave(scheme, { omega, velocity });
    expect(onGrid).toBeGreaterThan(1);
    expect(spectralRadius).toBeGreaterThan(onGrid);
    expect(radiusAt(wavevector)).toBeCloseTo(spectralRadius, 9);
    expect(stable).toBe(false);
  });

  test.for([
    ['d2q25', 'central'],
    ['d2q25', 'cumulant'],
    ['d3q39', 'central'],
    ['d3q39', 'cumulant'],
  ])('of %s with %s does not grow at ordinary rates', ([name, collision]) => {
    const scheme = schemeOf(`${name} collision=${collision}`);
    const velocity = velocityAlong([3, 2, 1].slice(0, scheme.axes.length), 0.1);
    const unstable = [0.8, 1.5, 1.95].filter((omega) => !isStable(scheme, { omega, velocity }, { effort: 'quick' }));
    expect(unstable).toEqual([]);
  });
});

describe('the speed limit', () => {
  test('of D1Q3 is where sound would outrun the populations, at any viscosity', () => {
    const speeds = [...stableRegion(builtinScheme('d1q3'), 1, [1e-3, 0.1])].map(({ speed }) => speed);
    expect(speeds).toEqual(Array(2).fill(Math.floor(200 * (1 - Math.sqrt(1 / 3))) / 200));
  });

  test('lies between a stable flow and an unstable one', () => {
    const scheme = builtinScheme('d2q9', { collision: 'raw' });
    const { speed, direction } = speedLimit(scheme, 1.9, { effort: 'thorough' });
    const holds = (at) => isStable(scheme, { omega: 1.9, velocity: velocityAlong(direction, at) });
    expect([speed, speed + 0.005].map(holds)).toEqual([true, false]);
  });

  test('is found with a rate of 0 too', () =>
    expect(speedLimit(schemeWith('d1q3; rates: {shear: 0}'), 1).speed).toBe(1));

  test('is null if the fluid at rest is unstable', () =>
    expect(speedLimit(builtinScheme('d3q15'), 1.99).speed).toBeNull());
});

test('the warning before a run names a stable scheme, and counts only the waves that fit the box', () => {
  const scheme = builtinScheme('d3q15');
  expect(instabilityWarning(scheme, 1.99, [12, 12, 12])).toMatch(
    /unstable at rest.*tenfold in \d+ steps; .* is stable there/,
  );
  expect(instabilityWarning(scheme, 1.99, [1, 1, 43])).toBeUndefined();
  expect(instabilityWarning(scheme, 1.9, [12, 12, 12])).toBeUndefined();
});
