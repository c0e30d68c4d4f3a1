// Each finding of docs/errata.md, with the figures that the page gives. findings.long.test.ts has the searches.
import { describe, expect, test } from 'vitest';
import { literalCollision } from '../../../../apps/validation/errata/literal.ts';
import { driveOf, runChannel } from '../../../../apps/validation/flows/channel.ts';
import { scaledChannel } from '../../../../apps/validation/flows/convergence.ts';
import { PAPER_DUCT } from '../../../../apps/validation/flows/duct.ts';
import { channelVelocity, ductVelocity, womersleyVelocity } from '../../../../apps/validation/flows/exact.ts';
import { centres, decayTime, relativeError, streamwise, WALL } from '../../../../apps/validation/flows/settle.ts';
import { ORIENTATIONS, runShearWave } from '../../../../apps/validation/flows/shear-wave.ts';
import { DRIVE, drivenResidual, PERIOD, pulse } from '../../../../apps/validation/flows/substitution.ts';
import { createLab } from '../../../../apps/validation/lab.ts';
import { format } from '../../../../derive/algebra/format.ts';
import { toNumber } from '../../../../derive/algebra/rational.ts';
import { worstWave } from '../../../../derive/analysis/stability.ts';
import { deriveKernel } from '../../../../derive/codegen/kernel.ts';
import { builtinScheme } from '../../../../derive/frontend/builtin.ts';
import { orthogonalBasis } from '../../../../derive/method/basis.ts';
import { attractorOf } from '../../../../derive/method/matching.ts';
import { sourceSurplus } from '../../../../derive/method/source.ts';
import { checkFormulas } from '../../../../derive/tools/audit/index.ts';
import { printedScheme, readErrata, readPaper } from '../../../../derive/tools/audit/paper.ts';
import { collideCell } from '../../../../runtime/simulation/cell.ts';
import { kernelOf } from '../../../support/backends.ts';
import { dot } from '../../../support/matrix.ts';
import { schemeWith } from '../../support.ts';

const { simulate } = createLab({ simulation: { backend: 'wasm', threads: 1 } });
/** The long runs take the fastest back end that there is. */
const quickly = createLab({ simulation: { threads: 1 } }).simulate;
const d3q27 = builtinScheme('d3q27');
const full = builtinScheme('d3q27', { attractor: 'factorized-full' });

test('1: as printed, a fluid at rest is a fixed point only at unit density', async () => {
  const { weights } = kernelOf('d3q27');
  const atRest = (rho) => weights.map((weight) => rho * weight);
  const moved = (post, rho) => Math.max(...post.map((value, i) => Math.abs(value / atRest(rho)[i] - 1)));
  const printed = (rho) => literalCollision('D3Q27', readErrata())(atRest(rho), Array(27).fill(1), [0, 0, 0]);
  expect(moved(printed(1), 1)).toBeLessThan(1e-13);
  expect(moved(printed(1.1), 1.1)).toBeCloseTo(0.21, 2);
  const cell = { f: atRest(1.1), omega: 1 };
  const { f } = await simulate(kernelOf('d3q27'), { size: [1, 1, 1], omega: 1 }, (one) => collideCell(one, cell));
  expect(moved(f, 1.1)).toBeLessThan(1e-13);
});

describe('2: the rule for the attractors iijk', () => {
  test.each([
    [d3q27, 1.07e-2],
    [full, 2.5e-3],
  ])('lowers the error of the duct (%#)', async (scheme, expected) => {
    const { omega, force, cells } = PAPER_DUCT;
    const drive = driveOf(PAPER_DUCT);
    const exact = centres(cells).flatMap((z) => centres(cells).map((y) => ductVelocity(drive, y, z)));
    const initial = { velocity: Float64Array.from(exact.flatMap((speed) => [speed, 0, 0])) };
    const boundaries = { 'y-': WALL, 'y+': WALL, 'z-': WALL, 'z+': WALL };
    const flow = { size: [1, cells, cells], omega, force: [force, 0, 0], boundaries, initial };
    // From the exact profile, one mode is left after a decay time, and two looks at it tell where it ends.
    const error = await quickly(deriveKernel(scheme), flow, async (run) => {
      const after = (times) => run.advance(Math.round(times * decayTime(drive, 2))).then(() => streamwise(run, cells));
      const [early, late, left] = [await after(1), await after(0.25), Math.exp(-0.25)];
      return relativeError(
        late.map((speed, cell) => (speed - left * early[cell]) / (1 - left)),
        exact,
      );
    });
    expect(Math.abs(error / expected - 1)).toBeLessThan(0.02);
  });
});

test('3: the printed source of D3Q15 adds −F/2 to the third-order moments at rest', () => {
  const atRest = (surplus) => format(surplus.substitute((name) => (name.startsWith('u') ? 0 : undefined)));
  expect(sourceSurplus(printedScheme('D3Q15')).slice(10, 13).map(atRest)).toEqual([
    '-(1/2)*Fx',
    '-(1/2)*Fy',
    '-(1/2)*Fz',
  ]);
  expect(sourceSurplus(printedScheme('D3Q27')).every(({ isZero }) => isZero)).toBe(true);

  const { velocities, weights } = kernelOf('d3q15');
  const force = 1e-3;
  const post = literalCollision('D3Q15', [])(
    weights.map((w, i) => w * (1 - 1.5 * force * velocities[i][0])),
    Array(15).fill(1),
    [force, 0, 0],
  );
  expect(
    dot(
      post,
      velocities.map(([x, y]) => x * y * y),
    ) / force,
  ).toBeCloseTo(-0.5, 10);
});

test.each([
  ['d3q27', [1, 1, 1, 1, 1, 1]],
  ['d3q15', [1, 0.88, 1, 0.88, 1, 0.88]],
  ['d3q15-symmetric', [0.94, 0.94, 0.94, 0.94, 0.94, 0.94]],
])('4: on %s, a shear wave carried at 0.2 keeps these shares of its viscosity: %j', async (name, shares) => {
  for (const [index, orientation] of ORIENTATIONS.entries()) {
    expect((await runShearWave(kernelOf(name), { orientation, speed: 0.2 }, simulate)).ratio).toBeCloseTo(
      shares[index],
      2,
    );
  }
});

describe('5: the printed D3Q15', () => {
  const wavevector = [Math.PI, 0, (2 * Math.PI) / 3];

  test('grows that wave in a real run, at the predicted rate', async () => {
    const density = (at) => 1 + 1e-12 * Math.cos(dot(at, wavevector) + 0.3);
    const flow = { size: [2, 1, 3], omega: 1.923, initial: { density } };
    const growth = await simulate(deriveKernel(printedScheme('D3Q15')), flow, async (run) => {
      const sizeAfter = (steps) => run.advance(steps).then(async () => Math.hypot(...(await run.populations())));
      const before = await sizeAfter(200);
      return ((await sizeAfter(200)) / before) ** (1 / 200);
    });
    expect(growth).toBeCloseTo(1.043, 2);
  });
});

describe('6: a closed tank under a uniform force', () => {
  const F = 1e-4;

  function greatestSpeed(text, size, steps) {
    const up = 'xyz'[size.length - 1];
    const boundaries = { 'x-': WALL, 'x+': WALL, [`${up}-`]: WALL, [`${up}+`]: WALL };
    const flow = { size, omega: 1, force: size.map(() => 0).with(-1, -F), boundaries };
    return (size[0] > 10 ? quickly : simulate)(
      deriveKernel(text === 'd3q27' ? d3q27 : schemeWith(text)),
      flow,
      async (run) => {
        await run.advance(steps);
        const { density, velocity } = await run.fields();
        return Math.max(
          ...density.map((_, cell) => Math.hypot(...size.map((_, a) => velocity[cell * size.length + a]))),
        );
      },
    );
  }

  test.for([
    ['d3q27', [5, 1, 5], 2000, 0.19],
    ['d2q9', [32, 32], 16_000, 0.45],
  ])("keeps a current on %s, and none with the Maxwellian's source", async ([name, size, steps, share]) => {
    expect((await greatestSpeed(name, size, steps)) / F).toBeCloseTo(share, 2);
    expect((await greatestSpeed(`${name}; forcing: maxwellian`, size, steps)) / F).toBeLessThan(1e-9);
  });
});

test("7: the factorized attractor does not bear the magic rates, and the Maxwellian's does", async () => {
  const rates = 'rates: {even: omega, odd: 8*(2 - omega)/(8 - omega)}';
  const channel = { omega: 1.818, force: 1e-6, cells: 12, span: 1, decay: 10_000 };
  const run = (lines) => runChannel(deriveKernel(schemeWith(`d2q9; ${rates}${lines}`)), channel, simulate);
  expect(worstWave(schemeWith(`d2q9; ${rates}`), { omega: 1.818 }).spectralRadius).toBeCloseTo(1.56, 2);
  await expect(run('')).rejects.toThrow(/diverged/);
  expect((await run('; attractor: maxwellian; forcing: maxwellian')).error).toBeLessThan(1e-12);
});

describe('typos outside the formulas', () => {
  test('the Womersley solution has the wrong sign', () => {
    // The manuscript's Re[(iF/Ω) (1 − cos(βz/L) / cos β) exp(iΩt)], with β = Wo (1 − i)/√2.
    const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
    const cos = (k) => [Math.cos(k) * Math.cosh(k), Math.sin(k) * Math.sinh(k)];
    const frequency = (2 * Math.PI) / PERIOD;
    const k = Math.sqrt(frequency / DRIVE.viscosity / 2);
    const [re, im] = cos(k * DRIVE.halfWidth);
    const printed = (z, _, t) => {
      const [a, b] = times(cos(k * z), [re, -im]).map((part) => part / (re ** 2 + im ** 2));
      return times(times([0, DRIVE.force / frequency], [1 - a, -b]), [
        Math.cos(frequency * t),
        Math.sin(frequency * t),
      ])[0];
    };
    expect(drivenResidual(printed, pulse)).toBeCloseTo(2, 5);
    expect(printed(3, 0, 700)).toBeCloseTo(-womersleyVelocity(DRIVE, PERIOD, 3, 700), 12);
  });

  test('the Reynolds number of the convergence study is 2.08', () => {
    const drive = driveOf(scaledChannel(11));
    expect((channelVelocity(drive, 0) * drive.halfWidth) / drive.viscosity).toBeCloseTo(2.08, 2);
  });

  test('the Maxwellian has the normalisation of two dimensions', () => {
    const step = 0.1;
    const line = Array.from({ length: 121 }, (_, i) => step * Math.exp(-1.5 * ((i - 60) * step) ** 2)).reduce(
      (a, b) => a + b,
    );
    const printed = 3 / (2 * Math.PI);
    expect(printed * line ** 2).toBeCloseTo(1, 10);
    expect(printed * line ** 3).toBeCloseTo(1.447, 3);
  });

  test('the attractor of order zero is the density', () =>
    expect(format(attractorOf(d3q27, d3q27.moments[0]))).toBe('rho'));

  test('the inverse of K is D⁻¹Kᵀ, and not KᵀD⁻¹', () => {
    const columns = orthogonalBasis(d3q27).map(({ values }) => values.map(toNumber));
    const norms = columns.map((column) => dot(column, column));
    const distanceFromIdentity = (inverse) =>
      Math.max(
        ...inverse.flatMap((row, i) => columns.map((column, j) => Math.abs(dot(row, column) - Number(i === j)))),
      );
    expect(distanceFromIdentity(columns.map((row, i) => row.map((entry) => entry / norms[i])))).toBeLessThan(1e-14);
    expect(distanceFromIdentity(columns.map((row) => row.map((entry, j) => entry / norms[j])))).toBeGreaterThan(0.5);
  });

  test('the right-hand side under the bra of sigma_xxz is that of xxz, not of xxy', () => {
    const { printed } = readPaper().formulas.find(({ id }) => id === 'D3Q27.sigma_xxz');
    const verdicts = checkFormulas(`sigma_xxz = ${printed}; sigma_xxy = ${printed}`, d3q27);
    expect(verdicts.map(({ status }) => status)).toEqual(['match', 'mismatch']);
  });
});
