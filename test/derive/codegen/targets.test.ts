// Every function and constant of the targets for other solvers, compiled and run as a user would.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { memo } from '../../../common/memo.ts';
import { emit } from '../../../derive/codegen/files.ts';
import { createScheme } from '../../../derive/frontend/create.ts';
import { scratch } from '../../support/cli.ts';
import { matrixCollision } from '../../support/matrix.ts';
import { cellsOf, gap, momentumOf, SEEDED, schemeOf, sum } from '../support.ts';
import { definedCollision } from '../tools/identify/support.ts';
import * as hosts from './hosts.ts';

/** Every function, and names that are keywords somewhere or differ only in case. */
const awkward = createScheme({
  name: 'awkward',
  velocities: schemeOf('d2q9').velocities,
  parameters: { lambda: 0.3, a: 0.5, A: -0.25, gl_in: 2 },
  let: {
    int: 'sqrt(abs(k_xy) + a) + min(ux, A) + min(a, uy) + max(uy, lambda) + max(A, ux)',
    Int: 'pow(rho, a) + exp(-ux) + log(gl_in*rho)',
    end: 'int*Int + sin(3*rho) + cos(ux) + tan(a) + step(ux) + sign(A*rho) + pow(A*rho, gl_in + 1)',
  },
  attractors: { 'x^2*y^2': 'rho/9 + end/100' },
});

const SUBJECTS = [
  { scheme: schemeOf('d3q15'), matrix: true },
  { scheme: schemeOf('d2q9 forcing=none'), matrix: true, departures: true },
  { scheme: schemeOf('d2q5') },
  { scheme: awkward },
];

function kernelOf({ scheme, matrix, departures }) {
  const { velocities, axes, carried } = scheme;
  const [{ f, rates }] = fc.sample(cellsOf(scheme), { ...SEEDED, numRuns: 1, unbiased: true });
  const [still, pushed] = [axes.map(() => 0), axes.map((_, axis) => 0.02 - 0.03 * axis)];
  const takesForce = carried || scheme.forcing !== 'none';
  const collide = (cell, omega, drive) =>
    matrix ? matrixCollision(scheme).collide(cell, omega, drive) : definedCollision(scheme, omega)(cell, drive);
  const stored = (cell) => cell.map((value, i) => value - (departures ? scheme.weights[i].valueOf() : 0));
  const parameters = scheme.parameters.size > 0 ? [...scheme.parameters.values()] : undefined;

  const calls = [rates, 1.7].flatMap((omega) => {
    const name = omega === rates ? 'collide' : 'collide_shear';
    const call = { f: stored(f), omega, parameters };
    const without = {
      ...call,
      name: name + (carried ? '_at_rest' : '_unforced'),
      expected: stored(collide(f, omega, still)),
    };
    if (!takesForce) return { ...without, name, drive: pushed };
    return [{ ...call, name, drive: pushed, expected: stored(collide(f, omega, pushed)) }, without];
  });
  // At the rate 1, two collisions leave nothing of the cell but its density and velocity.
  const u = carried ? pushed : momentumOf(scheme, f).map((momentum) => momentum / sum(f));
  const settled = [1, 1].reduce((cell, omega) => collide(cell, omega, carried ? u : still), f);
  calls.push({ name: 'equilibrium', rho: sum(f), u, parameters, expected: stored(settled) });

  const constants = velocities.flatMap((velocity, i) => [
    scheme.weights[i].valueOf(),
    velocities.findIndex((other) => other.every((speed, axis) => speed === -velocity[axis])),
    ...velocity,
  ]);
  return {
    stem: scheme.name + (departures ? '.departures' : ''),
    prefix: scheme.name.replaceAll('-', '_'),
    q: velocities.length,
    d: axes.length,
    takesForce,
    calls,
    expected: [...calls.flatMap(({ expected }) => expected), ...constants],
  };
}

const KERNELS = SUBJECTS.map(kernelOf);
const EXPECTED = KERNELS.flatMap(({ expected }) => expected);

const filesOf = memo(async (target) => {
  const files = await Promise.all(SUBJECTS.map(({ scheme, departures }) => emit(scheme, target, { departures })));
  return Object.fromEntries(files.flatMap((map) => [...map]));
});

for (const [target, host, tool, how, tolerance] of [
  ['cuda', hosts.cuda, 'g++', 'double', 1e-14],
  ['cuda', hosts.cuda, 'g++', 'float', 1e-6],
  ['opencl', hosts.opencl, 'opencl', 'double', 1e-14],
  ['opencl', hosts.opencl, 'opencl', 'float', 1e-6],
  ['glsl', hosts.glsl, 'chromium', 'float', 1e-6],
  ['python', hosts.python, 'numpy', 'float64', 1e-14],
  ['python', hosts.python, 'numpy', 'float32', 1e-6],
  ['python', hosts.python, 'numpy', 'float', 1e-14],
  ['fortran', hosts.fortran, 'gfortran', 'real64', 1e-14],
  ['c', hosts.cAsCpp, 'g++', 'g++', 1e-14],
  ['c', hosts.cAsCpp, 'clang++', 'clang++', 1e-14],
]) {
  test.skipIf(hosts.lacks(tool))(`${target} follows the definition, with ${tool} and ${how}`, async () => {
    const numbers = await host(scratch(await filesOf(target)), KERNELS, how, EXPECTED.length);
    expect(gap(numbers, EXPECTED)).toBeLessThan(tolerance);
  });
}

test.skipIf(hosts.lacks('clang++'))('cuda compiles to PTX, with its tables on the device', async () => {
  const text = hosts.ptx(scratch(await filesOf('cuda')), KERNELS);
  expect(text).toMatch(/\.entry fill\(/);
  expect(text).toMatch(/\.(const|global) .*d3q15_weights/);
});

test('ts has the equilibrium and the constants', async () => {
  const folder = scratch(await filesOf('ts'));
  for (const { stem, q, calls, expected } of KERNELS) {
    const { equilibrium, weights, opposites, velocities } = await import(join(folder, `${stem}.ts`));
    const [f, { rho, u }] = [Array(q), calls.at(-1)];
    equilibrium(f, rho, u);
    const numbers = [...f, ...weights.flatMap((weight, i) => [weight, opposites[i], ...velocities[i]])];
    expect(gap(numbers, expected.slice(-numbers.length))).toBeLessThan(1e-14);
  }
});

test('python imports nothing', async () => {
  for (const text of Object.values(await filesOf('python'))) expect(text).not.toMatch(/\bimport\b|__import__/);
});
