// Every built-in scheme, and every built-in model, loads or compiles in every target.
import { expect, test } from 'vitest';
import { emit, objectionTo, TARGETS } from '../../../derive/codegen/files.ts';
import { typeCheck } from '../../../derive/codegen/type-check.ts';
import { builtinNames, builtinScheme } from '../../../derive/frontend/builtin.ts';
import { modelNames } from '../../../derive/frontend/models.ts';
import { findDawnAdapter } from '../../../runtime/backends/webgpu/dawn.ts';
import { missing } from '../../support/backends.ts';
import { launchChromium } from '../../support/chromium.ts';
import { scratch } from '../../support/cli.ts';
import { lacks, PYTHON, run, STRICT } from './hosts.ts';

const SCHEMES = [
  ...builtinNames().map((name) => builtinScheme(name)),
  ...modelNames().map((model) => builtinScheme('d2q9', { models: [model] })),
];

/** A compiler reads each file, and makes no code. */
function readBy(tool, ...flags) {
  return {
    tool,
    check: (files) => run(scratch(Object.fromEntries(files)), tool, '-fsyntax-only', ...flags, ...files.keys()),
  };
}

function compileInWebGl(sources) {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2');
  return sources.flatMap((source) => {
    const shader = gl.createShader(gl.FRAGMENT_SHADER);
    gl.shaderSource(shader, `#version 300 es\nprecision highp float;\n${source}\nvoid main() {}`);
    gl.compileShader(shader);
    return gl.getShaderParameter(shader, gl.COMPILE_STATUS) ? [] : gl.getShaderInfoLog(shader);
  });
}

const CHECKS = {
  ts: { check: typeCheck },
  kernel: { check: typeCheck },
  c: readBy('cc', ...STRICT),
  cuda: readBy('g++', '-x', 'c++'),
  opencl: readBy('clang', '-cl-std=CL1.2', '-Werror'),
  fortran: readBy('gfortran', '-std=f2008'),
  python: {
    tool: 'numpy',
    check: (files) =>
      run(
        scratch(Object.fromEntries(files)),
        PYTHON,
        '-c',
        'import runpy, sys; [runpy.run_path(file) for file in sys.argv[1:]]',
        ...files.keys(),
      ),
  },
  wasm: {
    check: (files) =>
      expect([...files].filter(([name, bytes]) => name.endsWith('.wasm') && !WebAssembly.validate(bytes))).toEqual([]),
  },
  wgsl: {
    skip: missing.webgpu,
    async check(files) {
      const device = await (await findDawnAdapter(true)).requestDevice();
      device.pushErrorScope('validation');
      for (const [label, code] of files) device.createShaderModule({ label, code });
      expect((await device.popErrorScope())?.message).toBeUndefined();
      device.destroy();
    },
  },
  glsl: {
    tool: 'chromium',
    async check(files) {
      const browser = await launchChromium(['--use-angle=swiftshader', '--enable-unsafe-swiftshader']);
      const page = await browser.newPage();
      expect(await page.evaluate(compileInWebGl, [...files.values()]).finally(() => browser.close())).toEqual([]);
    },
  },
};

for (const target of TARGETS) {
  const { tool, skip = tool && lacks(tool), check } = CHECKS[target];
  test.skipIf(skip)(target, async () => {
    const files = new Map();
    for (const scheme of SCHEMES) {
      // The steps of the largest lattices would double the time.
      const stream = scheme.velocities.length > 9 || objectionTo(target, { stream: 'push' }) ? undefined : 'push';
      for (const [name, content] of await emit(scheme, target, { stream })) files.set(name, content);
    }
    expect(files.size).toBeGreaterThanOrEqual(SCHEMES.length);
    await check(files);
  });
}
