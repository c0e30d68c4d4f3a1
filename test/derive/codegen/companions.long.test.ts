// The adjoints of the collisions, and the fields that neighbours need, compiled and run in every target.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { range } from '../../../common/collections.ts';
import { seededRandom } from '../../../common/random.ts';
import { REAL } from '../../../derive/algebra/arithmetic.ts';
import { duals } from '../../../derive/algebra/dual.ts';
import { blueprintOf } from '../../../derive/codegen/blueprint/blueprint.ts';
import { emit } from '../../../derive/codegen/files.ts';
import { evaluate, outputsOf } from '../../../derive/compiler/graph/evaluate.ts';
import { builtinScheme } from '../../../derive/frontend/builtin.ts';
import { createScheme } from '../../../derive/frontend/create.ts';
import { missing } from '../../support/backends.ts';
import { scratch } from '../../support/cli.ts';
import { gap, sum } from '../support.ts';
import * as hosts from './hosts.ts';

/** It has every function, a parameter, an input and a derivative. */
const scheme = createScheme({
  name: 'all',
  velocities: [0, 1, -1],
  parameters: { a: 0.6 },
  inputs: { b: 0.3 },
  let: { psi: 'sqrt(rho) + exp(-rho) + log(rho + b) + pow(rho, a) + sin(rho) + cos(a*rho) + abs(b - rho)' },
  force: ['min(b, a)*max(psi, a)*step(rho)*dx(psi)'],
});
const blueprint = blueprintOf(scheme);
const random = seededRandom(1);
const [f, drive, weight] = [[0.7, 0.2, 0.15], [0.01, 0.3, -0.02], range(3).map(random)];
const [rates, parameters] = [[1, 1, 1.3], [0.6]];
const STYLE = { form: 'fast', departures: false };

/** By the forward derivative, whose slopes of the functions are written apart from the adjoint's. */
function gradientsOf(omega) {
  const shearOnly = !Array.isArray(omega);
  const names = [
    'f0',
    'f1',
    'f2',
    ...blueprint.drive.inputs,
    ...(shearOnly ? ['omega'] : range(3).map((i) => `omega${i}`)),
    '$a',
  ];
  const values = [...f, ...drive, omega, ...parameters].flat();
  const input = (name) => ({
    value: values[names.indexOf(name)],
    slopes: names.map((other) => Number(other === name)),
  });
  const program = blueprint.collision({ shearOnly, forced: true }, STYLE);
  const post = outputsOf(evaluate(program, duals(REAL, names.length, Number), input));
  return names.map((_, k) => sum(post.map(({ slopes }, i) => weight[i] * slopes[k])));
}

const rho = sum(f);
const psi =
  rho ** 0.5 + Math.exp(-rho) + Math.log(rho + 0.3) + rho ** 0.6 + Math.sin(rho) + Math.cos(0.6 * rho) + rho - 0.3;
const calls = [
  { name: 'collide_adjoint', omega: rates, weight, expected: gradientsOf(rates) },
  { name: 'collide_shear_adjoint', omega: 1.3, weight, expected: gradientsOf(1.3) },
  { name: 'fields', omega: 1.3, expected: [psi] },
].map((call) => ({ ...call, f, drive, parameters, count: call.expected.length }));
const EXPECTED = calls.flatMap(({ expected }) => expected);
const filesOf = async (target) => Object.fromEntries(await emit(scheme, target, { adjoint: true }));

for (const [target, host, tool, how, tolerance] of [
  ['cuda', hosts.cuda, 'g++', 'double', 1e-14],
  ['opencl', hosts.opencl, 'opencl', 'double', 1e-14],
  ['glsl', hosts.glsl, 'chromium', 'float', 1e-3],
  ['python', hosts.python, 'numpy', 'float64', 1e-14],
  ['fortran', hosts.fortran, 'gfortran', 'real64', 1e-14],
  ['c', hosts.cAsCpp, 'g++', 'g++', 1e-14],
]) {
  test.skipIf(hosts.lacks(tool))(target, async () => {
    const kernel = { stem: 'all', prefix: 'all', q: 3, d: 1, takesForce: true, calls };
    const numbers = await host(scratch(await filesOf(target)), [kernel], how, EXPECTED.length + 9);
    expect(gap(numbers.slice(0, EXPECTED.length), EXPECTED)).toBeLessThan(tolerance);
  });
}

test('ts', async () => {
  const module = await import(join(scratch(await filesOf('ts')), 'all.ts'));
  const numbers = [
    module.collideAdjoint(f, drive, rates, weight),
    module.collideShearAdjoint(f, drive, 1.3, weight),
    module.fields(f, drive, 1.3),
  ];
  expect(gap(numbers.flat(), EXPECTED)).toBeLessThan(1e-14);
});

test('wasm', async () => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const { instance } = await WebAssembly.instantiate((await filesOf('wasm'))['all.f64.wasm'], { env: { memory } });
  const reals = new Float64Array(memory.buffer);
  reals.set([...f, ...weight, ...drive].flatMap((value) => [value, value]));
  new Uint32Array(memory.buffer, 32_768).set(range(30).map((index) => 16 * index));
  const numbers = calls.flatMap(({ name, omega, count }) => {
    reals.set([omega, parameters].flat(), 1000);
    instance.exports[name](32_768, 2, 8000, 0);
    return range(count).map((index) => reals[2 * (9 + index)]);
  });
  expect(gap(numbers, EXPECTED)).toBeLessThan(1e-14);
});

test.skipIf(missing.webgpu)('wgsl', async () => {
  const list = (values) => (Array.isArray(values) ? `array<f32, ${values.length}>(${values})` : values);
  const made = calls.map(
    ({ name, omega, weight }) =>
      `all_${name}(&f, ${[omega, drive, weight ?? [], parameters].filter((own) => own.length !== 0).map(list)})`,
  );
  const code = `${(await filesOf('wgsl'))['all.wgsl']}
    struct Results { ${calls.map(({ name, count }) => `${name}: array<f32, ${count}>`)} }
    @group(0) @binding(0) var<storage, read_write> results: Results;
    @compute @workgroup_size(1) fn main() { var f = ${list(f)}; results = Results(${made}); }`;
  expect(gap(await hosts.runShader(code, EXPECTED.length), EXPECTED)).toBeLessThan(1e-3);
});

test.skipIf(hosts.lacks('clang'))('c takes an array for each input and derivative', async () => {
  const main = `#include <stdio.h>
    #include "all.c"
    int main(void) {
      real cells[6][19], one[3] = {${f}}, *at[6], *own[] = {one, one + 1, one + 2}, last[3];
      for (int i = 0; i < 6; i++) for (int x = 0; x < 19; x++) at[i] = cells[i], at[i][x] = i < 3 ? one[i] : 0.01 * i * x;
      for (int i = 0; i < 3; i++) last[i] = at[3 + i][18];
      all_collide_shear_each(at, at, 19, at + 3, 1.3, all_default_parameters);
      all_collide_shear(own, own, 1, last, 1.3, all_default_parameters);
      for (int i = 0; i < 3; i++) printf("%d", at[i][18] == one[i] && at[i][17] != one[i]);
    }`;
  const cwd = scratch({ ...(await filesOf('c')), 'main.c': main });
  hosts.run(cwd, 'clang', 'main.c', '-o', 'main', '-lm');
  expect(hosts.run(cwd, './main')).toBe('111');
});

test.skipIf(hosts.lacks('torch'))(
  "PyTorch's gradients of a step at rest are finite, and are those of the adjoint",
  async () => {
    const script = `import runpy, sys, torch
for file in sys.argv[1:]:
    m = runpy.run_path(file)
    cells = torch.tensor([[1, 1, 1], [0, 0, 0], [0, 1, 0]])
    f = torch.tensor(m["equilibrium"](1.0, [0.0, 0.0]), dtype=torch.float64)[:, None, None].repeat(1, 3, 3).requires_grad_()
    weight = torch.rand(9, 3, 3, dtype=torch.float64) * (cells == 0)
    (torch.stack(m["step"](f, cells, [0.0, 0.0], 1.7)) * weight).sum().backward()
    back, _ = m["step_adjoint"](f.detach(), weight, cells, [0.0, 0.0], 1.7)
    print(float((f.grad - torch.stack(back)).abs().max()))`;
    const models = ['smagorinsky', 'power-law', 'carreau', 'bingham'];
    const emitted = models.map((model) =>
      emit(builtinScheme('d2q9', { models: [model] }), 'python', { stream: 'push', adjoint: true }),
    );
    const files = Object.fromEntries((await Promise.all(emitted)).flatMap((map) => [...map]));
    const gaps = hosts
      .run(scratch(files), hosts.PYTHON, '-c', script, ...Object.keys(files))
      .trim()
      .split('\n')
      .map(Number);
    expect(gaps.map((own) => own < 1e-9)).toEqual(models.map(() => true));
  },
);
