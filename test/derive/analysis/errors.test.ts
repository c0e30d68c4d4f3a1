// The corrections and the errors of higher order, beside the eigenvalues of a step and beside runs.
import { describe, expect, test } from 'vitest';
import { compile } from '../../../apps/cases/expressions/evaluate.ts';
import { driveOf, PAPER_CHANNELS, runChannel } from '../../../apps/validation/flows/channel.ts';
import { channelVelocity } from '../../../apps/validation/flows/exact.ts';
import { diagonalWave, runObliqueWave } from '../../../apps/validation/flows/oblique-wave.ts';
import { centres } from '../../../apps/validation/flows/settle.ts';
import { createLab } from '../../../apps/validation/lab.ts';
import { memo } from '../../../common/memo.ts';
import { transportReport } from '../../../derive/analysis/analyze.ts';
import { eigenvalues } from '../../../derive/analysis/eigenvalues.ts';
import { higherOrderOf } from '../../../derive/analysis/higher-order.ts';
import { isStable, viscosityOf } from '../../../derive/analysis/index.ts';
import { jacobianOf, ratesInFlow, trueVelocities } from '../../../derive/analysis/linearise.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import { warningsOf } from '../../../derive/frontend/warnings.ts';
import { derivationOf } from '../../../derive/tools/document/derivation.ts';
import { dot } from '../../support/matrix.ts';
import { gap, schemeWith, sum } from '../support.ts';

const { simulate } = createLab({ simulation: { backend: 'ts' } });
const kernelWith = memo((text) => deriveKernel(schemeWith(text)));
const higher = memo((text) => higherOrderOf(schemeWith(text), 1.6));

/** How fast the shear waves with this true wavevector decay, over k². They are the modes that move with the fluid. */
function decays(scheme, omega, wavevector, velocity = wavevector.map(() => 0)) {
  const jacobian = jacobianOf(scheme, omega, velocity);
  const phases = trueVelocities(scheme).map((e) => dot(velocity, wavevector) - dot(e, wavevector));
  const [re, im] = [Math.cos, Math.sin].map((part) =>
    Float64Array.from(jacobian.flatMap((row, i) => row.map((value) => value * part(phases[i])))),
  );
  return eigenvalues({ size: jacobian.length, re, im })
    .sort((a, b) => Math.hypot(a.re - 1, a.im) - Math.hypot(b.re - 1, b.im))
    .slice(0, wavevector.length - 1)
    .map((value) => -Math.log(Math.hypot(value.re, value.im)) / dot(wavevector, wavevector))
    .sort((a, b) => a - b);
}

/** The shares of their viscosity that the waves of a box of 64 keep. */
function shares(text, along, velocity) {
  const scheme = schemeWith(text);
  const wavevector = along.map((waves) => (2 * Math.PI * waves) / 64);
  return decays(scheme, 1.818, wavevector, velocity).map((nu) => nu / (scheme.cs2.valueOf() * (1 / 1.818 - 0.5)));
}

const worstLoss = (...wave) => Math.max(...shares(...wave).map((share) => Math.abs(1 - share)));

describe('the galilean model', () => {
  test.for(['d2q9', 'd2q9; collision: cumulant', 'd2q9; collision: raw', 'd3q27'])(
    'mends the diagonal wave of %s',
    (text) => {
      const fitted = (vector) => vector.slice(0, schemeWith(text).axes.length);
      const lossAt = (scheme, velocity) => 1 - shares(scheme, fitted([1, 1, 0]), fitted(velocity))[0];
      for (const direction of [
        [1, 0, 0],
        [Math.SQRT1_2, Math.SQRT1_2, 0],
      ]) {
        const [slow, fast] = [0.1, 0.2].map((speed) => direction.map((part) => speed * part));
        expect(lossAt(text, fast)).toBeCloseTo(0.09, 2);
        expect(Math.abs(lossAt(`${text}; models: [galilean]`, fast))).toBeLessThan(0.02);
        expect(Math.abs(lossAt(`${text}; models: [galilean]`, slow))).toBeLessThan(0.002);
      }
    },
  );

  test('does so in a run too', async () => {
    const text = 'd2q9; models: [galilean]';
    const wave = diagonalWave(kernelWith(text), 0.2);
    expect(await runObliqueWave(kernelWith(text), wave, simulate)).toBeCloseTo(
      shares(text, [1, 1], wave.velocity)[0],
      4,
    );
  });

  test('is shown by derive, and analyze shows what it leaves', () => {
    const scheme = schemeWith('d2q9; models: [galilean]');
    expect(derivationOf(scheme).corrections[5]).toBe('-3*rho*ux^2*strain_xx - 3*rho*uy^2*strain_yy');
    expect(transportReport(scheme, 1.5, false).stressErrors).toEqual({ xx: '-ux^3*drho_dx', yy: '-uy^3*drho_dy' });
  });

  test.for([
    ['d3q19', [1, 1, 0], 0.09, 0.031],
    ['d3q15-symmetric', [1, 1, 0], 0.105, 0.046],
    ['d3q15-symmetric', [0, 1, 0], 0.06, 0.032],
  ])('leaves on %s, along %j, the part that is made of the rotation', ([text, along, before, after]) => {
    const velocity = along.map((part) => (0.2 * part) / Math.hypot(...along));
    const losses = [text, `${text}; models: [galilean]`].map((scheme) => worstLoss(scheme, along, velocity));
    expect(gap(losses, [before, after])).toBeLessThan(1e-3);
  });
});

describe('stretched cells', () => {
  const PLANE = [
    [1, 0],
    [0, 1],
    [1, 1],
    [1, -2],
  ];
  const SPACE = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [1, 1, 0],
    [1, 0, 1],
    [0, 1, 1],
    [1, 1, 1],
  ];

  test.for([
    ['d2q9; spacing: [1, 1/2]', '1/8', PLANE],
    ['d2q9; spacing: [1, 1/3]', '1/15', PLANE],
    ['d2q9; spacing: [2, 1]; collision: cumulant', '1/2', PLANE.slice(0, 3)],
    ['d2q9; spacing: [1, 1/2]; collision: trt', '1/8', PLANE],
    ['d2q9; spacing: [1, 1/2]; compressible: false', '1/8', PLANE],
    ['d3q27; spacing: [1, 1/2, 1/3]', '1/15', SPACE],
    ['d3q19; spacing: [1, 1, 1/2]', '1/8', SPACE],
    ['d3q19; spacing: [1, 1/2, 1/2]', '1/12', SPACE],
  ])('%s has cs2 = %s, is stable, and has one viscosity in every direction', ([text, cs2, directions]) => {
    const scheme = schemeWith(text);
    expect(scheme.cs2.toFraction()).toBe(cs2);
    expect(warningsOf(scheme)).toEqual([]);
    expect(Object.keys(transportReport(scheme, 1.8, false).momentErrors).filter(({ length }) => length < 3)).toEqual(
      [],
    );
    const velocity = scheme.axes.map(() => 0.03);
    expect(isStable(scheme, { omega: 1.8, velocity }, { effort: 'quick' })).toBe(true);
    for (const along of directions) expect(worstLoss(text, along), String(along)).toBeLessThan(0.01);
  });

  test('the diagonal wave is within 0.05% at rest, and 0.1% on a moving fluid', () => {
    const text = 'd2q9; spacing: [1, 1/2]';
    expect(worstLoss(text, [1, 1])).toBeLessThan(5e-4);
    for (const velocity of [
      [0.1, 0],
      [0, 0.1],
    ])
      expect(worstLoss(text, [1, 1], velocity)).toBeLessThan(1e-3);
  });

  test('D3Q15 cannot be mended, and says so', () => {
    const text = 'd3q15-symmetric; spacing: [1, 1, 1/2]';
    expect(worstLoss(text, [0, 0, 1])).toBeGreaterThan(0.4);
    expect(warningsOf(schemeWith(text))).toEqual([expect.stringContaining('the viscosity depends on the direction')]);
  });
});

describe('the errors of higher order', () => {
  const DIRECTIONS = {
    hyperviscosity: [0, 1, 0],
    diagonalHyperviscosity: [1, 1, 0],
    spaceDiagonalHyperviscosity: [1, 1, 1],
  };
  const SCHEMES = [
    'd2q9',
    'd2q9; collision: trt; rates: {odd: 1.3}',
    'd2q9; rates: {x^2*y: 1.4, x*y: 1.2}',
    'd2q9; spacing: [1, 1/2]',
    'd2q25',
    'd3q15; rates: {x^2*y: 1.4}',
    'd3q19; spacing: [1, 1, 1/2]',
    'd3q27; rates: {order3: 1.3, order4: 0.8, x*y*z: 1.5}',
  ];

  test.for(SCHEMES)('of %s are those of its eigenvalues, in numbers and in formulas', (text) => {
    const scheme = schemeWith(text);
    const rates = new Map(ratesInFlow(scheme, 1.6).map((rate, index) => [`omega${index}`, rate]));
    for (const [term, direction] of Object.entries(DIRECTIONS).slice(0, scheme.axes.length)) {
      const along = direction.slice(0, scheme.axes.length).map((part) => part / Math.hypot(...direction));
      const [long, middle, short] = [0.02, 0.04, 0.08].map((k) =>
        decays(
          scheme,
          1.6,
          along.map((part) => k * part),
        ),
      );
      const { value, formula } = higher(text)[term];
      // This combination leaves out the terms in k² and k⁶.
      const slopes = long.map((nu, wave) => (17 * middle[wave] - 16 * nu - short[wave]) / (36 * 0.02 ** 2));
      const misses = slopes.map((slope) => Math.abs(slope / value - 1));
      expect(Math.min(...misses), term).toBeLessThan(1e-3);
      expect(compile(formula, rates, []).evaluate(), term).toBeCloseTo(value, 12);
    }
  });

  test('keep their digits on a lattice whose moments differ widely in size', () => {
    const scheme = schemeWith('d2q37');
    expect(viscosityOf(scheme, 1.6)).toBeCloseTo(scheme.cs2.valueOf() / 8, 13);
  });

  test('are left out where the wave mixes with another, or a rate is 0', () => {
    const terms = Object.keys(higher('d3q27; spacing: [1, 1/2, 1/3]'));
    expect(terms).toEqual(['viscosity', 'hyperviscosity', 'diagonalHyperviscosity', 'wallSlip']);
    expect(higher('d2q9; rates: {order3: 0}')).toEqual({});
  });

  test('give the decay of a short wave in a run', async () => {
    const { viscosity, hyperviscosity } = higher('d2q9');
    const wave = { along: [0, 1], across: [1, 0], omega: 1.6, length: 32 };
    const excess = (await runObliqueWave(kernelWith('d2q9'), wave, simulate)) - 1;
    expect(excess / ((hyperviscosity.value / viscosity.value) * (Math.PI / 16) ** 2)).toBeCloseTo(1, 2);
  });

  test.for(['d2q9', 'd2q9; collision: trt', 'd2q9; spacing: [1, 1/2]', 'd3q19; rates: {order3: 1.3, order4: 0.8}'])(
    'give the slip of %s in a run',
    async (text) => {
      const channel = { omega: 1.6, force: 1e-7, cells: 7, span: 1 };
      const { computed, exact } = await runChannel(kernelWith(text), channel, simulate);
      const unit = channel.force / driveOf(channel, kernelWith(text)).viscosity;
      const slips = computed.map((speed, cell) => (speed - exact[cell]) / unit);
      expect(gap(slips, Array(7).fill(higher(text).wallSlip.value))).toBeLessThan(1e-5);
    },
  );

  // The errors are those of an independent dense-matrix implementation.
  test.for([
    ['d3q27', ['6.49e-4', '7.46e-4', '7.79e-4']],
    ['d3q15', ['6.49e-4', '7.46e-4', '7.79e-4']],
    ['d3q15; forcing: dealiased-printed', ['4.86e-4', '6.81e-4', '7.47e-4']],
  ])("explain the paper's channels on %s to three digits", ([text, errors]) => {
    const { formula } = higher(text).wallSlip;
    const predicted = PAPER_CHANNELS.slice(2).map((channel) => {
      const rates = ratesInFlow(schemeWith(text), channel.omega).map((rate, index) => [`omega${index}`, rate]);
      const drive = driveOf(channel);
      const slip = (compile(formula, new Map(rates), []).evaluate() * drive.force) / drive.viscosity;
      return (Math.abs(slip) * channel.cells) / sum(centres(channel.cells).map((z) => channelVelocity(drive, z)));
    });
    expect(predicted.map((error) => error.toExponential(2))).toEqual(errors);
  });

  test.for(['d2q9', 'd2q9; collision: trt'])(
    'of %s vanish with the lines that are printed, at any viscosity',
    (text) => {
      for (const term of ['hyperviscosity', 'diagonalHyperviscosity', 'wallSlip']) {
        const [[group, rate]] = Object.entries(higher(text)[term].cancelledBy);
        const mended = schemeWith(`${text}; rates: {${group}: ${rate}}`);
        for (const omega of [0.9, 1.8]) expect(higherOrderOf(mended, omega)[term].value).toBeCloseTo(0, 13);
      }
      expect(higher('d2q9; collision: trt').wallSlip.cancelledBy).toEqual({ odd: '(16 - 8*omega)/(8 - omega)' });
    },
  );
});
