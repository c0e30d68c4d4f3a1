import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectRefusal, momentforge, scratch } from '../../support/cli.ts';

const analyze = (words, options) => momentforge(['analyze', ...words.split(' ')], options);

async function json(words, options) {
  const { status, stdout, stderr } = await analyze(`${words} --json`, options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test('gives the radius at a wavevector, with the options of the scheme', async () => {
  const result = await json('D3Q15 --attractor factorized-printed --omega 1.923 --wavevector pi,0,2*pi/3');
  expect(result).toMatchObject({ stable: false, wavevector: [Math.PI, 0, (2 * Math.PI) / 3], velocity: [0, 0, 0] });
  expect(result.spectralRadius).toBeCloseTo(1.043, 3);
});

test('takes a list of rates, and a velocity with a spare zero', async () => {
  const { velocity, transport } = await json('d2q9 --omega [0,0,0,1.6,1.6,1.25,1,1,1] --velocity -0.1,0.05,0');
  expect(velocity).toEqual([-0.1, 0.05]);
  expect(transport.bulkViscosity).toEqual({ formula: '(1/3)*(1/omega5 - 1/2)', value: expect.closeTo(0.1, 14) });
});

test('says what a lattice without diagonals lacks', async () => {
  const cwd = scratch({ 'cross.yaml': 'velocities: [[0,0], [1,0], [-1,0], [0,1], [0,-1]]' });
  const { status, stdout, stderr } = await analyze('cross.yaml --omega 1.5', { cwd });
  expect(status).toBe(0);
  expect(stderr).toMatch(/cannot give Navier–Stokes/);
  expect(stdout).toMatch(/shear viscosity +0 .*on this lattice x\*y = 0/s);
});

test('plots the stable region', async () => {
  const cwd = scratch();
  expect((await json('d1q3 --viscosity 0.01 --speed-limit --plot out/region.svg', { cwd })).speedLimit.speed).toBe(
    0.42,
  );
  expect(readFileSync(join(cwd, 'out/region.svg'), 'utf8')).toMatch(/^<svg.*mark-area.*Where d1q3 is stable/s);
});

// `validate tuning` does the same for D2Q9, and runs a flow with the rates.
test('--tune raises the speed limit, and keeps the rate that sets the viscosity', async () => {
  const cwd = scratch({ 'line.yaml': 'velocities: [0, 1, -1, 2, -2]\ncs2: 2/3\ncollision: raw' });
  const { omega, speedLimit, tuned } = await json('line.yaml --viscosity 1e-3 --tune', { cwd });
  expect(tuned.speedLimit.speed).toBeGreaterThan(speedLimit.speed ?? 0);
  expect(tuned.omega[2]).toBe(omega);
});

test('prints the errors of higher order, with no long fractions, and lines that cancel them', async () => {
  const cwd = scratch({
    'odd.yaml':
      'velocities: [[0,0], [1,0], [-1,0], [0,1], [0,-1], [1,1], [-1,1], [1,-1], [-1,-1]]\nspacing: [1, sqrt(1/2)]',
  });
  const { stdout } = await analyze('odd.yaml --omega 1.6 --wavevector 1,0', { cwd });
  expect(stdout).toMatch(/nu4 along an axis .*s3\^3.*rates: \{order3: \(8 - 4\*omega\)\/\(4 - omega\)\} +# no slip/s);
  expect(stdout).not.toMatch(/(?<![.\d])\d{15}/);
});

test.for([
  ['d2q9', /give --omega/],
  ['d2q9 --omega 2', /omega: a rate must lie between 0 and 2/],
  ['d2q9 --omega fast', /--omega "fast": unknown name/],
  ['d2q9 --omega 1,8', /one number or a list of 9, not of 2/],
  ['d2q9 --viscosity -1', /--viscosity: needs one number/],
  ['d2q9 --omega 1 --velocity 0,0,0.1', /velocity: needs a finite number for x and y/],
  ['d2q9 --omega 1 --velocity 30,0', /velocity: it is faster than every population/],
  ['d3q19 --omega 1 --wavevector 1,1/0,0', /wavevector: needs a finite number for x, y and z/],
  ['d2q9 --omega 1 --collision srt --tune', /no rate but the one that sets the viscosity/],
  ['d2q9 --omega 1 --plot region.png', /must end in .svg/],
])('refuses %s', async ([words, message]) => expectRefusal(await analyze(words), message));

test('takes the state of a whole scheme, and gives its waves', async () => {
  const scheme = join(process.cwd(), 'examples/schemes/mhd.yaml');
  const { state, longWaves } = await json(`${scheme} --omega 1.5 --density 4 --scalar Bx=0.2 --wavevector 1,0`);
  expect(state).toEqual({ density: 4, scalars: { Bx: 0.2, By: 0 } });
  expect(longWaves.modes[3].speed).toBeCloseTo(0.1, 8);
});
