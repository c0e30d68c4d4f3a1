import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { generate } from '../../../derive/codegen/generate.ts';
import { typeCheck } from '../../../derive/codegen/type-check.ts';
import { createScheme } from '../../../derive/frontend/create.ts';
import { nativeKernel } from '../../../generated/d3q27.kernel.ts';
import { createSimulation } from '../../../runtime/index.ts';
import { missing, TARGETS, using } from '../../support/backends.ts';
import { ROOT, scratch } from '../../support/cli.ts';
import { matrixCollision } from '../../support/matrix.ts';
import { cellsOf, gap, SEEDED, schemeOf } from '../support.ts';
import { runShader } from './hosts.ts';

const committed = (name) => join(ROOT, 'generated', name);

/** Each function of a drop-in file, with a cell and what the matrix collision makes of it. */
function casesOf(name, form) {
  const scheme = schemeOf(name);
  const { collide, macroscopic } = matrixCollision(scheme);
  const [{ f, force, rates }] = fc.sample(cellsOf(scheme), { ...SEEDED, numRuns: 1, unbiased: true });
  const cases = [
    { suffix: '', omega: rates, force },
    { suffix: '_shear', omega: 1.7, force },
    { suffix: '_unforced', omega: rates },
    { suffix: '_shear_unforced', omega: 1.7 },
  ];
  return cases.slice(0, form === 'fast' ? 4 : 1).map((entry) => {
    const applied = entry.force ?? [0, 0, 0];
    return { ...entry, f, expected: collide(f, entry.omega, applied), ...macroscopic(f, applied) };
  });
}

describe.for([
  ['d3q15', 'fast', 'd3q15'],
  ['d3q27', 'fast', 'd3q27'],
  ['d3q15', 'cascade', 'd3q15.cascade'],
  ['d3q27', 'cascade', 'd3q27.cascade'],
])('the committed %s in the %s form follows the matrix collision', ([name, form, stem]) => {
  const cases = casesOf(name, form);
  const q = cases[0].f.length;

  test('in TypeScript', async () => {
    const module = await import(committed(`${stem}.ts`));
    for (const { suffix, f, omega, force, expected, rho, u } of cases) {
      const [cell, fields] = [[...f], []];
      const collide = module[`collide${suffix.replace(/_(.)/g, (_, letter) => letter.toUpperCase())}`];
      collide(cell, ...(force ? [force] : []), omega, fields);
      expect(gap([...cell, ...fields], [...expected, rho, ...u])).toBeLessThan(1e-14);
    }
  });

  test.for([
    ['f64', Float64Array, 1e-14],
    ['f32', Float32Array, 1e-6],
  ])('in WebAssembly %s', async ([precision, Reals, tolerance]) => {
    const memory = new WebAssembly.Memory({ initial: 1 });
    const { instance } = await WebAssembly.instantiate(readFileSync(committed(`${stem}.${precision}.wasm`)), {
      env: { memory },
    });
    const [reals, bytes] = [new Reals(memory.buffer), Reals.BYTES_PER_ELEMENT];
    for (const { suffix, f, omega, force = [0, 0, 0], expected } of cases) {
      const arrays = [...f, ...f.map(() => 0), ...force];
      reals.set([...arrays.flatMap((value) => [value, value, value, value]), ...[omega].flat()]);
      new Uint32Array(memory.buffer, 32_768).set(arrays.map((_, index) => 4 * index * bytes));
      expect(instance.exports[`collide${suffix}`](32_768, 4, 4 * arrays.length * bytes, 0)).toBe(1);
      expect(
        gap(
          f.map((_, i) => reals[4 * (q + i) + 3]),
          expected,
        ),
      ).toBeLessThan(tolerance);
    }
  });

  test.skipIf(missing.c)('in C, up to a last cell that does not fill a vector', () => {
    const calls = cases.map(({ suffix, omega, force }) => {
      const list = (values) => (Array.isArray(values) ? `(real[]){${values}}` : values);
      return `if (!${name}_collide${suffix}(from, to, N, ${force ? `${list(force)}, ` : ''}${list(omega)})) return 1;
        for (int i = 0; i < Q; i++) printf("%.17g %.17g ", to[i][0], to[i][N - 1]);`;
    });
    const main = `#include <stdio.h>
      #include "${stem}.c"
      enum { N = 2051 };
      static real cells[2][Q][N];
      int main(void) {
        const real f[Q] = {${cases[0].f}};
        real *from[Q], *to[Q];
        for (int i = 0; i < Q; i++) {
          from[i] = cells[0][i], to[i] = cells[1][i];
          for (int x = 0; x < N; x++) from[i][x] = f[i];
        }
        ${calls.join('\n')}
      }`;
    const cwd = scratch({ 'main.c': main });
    const flags = ['-std=c11', '-Wall', '-Wextra', '-Werror', '-fopenmp', '-DMOMENTFORGE_F64', '-I', committed('')];
    execFileSync('cc', [...flags, 'main.c', '-o', 'main'], { cwd });
    const printed = execFileSync('./main', { cwd, encoding: 'utf8' }).trim().split(' ').map(Number);
    expect(
      gap(
        printed,
        cases.flatMap(({ expected }) => expected.flatMap((value) => [value, value])),
      ),
    ).toBeLessThan(1e-14);
  });

  test.skipIf(missing.webgpu)('in WGSL, pasted into another shader', async () => {
    const calls = cases.map(({ suffix, omega, force }, index) => {
      const rates = Array.isArray(omega) ? `array<f32, ${q}>(${omega})` : omega;
      return `f = array<f32, ${q}>(${cases[0].f});
        _ = ${name}_collide${suffix}(&f, ${rates}${force ? `, vec3<f32>(${force})` : ''});
        results[${index}] = f;`;
    });
    const code = `${readFileSync(committed(`${stem}.wgsl`), 'utf8')}
      @group(0) @binding(0) var<storage, read_write> results: array<array<f32, ${q}>>;
      @compute @workgroup_size(1) fn main() { var f: array<f32, ${q}>; ${calls.join('\n')} }`;
    const results = await runShader(code, cases.length * q);
    expect(
      gap(
        results,
        cases.flatMap(({ expected }) => expected),
      ),
    ).toBeLessThan(1e-6);
  });
});

describe('the committed d3q15 has the equilibrium and the constants', () => {
  const scheme = schemeOf('d3q15');
  const state = [1.1, 0.05, -0.1, 0.02];
  // Those of the direction 7, whose reverse is 14.
  const expected = [...matrixCollision(scheme).equilibrium(state[0], state.slice(1), [0, 0, 0]), 1 / 72, 14, 1];

  test('in WebAssembly', async () => {
    const memory = new WebAssembly.Memory({ initial: 1 });
    const { instance } = await WebAssembly.instantiate(readFileSync(committed('d3q15.f64.wasm')), { env: { memory } });
    const { equilibrium, weight7, opposite7, velocity7x } = instance.exports;
    const reals = new Float64Array(memory.buffer);
    reals.set(state.flatMap((value) => [value, value]));
    new Uint32Array(memory.buffer, 32_768).set(Array.from({ length: 33 }, (_, index) => 16 * index));
    equilibrium(32_768, 2, 0, 0);
    const f = scheme.velocities.map((_, i) => reals[2 * (15 + i)]);
    expect(gap([...f, weight7.value, opposite7.value, velocity7x.value], expected)).toBeLessThan(1e-14);
  });

  test.skipIf(missing.webgpu)('in WGSL', async () => {
    const code = `${readFileSync(committed('d3q15.wgsl'), 'utf8')}
      struct Results { f: array<f32, 15>, constants: array<f32, 3> }
      @group(0) @binding(0) var<storage, read_write> results: Results;
      @compute @workgroup_size(1) fn main() {
        var f: array<f32, 15>;
        d3q15_equilibrium(&f, ${state[0]}, vec3(${state.slice(1)}));
        results = Results(f, array(d3q15_weights[7], f32(d3q15_opposites[7]), f32(d3q15_velocities[7].x)));
      }`;
    expect(gap(await runShader(code, 18), expected)).toBeLessThan(1e-6);
  });
});

describe.for(TARGETS)('the committed module for the runtime, on $name', ({ options, tolerance, skip }) => {
  test.skipIf(skip).for(casesOf('d3q27', 'fast'))('runs collide$suffix', ({ f, omega, force, expected }) =>
    using(createSimulation(nativeKernel, { size: [1, 1, 1], omega, force }, options), async (simulation) => {
      const lessWeights = (populations) => populations.map((value, i) => value - nativeKernel.weights[i]);
      await simulation.restore(0, () => Float64Array.from(lessWeights(f)));
      await simulation.advance(1);
      expect(gap([...(await simulation.populations())], lessWeights(expected))).toBeLessThan(tolerance);
    }),
  );
});

test.for(['d3q15.ts', 'd3q27.ts', 'd3q27.cascade.ts'])('%s states the operations that it has', (file) => {
  const [collisions] = readFileSync(committed(file), 'utf8').split('/** Fills');
  const parts = collisions.split('/**\n').slice(1);
  expect(parts).not.toEqual([]);
  for (const part of parts) {
    const code = part.slice(part.indexOf('): void {')).replace(/\/\/.*/g, '');
    expect(code.match(/ [-+*/] /g).length).toBe(Number(/(\d+) operations/.exec(part)[1]));
  }
});

test('on departures, a drop-in kernel keeps a force far below the rounding of the weights', async () => {
  const files = await generate([schemeOf('d2q9')], { targets: ['ts'], departures: true });
  const { collideShear, velocities } = await import(join(scratch(Object.fromEntries(files)), 'd2q9.departures.ts'));
  const f = new Float64Array(9);
  collideShear(f, [1e-30, 0], 1.5);
  expect(f.reduce((total, value, i) => total + value * velocities[i][0], 0) / 1e-30).toBeCloseTo(1, 12);
});

test('a module that does not type-check is refused', () => {
  expect(() => typeCheck(new Map([['bad.ts', '\nexport const n: number = "1";']]))).toThrow(/bad.ts:2: Type 'string'/);
});

test("a scheme's name stays text, and chooses no path", async () => {
  const name = '../../X */ </script>\u2028\n`1` ;) ??/\\';
  const files = await generate([createScheme({ name, velocities: [0, 1, -1] })]);
  expect([...files.keys()].filter((file) => !/^x-script-1\.[\w.]+$/.test(file))).toEqual([]);
  const { kernel } = await import(join(scratch(Object.fromEntries(files)), 'x-script-1.kernel.ts'));
  expect(kernel.name).toBe(name);
  for (const text of [...files.values()].filter((content) => typeof content === 'string')) {
    expect(text.split('\n')[0]).toMatch(/^(\/\/|;;) "[ -~]*", generated by/);
    expect(text).not.toContain('</script');
  }
});

test('an unknown target is refused', async () => {
  await expect(generate([schemeOf('d2q9')], { targets: ['js'] })).rejects.toThrow(/^targets: expected ts, .*"js"/);
});
