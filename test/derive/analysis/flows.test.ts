// What the analysis predicts, beside flows that the kernels really run.
import { describe, expect, test } from 'vitest';
import { compile } from '../../../apps/cases/expressions/evaluate.ts';
import { runShearWave } from '../../../apps/validation/flows/shear-wave.ts';
import { range } from '../../../common/collections.ts';
import { memo } from '../../../common/memo.ts';
import { transportReport } from '../../../derive/analysis/analyze.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import { builtinScheme } from '../../../derive/frontend/builtin.ts';
import { sphere } from '../../../runtime/boundaries/shapes.ts';
import { createSimulation } from '../../../runtime/index.ts';
import { largestDifference, TARGETS, using } from '../../support/backends.ts';
import { dot } from '../../support/matrix.ts';
import { FLOW_LATTICES } from '../support.ts';

const derived = memo((title) => {
  const [name, collision] = title.split(' ');
  const scheme = builtinScheme(name, { collision, forcing: 'none' });
  return { scheme, kernel: deriveKernel(scheme), zero: scheme.axes.map(() => 0) };
});
const OTHER_COLLISIONS = ['d2q9 raw', 'd2q9 srt', 'd2q9 trt', 'd2q9 cumulant'];

const simulate = (kernel, flow, use) => using(createSimulation(kernel, flow, { backend: 'ts' }), use);
const predict = (scheme, omega) => transportReport(scheme, omega, false);
const expectWithin = (share, value, expected) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);

/** The speed of a sound wave along x, and the viscosity that damps it, from how its Fourier mode changes. */
function runSoundWave({ kernel, zero }, omega) {
  const [cells, steps, cs] = [128, 40, Math.sqrt(kernel.cs2)];
  const k = (2 * Math.PI) / cells;
  const wave = ([x]) => 1e-7 * Math.cos(k * x);
  const initial = { density: (at) => 1 + wave(at), velocity: (at) => zero.with(0, cs * wave(at)) };
  return simulate(kernel, { size: zero.map(() => 1).with(0, cells), omega, initial }, async (simulation) => {
    const modeAfter = async (interval) => {
      await simulation.advance(interval);
      const { density, velocity } = await simulation.fields();
      const forward = density.map((rho, cell) => rho - 1 + velocity[cell * zero.length] / cs);
      const [re, im] = [Math.cos, Math.sin].map((basis) =>
        dot(
          forward,
          range(cells).map((cell) => basis(k * cell)),
        ),
      );
      return { re, im };
    };
    const [a, b] = [await modeAfter(100), await modeAfter(steps)];
    return {
      speed: Math.atan2(a.re * b.im - a.im * b.re, a.re * b.re + a.im * b.im) / (k * steps),
      damping: Math.log(Math.hypot(a.re, a.im) / Math.hypot(b.re, b.im)) / (k * k * steps),
    };
  });
}

describe.for([...FLOW_LATTICES, ...OTHER_COLLISIONS])('%s', (title) => {
  test.for([1.1, 1.7])('has the viscosity cs²(1/ω − ½) to one part in 100 at omega %f', async (omega) => {
    const { scheme, kernel, zero } = derived(title);
    const nominal = kernel.cs2 * (1 / omega - 0.5);
    const measured =
      zero.length === 1
        ? (await runSoundWave(derived(title), omega)).damping
        : nominal * (await runShearWave(kernel, { orientation: 'xy', speed: 0, omega }, simulate)).ratio;
    expectWithin(0.01, measured, nominal);
    expect(predict(scheme, omega).shearViscosity.value).toBeCloseTo(nominal, 14);
  });

  test('carries sound at the predicted speed, and damps it by the predicted viscosities', async () => {
    const { scheme, kernel, zero } = derived(title);
    const omega = kernel.rates.map((role) => (role === 'shear' ? 1.5 : 1.25));
    const { soundSpeed, shearViscosity, bulkViscosity } = predict(scheme, omega);
    const { speed, damping } = await runSoundWave(derived(title), omega);
    const dimensions = zero.length;
    const expected = bulkViscosity
      ? (1 - 1 / dimensions) * shearViscosity.value + bulkViscosity.value / 2
      : shearViscosity.value;
    expectWithin(0.001, speed, soundSpeed.value);
    expectWithin(0.01, damping, expected);
  });

  // With every rate at 1, the momentum flux that arrives in a cell is short of its equilibrium by just that stress.
  test('has the predicted errors in each component of its stress', async () => {
    const { scheme, kernel, zero } = derived(title);
    const [{ axes }, { velocities, weights, cs2 }] = [scheme, kernel];
    const [rho, u, unit] = [1.1, [0.1, -0.15, 0.2].slice(0, axes.length), 1e-7];
    const slope = (field, axis) => Math.sin(1 + 3 * field + 7 * axis * axis + field * axis);
    const rise = (field, at) =>
      unit *
      dot(
        at.map((x) => x - 3.5),
        at.map((_, axis) => slope(field, axis)),
      );
    const initial = {
      density: (at) => rho + rise(3, at),
      velocity: (at) => u.map((value, axis) => value + rise(axis, at)),
    };
    const centre = { from: zero.map(() => 3), to: zero.map(() => 4) };
    const f = await simulate(kernel, { size: zero.map(() => 7), omega: 1, initial }, async (simulation) => {
      await simulation.advance(1);
      return Array.from(await simulation.populations(centre), (departure, i) => departure + weights[i]);
    });
    const moment = (...along) =>
      dot(
        f,
        velocities.map((e) => along.reduce((product, axis) => product * e[axis], 1)),
      );

    const names = new Map([
      ['rho', rho],
      ...axes.flatMap((x, a) => [
        [`u${x}`, u[a]],
        [`drho_d${x}`, slope(3, a)],
        ...axes.map((y, b) => [`du${x}_d${y}`, slope(a, b)]),
      ]),
    ]);
    const { stressErrors } = predict(scheme, 1);
    for (const a of axes.keys()) {
      for (const b of range(a + 1)) {
        const equilibrium = (moment(a) * moment(b)) / moment() + (a === b ? cs2 * moment() : 0);
        const error = (equilibrium - moment(a, b)) / unit - rho * cs2 * (slope(a, b) + slope(b, a));
        expect(error).toBeCloseTo(compile(stressErrors[axes[b] + axes[a]] ?? 0, names, []).evaluate(), 5);
      }
    }
  });
});

test.for(['d3q15', 'd3q15-symmetric', 'd3q27', 'd2q9 srt'])(
  'a moving shear wave on %s keeps the predicted share of its viscosity',
  async (title) => {
    const { scheme, kernel } = derived(title);
    const { shearWaves } = predict(scheme, 1.5);
    expect(Object.keys(shearWaves)).toHaveLength(title.startsWith('d3') ? 6 : 2);
    for (const [orientation, share] of Object.entries(shearWaves)) {
      const { ratio } = await runShearWave(kernel, { orientation, speed: 0.2, omega: 1.5 }, simulate);
      expect(ratio).toBeCloseTo(compile(share, new Map([[`u${orientation[1]}`, 0.2]]), []).evaluate(), 2);
    }
  },
);

describe('a lattice of several speeds', () => {
  const flow = {
    size: [7, 2, 5],
    omega: 1.6,
    initial: { velocity: ([x, y, z]) => [0.05 * Math.sin(y + 2 * z), 0.03 * Math.cos(x), 0.04 * Math.sin(x * z)] },
  };
  const populationsOn = (options) =>
    using(createSimulation(derived('d3q39').kernel, flow, options), async (simulation) => {
      await simulation.advance(7);
      return simulation.populations();
    });

  for (const { name, options, tolerance, skip } of TARGETS.filter((target) => /wasm f64|c f64|gpu/.test(target.name))) {
    test.skipIf(skip)(`runs on ${name} as it does in TypeScript`, async () => {
      const difference = largestDifference(await populationsOn(options), await populationsOn({ backend: 'ts' }));
      expect(difference).toBeLessThan(tolerance);
    });
  }

  test('refuses a solid', async () => {
    const solids = [sphere({ centre: [3, 1, 2], radius: 1 })];
    await expect(simulate(derived('d3q39').kernel, { ...flow, solids })).rejects.toThrow(/solids.*d3q39/);
  });
});
