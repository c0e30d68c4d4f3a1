import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createScheme } from '../../../derive/frontend/create.ts';
import { printDerivation } from '../../../derive/tools/document/print.ts';
import { cellsOf, gap, SEEDED, schemeOf } from '../../derive/support.ts';
import { expectRefusal, momentforge, ROOT, scratch } from '../../support/cli.ts';
import { matrixCollision } from '../../support/matrix.ts';

describe('generate', () => {
  test('reproduces generated/ byte for byte, with nothing left over', async () => {
    const count = readdirSync(join(ROOT, 'generated')).length;
    expect(await momentforge(['generate', '--check'])).toMatchObject({
      status: 0,
      stdout: `${count} files in generated are current\n`,
    });
  });

  test('--check names a stale file, and writes nothing', async () => {
    const cwd = scratch();
    const command = ['generate', 'D1Q3', '--target', 'wgsl,c', '--out', 'kernels'];
    expect((await momentforge([...command, '--check'], { cwd })).status).toBe(1);
    expect(readdirSync(cwd)).toEqual([]);
    expect((await momentforge(command, { cwd })).stdout).toBe(
      'kernels/d1q3.wgsl\nkernels/d1q3.compute.wgsl\nkernels/d1q3.c\n',
    );

    appendFileSync(join(cwd, 'kernels/d1q3.c'), '// edited');
    const { status, stderr } = await momentforge([...command, '--check'], { cwd });
    expect({ status, files: stderr.match(/kernels\S+/g) }).toEqual({ status: 1, files: ['kernels/d1q3.c'] });
    expect(readFileSync(join(cwd, 'kernels/d1q3.c'), 'utf8')).toMatch(/edited$/);
  });

  test('--only writes one function, under a short comment', async () => {
    const cwd = scratch();
    await momentforge(['generate', 'd1q3', '--target', 'cuda,python', '--only', 'collide_shear', '--out', '.'], {
      cwd,
    });
    expect(readFileSync(join(cwd, 'd1q3.cuh'), 'utf8').match(/d1q3_\w+/g)).toEqual(['d1q3_collide_shear']);
    const python = readFileSync(join(cwd, 'd1q3.py'), 'utf8');
    expect(python.match(/^(def \w+|\w+ =)/gm)).toEqual(['def collide_shear']);
    expect(python.split('\n').findIndex((line) => line.startsWith('def'))).toBeLessThan(10);
  });

  test.for([
    [['d3g27'], /neither a file nor a built-in scheme; did you mean d3q27/],
    [
      ['d1q3', '--target', 'rust'],
      /--target: expected ts, wgsl, wasm, c, kernel, cuda, opencl, glsl, python or fortran/,
    ],
    [['d1q3', '--only', 'stream'], /there is no function "stream"; they are collide, .* and equilibrium/],
    [['d1q3', '--form', 'cascade', '--collision', 'srt'], /only the central collision has a cascade/],
    [['d1q3', '--stream', 'twist'], /--stream: expected push, pull, aa or esoteric/],
    [['d1q3', '--stream', 'aa', '--target', 'c,python'], /aa works in place, and python writes to no array/],
    [['d1q3', '--stream', 'push', '--target', 'glsl'], /glsl has no step, as /],
    [['d1q3', '--storage', 'f16'], /storage: it is that of a whole step/],
    [['d1q3', '--storage', 'f16', '--stream', 'aa', '--target', 'wgsl'], /f16 is for c, cuda and opencl/],
    [['d1q3', '--adjoint', '--target', 'kernel'], /adjoint: a kernel module is for the runtime/],
    [['d1q3', '--attractor', 'best'], /attractor: expected factorized/],
    [['d1q3', 'bad.yaml'], /bad.yaml: repeated velocity/],
    [['d1q3', 'twin.yaml'], /two schemes would both write d1q3.ts/],
    [['d1q3', '--out', 'bad.yaml'], /bad.yaml is a file/],
  ])('refuses %j and writes nothing', async ([words, message]) => {
    const cwd = scratch({
      'bad.yaml': 'velocities: [0, 1, 1]',
      'twin.yaml': 'name: d1q3\nvelocities: [0, 2, -2]\ncs2: 4/3',
    });
    expectRefusal(await momentforge(['generate', ...words], { cwd }), message);
    expect(existsSync(join(cwd, 'generated'))).toBe(false);
  });
});

describe('derive', () => {
  test('prints formulas that, evaluated as they stand, are the collision', async () => {
    const { formulas, moments, weights, operations } = JSON.parse(
      (await momentforge(['derive', 'd3q27', '--format', 'json'])).stdout,
    );
    const scheme = schemeOf('d3q27');
    const [{ f, force, rates }] = fc.sample(cellsOf(scheme), { ...SEEDED, numRuns: 1, unbiased: true });
    const known = new Map([
      ...f.map((value, i) => [`f${i}`, value]),
      ...rates.map((value, i) => [`omega${i}`, value]),
      ...force.map((value, axis) => [`F${'xyz'[axis]}`, value]),
    ]);
    const valueFor = (name) => {
      if (known.has(name)) return known.get(name);
      const code = formulas[name].replace(
        /([a-z]\w*)(?:\^(\d))?/gi,
        (_, symbol, power = 1) => `(of('${symbol}') ** ${power})`,
      );
      return known.set(name, new Function('of', `return ${code}`)(valueFor)).get(name);
    };
    expect(
      gap(
        f.map((_, i) => valueFor(`post${i}`)),
        matrixCollision(scheme).collide(f, rates, force),
      ),
    ).toBeLessThan(1e-14);
    expect([moments[8], weights[0], Object.keys(operations)]).toEqual([
      'x^2 + y^2 - 2*z^2',
      8 / 27,
      ['general', 'shearOnly'],
    ]);
  });

  test.for(['central', 'raw', 'srt', 'trt', 'cumulant'])(
    'prints the %s collision in Markdown and LaTeX',
    (collision) => {
      const scheme = schemeOf(`d2q9 collision=${collision}`);
      expect(printDerivation(scheme, 'md')).toMatch(/## Post-collision populations\n\n```math/);
      const latex = printDerivation(scheme, 'latex');
      expect(latex).toMatch(/\\tilde\{f\}_\{8\} &= /);
      expect(latex.split('{').length).toBe(latex.split('}').length);
    },
  );

  test("keeps a scheme's name as text", () => {
    const scheme = createScheme({ name: '<b>$\\input{x}\n#', velocities: [0, 1, -1] });
    expect(printDerivation(scheme, 'md').split('\n')[0]).toBe('# Derivation of &#60;b&#62;&#36;&#92;input{x} &#35;');
    expect(printDerivation(scheme, 'latex')).not.toContain('\\input');
  });

  test('warns on standard error, and still derives', async () => {
    const cwd = scratch({ 'line.yaml': 'velocities: [0, 1, -1]\ncs2: 2' });
    const { status, stdout, stderr } = await momentforge(['derive', 'line.yaml', '--format', 'json'], { cwd });
    expect([status, JSON.parse(stdout).name]).toEqual([0, 'line']);
    expect(stderr).toMatch(/warning: line.yaml: some weights are negative/);
  });
});
