// What the generated step computes, in TypeScript. targets.long.test.ts holds every other target to the same.
import { describe, expect, test } from 'vitest';
import { range } from '../../../../common/collections.ts';
import { seededRandom } from '../../../../common/random.ts';
import { deriveKernel } from '../../../../derive/codegen/kernel.ts';
import { STREAMS } from '../../../../derive/codegen/step/patterns.ts';
import { builtinScheme, parseScheme } from '../../../../derive/frontend/builtin.ts';
import { couple } from '../../../../derive/frontend/couple.ts';
import { createScheme } from '../../../../derive/frontend/create.ts';
import { createSimulation } from '../../../../runtime/index.ts';
import { missing, using } from '../../../support/backends.ts';
import { example, schemeOf, sum } from '../../support.ts';
import * as hosts from './hosts.ts';
import { jobOf, runOn, SYSTEM, SYSTEM_TEXT } from './jobs.ts';
import { denseSteps, gapInFluid, porousBox } from './reference.ts';

const d2q9 = schemeOf('d2q9 attractor=maxwellian');
const BOX = porousBox([9, 6], 0);
const inTs = (...job) => runOn('ts', hosts.ts, jobOf(...job));

describe.for(STREAMS)('%s', (stream) => {
  test.for([4, 5])('equals the dense stepper after %i steps', async (steps) => {
    const { result, a } = await inTs(d2q9, BOX, { stream, departures: steps === 5 }, steps);
    const expected = denseSteps(d2q9, BOX, steps);
    expect(gapInFluid(BOX, result, expected.state)).toBeLessThan(1e-14);
    if (steps === 4 && (stream === 'push' || stream === 'aa'))
      expect(gapInFluid(BOX, a, expected.f)).toBeLessThan(1e-14);
  });
});

test('without a state, every solid cell is a wall at rest', async () => {
  const { result } = await inTs(d2q9, BOX, { stream: 'esoteric', plain: true });
  const expected = denseSteps(d2q9, { ...BOX, cells: BOX.cells.map(Math.sign) }, 5);
  expect(gapInFluid(BOX, result, expected.state)).toBeLessThan(1e-14);
});

test.skipIf(missing.c)('C has the signature that the manual gives', async () => {
  const box = porousBox([70, 7], 1, { kinds: [1, 1, 1] });
  const { a } = await runOn('c', hosts.c, jobOf(d2q9, box, { stream: 'aa', plain: true }, 4), 'double');
  expect(gapInFluid(box, a, denseSteps(d2q9, box, 4).f)).toBeLessThan(1e-14);
});

test('a lattice without reverses streams with two arrays, and is refused in place', async () => {
  const lopsided = createScheme({ name: 'lopsided', velocities: [0, 1, -2], cs2: '1/2' });
  const box = porousBox([5], 0, { kinds: [0, 0, 0] });
  const { result } = await inTs(lopsided, box, { stream: 'pull' });
  expect(sum(result.slice(0, 5))).toBeCloseTo(sum(box.state.slice(0, 5)), 13);
  await expect(inTs(lopsided, box, { stream: 'aa' })).rejects.toThrow(/\(1\) has none; use push or pull/);
});

test('a gas that conserves its energy starts from its temperature, and gives it back', async () => {
  const box = porousBox([3, 2], 0, { scalars: 1, kinds: [0, 0, 0] });
  const state = box.state.map((value, i) => value + (i < 18 ? 0 : 0.5));
  const { result } = await inTs(example('thermal-d2q37'), { ...box, state, force: [0, 0] }, { stream: 'esoteric' }, 0);
  expect(gapInFluid(box, result, state)).toBeLessThan(1e-13);
});

test.for([
  ['grains', parseScheme(SYSTEM_TEXT.replace(/walls:.*/, '')), (kind) => kind],
  ['flat walls that give a field a value', SYSTEM, (_, n) => Number(n < 8 || n >= 48)],
])('several sets with neighbours step as in the runtime, between %s', async ([, scheme, kindOf]) => {
  const porous = porousBox([8, 7], 1, { scalars: 1, kinds: [1, 1, 1] });
  const box = { ...porous, cells: porous.cells.map(kindOf) };
  const job = jobOf(scheme, box, { stream: 'push' }, 0);
  const { a } = await runOn('ts', hosts.ts, job);
  const { b } = await inTs(scheme, box, { stream: 'push' }, 3);
  const kernel = deriveKernel(scheme);
  const rest = (i) => (i < 9 ? kernel.weights[i] : 0);
  const { size, omega, force } = box;
  const spans = (y) => range(8).flatMap((x) => (box.cells[x + 8 * Math.floor(y)] ? [x, x + 1] : []));
  const solids = [{ spans, crossing: () => 0.5, staircase: true, wraps: false }];
  const inputs = { drag: Float64Array.from(job.arrays.inputs) };
  await using(
    createSimulation(kernel, { size, omega, force, inputs, solids }, { backend: 'ts' }),
    async (simulation) => {
      await simulation.restore(0, () =>
        Float64Array.from(box.cells.flatMap((kind, n) => range(14).map((i) => (kind ? 0 : a[56 * i + n] - rest(i))))),
      );
      await simulation.advance(3);
      const populations = await simulation.populations();
      const expected = range(14).flatMap((i) => box.cells.map((_, n) => populations[14 * n + i] + rest(i)));
      expect(gapInFluid(box, b, expected)).toBeLessThan(1e-14);
    },
  );
});

describe.for([
  ['follows the flow', { scheme: 'flow' }],
  ['has a lattice of its own', { scheme: builtinScheme('d2q5') }],
])('a scalar that %s', ([kind, own]) => {
  const scheme = couple(schemeOf('d2q9'), { scalars: { T: { diffusivity: 0.1, offset: 0.25, ...own } } });

  test('is held at the values of two walls', async () => {
    const size = [1, 8];
    const cells = [5, 0, 0, 0, 0, 0, 0, 5];
    const state = [1, 0, 0].flatMap((value) => cells.map(() => value)).concat([2, 0, 0, 0, 0, 0, 0, 5]);
    const box = { size, cells, state, force: [0, 0], omega: 1 };
    const { result } = await inTs(scheme, box, { stream: 'aa' }, 1001);
    const line = cells.map((_, y) => 2 + (3 * (y - 0.5)) / 6);
    expect(gapInFluid(box, result.slice(24), line)).toBeLessThan(1e-10);
  });

  // Only a scalar that follows stays uniform in any flow.
  test('stays uniform at inlets, outlets and moving walls', async () => {
    const isAny = kind === 'follows the flow';
    const box = porousBox([9, 6], 0, { kinds: isAny ? [6, 3, 1, 2, 5, 7] : [6, 3, 0] });
    const flowing = isAny
      ? box
      : { ...box, force: [0, 0], state: [1, 0.05, 0.02].flatMap((value) => box.cells.map(() => value)) };
    const uniform = box.cells.map(() => 0.8);
    const { result } = await inTs(
      scheme,
      { ...flowing, state: [...flowing.state, ...uniform] },
      { stream: 'pull', departures: true },
    );
    expect(gapInFluid(box, result.slice(3 * 54), uniform)).toBeLessThan(1e-14);
  });
});

test.for([
  ['a flow', d2q9, BOX],
  ['several sets with neighbours', SYSTEM, porousBox([7, 6], 0, { scalars: 1, kinds: [6, 3, 1, 2, 5] })],
  [
    'a scalar that follows',
    couple(schemeOf('d2q9'), { scalars: { T: { diffusivity: 0.1, scheme: 'flow' } } }),
    porousBox([7, 6], 0, { scalars: 1, kinds: [6, 3, 1, 2, 5] }),
  ],
])('the adjoints of a step and of reading %s equal central differences', async ([, scheme, box]) => {
  const job = jobOf(scheme, box, { stream: 'push', adjoint: true }, 2);
  const { module, a, weight, fields, inputs = [], ...found } = await runOn('ts', hosts.ts, job);
  const { cells, size, force, omega, state, parameters = [] } = job;
  const random = seededRandom(4);
  const at = { f: a, force, inputs, omega: [omega], parameters };
  const change = Object.fromEntries(Object.entries(at).map(([key, values]) => [key, values.map(() => random() - 0.5)]));
  const dot = (left, right) => sum(left.map((value, i) => (cells[i % cells.length] ? 0 : value * right[i])));
  const objective = (isStep, h) => {
    const moved = (key) => at[key].map((value, i) => value + h * change[key][i]);
    const extra = [parameters.length > 0 && moved('parameters'), inputs.length > 0 && moved('inputs'), fields];
    const rest = [cells, size, moved('force'), moved('omega')[0], ...extra.filter(Boolean)];
    const result = (isStep ? a : state).map(() => 0);
    if (isStep) module.step(moved('f'), result, ...rest, state);
    else module.readState(moved('f'), ...rest, result);
    return dot(result, weight);
  };
  const everywhere = (key) => change[key].flatMap((value) => cells.map(() => value));
  const settings = [...everywhere('force'), ...change.inputs, ...everywhere('omega'), ...everywhere('parameters')];
  for (const [isStep, stem] of [
    [true, ''],
    [false, 'read_'],
  ]) {
    const slope = dot(found[`${stem}back`], change.f) + dot(found[`${stem}gradients`], settings);
    expect((objective(isStep, 1e-6) - objective(isStep, -1e-6)) / 2e-6 / slope).toBeCloseTo(1, 6);
  }
});
