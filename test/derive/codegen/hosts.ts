// For each target, a program that includes some kernels, makes some calls, and gives back every number.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findDawnAdapter } from '../../../runtime/backends/webgpu/dawn.ts';
import { launchChromium } from '../../support/chromium.ts';

const succeeds = (command, ...args) => spawnSync(command, args).status === 0;
const onPath = (name) =>
  process.env.PATH.split(':')
    .map((folder) => join(folder, name))
    .find(existsSync);
const has = (python, name) =>
  succeeds(python, '-c', `from importlib.util import find_spec; assert find_spec("${name}")`);
const pythonWith = (name) => ['python3', '/usr/bin/python3'].find((python) => has(python, name));
const TORCH = pythonWith('torch');
export const PYTHON = TORCH ?? pythonWith('numpy');

/** Under CI, nothing may be skipped. */
export const lacks = (tool) => {
  const found = {
    numpy: PYTHON,
    torch: TORCH,
    opencl: existsSync('/etc/OpenCL/vendors') && existsSync('/usr/include/CL/cl.h'),
  };
  return process.env.CI !== 'true' && !(tool in found ? found[tool] : onPath(tool));
};

export const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const numbersIn = (text) => text.trim().split(/\s+/).map(Number);
export const STRICT = ['-Wall', '-Wextra', '-Werror'];

/** The statements of a language like C for one kernel. `array` declares one, and `put` hands on a number. */
function statementsFor(
  { prefix, q, d, calls, takesForce },
  { array, number, put, vector = array, unreadForce = true },
) {
  const blocks = calls.map(({ name, f, drive, omega, rho, u, parameters, weight, count }) => {
    const given = rho ? { u } : { ...(drive && (takesForce || unreadForce) && { drive }) };
    const arrays = {
      f: f ?? Array(q).fill(0),
      ...(Array.isArray(omega) && { omega }),
      ...(weight && { weight }),
      ...(parameters && { parameters }),
      ...(count && { results: Array(count).fill(0) }),
    };
    const rate = omega && (arrays.omega ? 'omega' : number(omega));
    const list = [
      'f',
      rho && number(rho),
      ...Object.keys(given),
      rate,
      ...['weight', 'parameters', 'results'].filter((key) => arrays[key]),
    ].filter(Boolean);
    return `{
      ${Object.entries(arrays)
        .map(([key, values]) => array(key, values))
        .join(' ')}
      ${Object.entries(given)
        .map(([key, values]) => (values.length > d ? array : vector)(key, values))
        .join(' ')}
      ${prefix}_${name}(${list.join(', ')});
      for (int i = 0; i < ${count ?? q}; i++) ${put(count ? 'results[i]' : 'f[i]')};
    }`;
  });
  return `${blocks.join('\n')}
    for (int i = 0; i < ${q}; i++) {
      ${put(`${prefix}_weights[i]`)}; ${put(`${prefix}_opposites[i]`)};
      for (int a = 0; a < ${d}; a++) ${put(`${prefix}_velocities[i][a]`)};
    }`;
}

const includes = (kernels, ending) => kernels.map(({ stem }) => `#include "${stem}.${ending}"`).join('\n');
const inC = (type) => ({
  array: (name, values) => `${type} ${name}[] = {${values.map((value) => `(${type})${value}`)}};`,
  number: (value) => `(${type})${value}`,
  put: (value) => `*out++ = ${value}`,
});
const bodyInC = (kernels, type) => kernels.map((kernel) => statementsFor(kernel, inC(type))).join('\n');

const printing = (type, length, fill) => `static ${type} all[${length}];
  int main() { ${fill}; for (int i = 0; i < ${length}; i++) printf("%.17g ", (double)all[i]); }`;

export function cuda(cwd, kernels, type, length) {
  const main = `#include <cstdio>\n${includes(kernels, 'cuh')}\nusing namespace std;
    void fill(${type} *out) { ${bodyInC(kernels, type)} }\n${printing(type, length, 'fill(all)')}`;
  writeFileSync(join(cwd, 'main.cpp'), main);
  run(cwd, 'g++', '-std=c++11', ...STRICT, 'main.cpp', '-o', 'main');
  return numbersIn(run(cwd, './main'));
}

/** With no CUDA toolkit, the functions that its headers would declare for the device are declared here. */
export function ptx(cwd, kernels) {
  const declared = [
    ...['sqrt', 'fabs', 'exp', 'log', 'sin', 'cos'].map((name) => `${name}(double)`),
    ...['pow', 'fmin', 'fmax'].map((name) => `${name}(double, double)`),
  ];
  const source = `${declared.map((signature) => `__attribute__((device)) double ${signature};`).join('\n')}
    ${includes(kernels, 'cuh')}
    extern "C" __attribute__((global)) void fill(double *out) { ${bodyInC(kernels, 'double')} }`;
  writeFileSync(join(cwd, 'fill.cu'), source);
  const device = ['--cuda-device-only', '--cuda-gpu-arch=sm_70', '-nocudainc', '-nocudalib'];
  return run(cwd, 'clang++', '-x', 'cuda', ...device, '-S', 'fill.cu', '-o', '-');
}

export function opencl(cwd, kernels, type, length) {
  const sources = kernels.map(({ stem }) => readFileSync(join(cwd, `${stem}.cl`), 'utf8')).join('\n');
  const source = `${sources}\n__kernel void fill(__global mf_real *out) { ${bodyInC(kernels, 'mf_real')} }`;
  const options = `-cl-std=CL1.2 -cl-opt-disable -Werror ${type === 'double' ? '-DMOMENTFORGE_F64' : ''}`;
  const host = `#define CL_TARGET_OPENCL_VERSION 120
    #include <CL/cl.h>
    #include <stdio.h>
    #include <stdlib.h>
    static void fill(void *all, size_t bytes) {
      const char *source = ${JSON.stringify(source)};
      static char log[9999];
      cl_platform_id platform; cl_device_id device; size_t one = 1;
      if (clGetPlatformIDs(1, &platform, 0) || clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, 1, &device, 0)) exit(1);
      cl_context context = clCreateContext(0, 1, &device, 0, 0, 0);
      cl_program program = clCreateProgramWithSource(context, 1, &source, 0, 0);
      if (clBuildProgram(program, 1, &device, "${options}", 0, 0)) {
        clGetProgramBuildInfo(program, device, CL_PROGRAM_BUILD_LOG, sizeof log, log, 0);
        fputs(log, stderr), exit(1);
      }
      cl_kernel kernel = clCreateKernel(program, "fill", 0);
      cl_mem buffer = clCreateBuffer(context, CL_MEM_WRITE_ONLY, bytes, 0, 0);
      cl_command_queue queue = clCreateCommandQueue(context, device, 0, 0);
      clSetKernelArg(kernel, 0, sizeof buffer, &buffer);
      clEnqueueNDRangeKernel(queue, kernel, 1, 0, &one, &one, 0, 0, 0);
      clEnqueueReadBuffer(queue, buffer, CL_TRUE, 0, bytes, all, 0, 0, 0);
    }
    ${printing(type, length, 'fill(all, sizeof all)')}`;
  writeFileSync(join(cwd, 'host.c'), host);
  run(cwd, 'cc', 'host.c', '-lOpenCL', '-o', 'host');
  return numbersIn(run(cwd, 'env', `POCL_CACHE_DIR=${cwd}`, './host'));
}

export function fortran(cwd, kernels) {
  const real = (value) => value.toExponential().replace('e', 'd');
  const list = (values) => `[${values.map(real).join(', &\n')}]`;
  const blocks = kernels.map(({ prefix, calls }) => {
    const lines = calls.map(({ name, f, drive, omega, rho, u, parameters, weight, count }) => {
      const given = [rho, u, drive, omega, weight, parameters]
        .filter(Boolean)
        .map((value) => (Array.isArray(value) ? list : real)(value));
      return `${f ? `f = ${list(f)}` : ''}\ncall ${name}(f, ${given.join(', &\n')}${count ? ', results' : ''})\nprint *, ${count ? `results(:${count})` : 'f'}`;
    });
    return `block\nuse ${prefix}_kernel\nreal(wp) :: f(q)${calls[0].count ? ', results(99)' : ''}\ninteger :: i\n${lines.join('\n')}
      print *, (weights(i), opposites(i), velocities(:, i), i = 0, q - 1)\nend block`;
  });
  writeFileSync(join(cwd, 'main.f90'), `program main\nimplicit none\n${blocks.join('\n')}\nend program\n`);
  const files = kernels.map(({ stem }) => `${stem}.f90`);
  run(
    cwd,
    'gfortran',
    '-std=f2008',
    ...STRICT,
    '-Wno-unused-dummy-argument',
    '-fcheck=all',
    ...files,
    'main.f90',
    '-o',
    'main',
  );
  return numbersIn(run(cwd, './main'));
}

/** Each population is a small grid, which may not be written to. `float` runs it on plain numbers. */
export function python(cwd, kernels, type) {
  const script = `import json, runpy, sys
import numpy as np
kind = sys.argv[1]
def field(values):
    if kind == "float": return values
    array = np.multiply.outer(values, np.ones((2, 3))).astype(kind)
    array.flags.writeable = False
    return array
for kernel in json.load(sys.stdin):
    module = runpy.run_path(kernel["stem"] + ".py")
    for call in kernel["calls"]:
        fields = [field(call[key]) for key in ("f", "drive", "rho", "u") if key in call]
        rest = [call[key] for key in ("omega", "weight", "parameters") if key in call]
        results = [module[call["name"]](*fields, *rest)]
        if "weight" in call:
            results = [[value for part in results[0] for value in (part if isinstance(part, list) else [part])]]
        elif "_shear" in call["name"]:
            results.append(module[call["name"].replace("_shear", "")](*fields, *rest))
            assert np.array_equal(*results)
        assert kind == "float" or "count" in call or all(value.shape == (2, 3) and value.dtype == kind for value in results[0])
        print(*[float(np.ravel(value)[-1]) for value in results[0]])
    for weight, opposite, velocity in zip(module["weights"], module["opposites"], module["velocities"]):
        print(weight, opposite, *velocity)`;
  const input = JSON.stringify(kernels);
  return numbersIn(execFileSync(PYTHON, ['-W', 'error', '-c', script, type], { cwd, input, encoding: 'utf8' }));
}

/** Each pixel of a row works out every number, and keeps the bits of its own. */
export async function glsl(cwd, kernels, _, length) {
  const number = (value) => `float(${value.toExponential()})`;
  const dialect = {
    number,
    array: (name, values) => `float ${name}[${values.length}] = float[](${values.map(number)});`,
    vector: (name, values) => `vec3 ${name} = vec3(${[...values, 0, 0].slice(0, 3).map(number)});`,
    put: (value) => `if (count++ == int(gl_FragCoord.x)) bits = floatBitsToUint(float(${value}))`,
    unreadForce: false,
  };
  const fragment = `#version 300 es\nprecision highp float;\nprecision highp int;
    ${kernels.map(({ stem }) => readFileSync(join(cwd, `${stem}.glsl`), 'utf8')).join('\n')}
    out uint bits;
    void main() { int count = 0; bits = 0u; ${kernels.map((kernel) => statementsFor(kernel, dialect)).join('\n')} }`;
  const browser = await launchChromium(['--use-angle=swiftshader', '--enable-unsafe-swiftshader']);
  try {
    return await (await browser.newPage()).evaluate(draw, { fragment, length });
  } finally {
    await browser.close();
  }
}

function draw({ fragment, length }) {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2');
  const vertex =
    '#version 300 es\nvoid main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }';
  const program = gl.createProgram();
  for (const [kind, source] of [
    [gl.VERTEX_SHADER, vertex],
    [gl.FRAGMENT_SHADER, fragment],
  ]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(shader));
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  const target = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, target);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.R32UI, length, 1);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
  gl.viewport(0, 0, length, 1);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const pixels = new Uint32Array(4 * length);
  gl.readPixels(0, 0, length, 1, gl.RGBA_INTEGER, gl.UNSIGNED_INT, pixels);
  return [...new Float32Array(pixels.buffer)].filter((_, index) => index % 4 === 0);
}

/** All the kernels in one C++ file, under `using namespace std`. */
export function cAsCpp(cwd, kernels, compiler, length) {
  const wrappers = kernels.flatMap(({ prefix, q, calls }) =>
    calls
      .filter(({ f, count }) => f && !count)
      .map(
        ({ name }) => `template <class... Rest> void ${prefix}_${name}(double *f, Rest... rest) {
        double *at[${q}];
        for (int i = 0; i < ${q}; i++) at[i] = f + i;
        ${prefix}_${name}(at, at, 1, rest...);
      }`,
      ),
  );
  const body = kernels.map((kernel) => statementsFor(kernel, { ...inC('double'), unreadForce: false })).join('\n');
  const main = `#include <complex>\n#include <cstdio>\n#include <iterator>\n#include <vector>\nusing namespace std;
    ${includes(kernels, 'c')}\n${wrappers.join('\n')}
    void fill(double *out) { ${body} }\n${printing('double', length, 'fill(all)')}`;
  writeFileSync(join(cwd, 'main.cpp'), main);
  run(cwd, compiler, '-std=c++17', ...STRICT, '-DMOMENTFORGE_F64', 'main.cpp', '-o', 'main');
  return numbersIn(run(cwd, './main'));
}

export async function runShader(code, length) {
  const device = await (await findDawnAdapter(true)).requestDevice();
  const [MAP_READ, COPY_SRC, COPY_DST, STORAGE] = [1, 4, 8, 128];
  const [buffer, copy] = [STORAGE | COPY_SRC, MAP_READ | COPY_DST].map((usage) =>
    device.createBuffer({ size: 4 * length, usage }),
  );
  const module = device.createShaderModule({ code });
  const pipeline = await device.createComputePipelineAsync({ layout: 'auto', compute: { module } });
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(
    0,
    device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries: [{ binding: 0, resource: { buffer } }] }),
  );
  pass.dispatchWorkgroups(1);
  pass.end();
  encoder.copyBufferToBuffer(buffer, 0, copy, 0, 4 * length);
  device.queue.submit([encoder.finish()]);
  await copy.mapAsync(MAP_READ);
  const results = [...new Float32Array(copy.getMappedRange())];
  device.destroy();
  return results;
}
