// Every pattern in every target, through a porous box with an inlet and an outlet.
import { describe, expect, test } from 'vitest';
import { memo } from '../../../../common/memo.ts';
import { objectionTo } from '../../../../derive/codegen/files.ts';
import { STREAMS } from '../../../../derive/codegen/step/patterns.ts';
import { missing } from '../../../support/backends.ts';
import { schemeOf } from '../../support.ts';
import { lacks } from '../hosts.ts';
import * as hosts from './hosts.ts';
import { jobOf, runOn, SYSTEM } from './jobs.ts';
import { denseSteps, gapInFluid, porousBox } from './reference.ts';

const d3q15 = schemeOf('d3q15 attractor=maxwellian');
// Near solids a row is two runs of the C step, and the last planes are clear of them.
const BOX = porousBox([67, 2, 9], 2);
const expected = memo(() => denseSteps(d3q15, BOX, 3).state);

const PORTABLE = ['clang++', '-x', 'c++', '-std=c++17'];

const HOSTS = [
  { target: 'c', host: hosts.c, how: ['double'], skip: missing.c },
  { target: 'cuda', host: hosts.cuda, how: ['double'], skip: lacks('g++') },
  { target: 'opencl', host: hosts.opencl, how: ['double'], skip: lacks('opencl') },
  { target: 'fortran', host: hosts.fortran, how: [], skip: lacks('gfortran') },
  { target: 'python', host: hosts.python, how: ['numpy'], skip: lacks('numpy') },
  { target: 'wgsl', host: hosts.wgsl, how: [], skip: missing.webgpu, tolerance: 3e-6 },
  { target: 'ts', host: hosts.ts, how: [] },
];

describe.for(HOSTS)('$target', ({ target, host, how, skip, tolerance = 1e-13 }) => {
  const serves = (options) => !objectionTo(target, options);
  const inTarget = (job, given = how) => runOn(target, host, job, ...given);

  test.skipIf(skip).for(STREAMS.filter((stream) => serves({ stream })))(
    '%s equals the dense stepper',
    async (stream) => {
      const { result } = await inTarget(jobOf(d3q15, BOX, { stream }, 3));
      expect(gapInFluid(BOX, result, expected())).toBeLessThan(tolerance);
    },
  );

  test.skipIf(skip || target === 'ts')('has the neighbours, the scalar and the adjoints of TypeScript', async () => {
    const box = porousBox([19, 6], 0, { scalars: 1, kinds: [6, 3, 1, 2, 5] });
    const job = jobOf(SYSTEM, box, { stream: 'push', adjoint: true, departures: true }, 2);
    const [found, right] = [await inTarget(job), await runOn('ts', hosts.ts, job)];
    for (const name of ['result', 'back', 'gradients', 'read_back', 'read_gradients'])
      expect(gapInFluid(box, found[name], right[name]), name).toBeLessThan(10 * tolerance);
  });

  test.skipIf(skip || !['c', 'cuda'].includes(target))(
    'takes a wide lattice through a narrow periodic box',
    async () => {
      const [d2q25, box] = [schemeOf('d2q25'), porousBox([2, 5], 1, { kinds: [0, 0, 0] })];
      const { result } = await inTarget(jobOf(d2q25, box, { stream: 'esoteric' }, 3));
      const right = await runOn('ts', hosts.ts, jobOf(d2q25, box, { stream: 'pull' }, 3));
      expect(gapInFluid(box, result, right.result)).toBeLessThan(tolerance);
    },
  );

  if (serves({ stream: 'aa', storage: 'f16' })) {
    test.skipIf(skip)('keeps three digits of each departure in f16', async () => {
      const { result } = await inTarget(jobOf(d3q15, BOX, { stream: 'esoteric', storage: 'f16' }, 3), ['float']);
      expect(gapInFluid(BOX, result, expected())).toBeLessThan(5e-5);
    });
  }
});

test.skipIf(lacks('clang++')).for([
  [{ stream: 'aa' }, 3e-6],
  [{ stream: 'pull', storage: 'f16' }, 5e-5],
])('c is C++ too, for any processor, with %j', async ([options, tolerance]) => {
  const { result } = await runOn('c', hosts.c, jobOf(d3q15, BOX, options, 3), 'float', PORTABLE);
  expect(gapInFluid(BOX, result, expected())).toBeLessThan(tolerance);
});

// Its rows are whole vectors, which wrap at their ends, and its slots share the sets of a cache. It is large enough for threads.
test.skipIf(missing.c).for(STREAMS)('c takes clear rows straight with %s, on any vectors', async (stream) => {
  const box = porousBox([32, 16, 9], 2);
  const flags = [
    'cc',
    '-fopenmp',
    '-fsanitize=address',
    ...(stream === 'esoteric' || stream === 'push' ? [] : ['-march=native']),
  ];
  const { result } = await runOn('c', hosts.c, jobOf(d3q15, box, { stream }, 3), 'float', flags);
  const right = await runOn('ts', hosts.ts, jobOf(d3q15, box, { stream: 'push' }, 3));
  expect(gapInFluid(box, result, right.result)).toBeLessThan(3e-6);
});

test.skipIf(lacks('torch'))('python takes tensors, and keeps their type', async () => {
  const { result } = await runOn('python', hosts.python, jobOf(d3q15, BOX, { stream: 'push' }, 3), 'torch', 'float32');
  expect(gapInFluid(BOX, result, expected())).toBeLessThan(3e-6);
});
