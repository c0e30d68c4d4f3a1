// For each target, a program that runs a job on a generated step.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findDawnAdapter } from '../../../../runtime/backends/webgpu/dawn.ts';
import { PYTHON, run, STRICT } from '../hosts.ts';

/** The arguments of a call, in the order that the manual gives. `spell` says how a host writes what is no array. */
function argumentsOf(call, { parameters }, spell = {}) {
  const before = ['f', 'next', 'weight', 'back'].map((role) => call[role]);
  const after = ['inputs', 'fields', 'gradients', 'spare', 'state'].map((role) => call[role]);
  const odd = call.odd === undefined ? undefined : (spell.odd?.(call.odd) ?? call.odd);
  const common = [odd, 'cells', spell.size ?? 'size', 'force', 'omega', parameters && 'parameters'];
  return [...before, ...common, ...after].filter((value) => value !== undefined).flat();
}

const named = ({ name, state }) => (name.startsWith('step') && state ? `${name}_with` : name);

/** On a GPU each sweep is launched by itself. */
function launchesOf({ calls }) {
  return calls.flatMap((call) => {
    const { f, odd, inputs, fields, back, gradients, spare } = call;
    if (!fields) return call;
    const last = spare ? [{ name: 'store_fields_adjoint', f, inputs, back, gradients, spare }] : [];
    return [{ name: 'store_fields', f, odd, inputs, fields }, call, ...last];
  });
}

const settingsOf = ({ force, parameters }) => ({ force, ...(parameters && { parameters }) });

/** The program reads every array and the cells as text, and prints every array. */
function through(cwd, job, ...command) {
  const all = Object.entries({ ...job.arrays, ...settingsOf(job) });
  const input = [...all.flatMap(([, values]) => values), ...job.cells].join('\n');
  const printed = execFileSync(command[0], command.slice(1), { cwd, input, encoding: 'utf8', maxBuffer: 2 ** 28 });
  const numbers = printed.trim().split(/\s+/).map(Number);
  return Object.fromEntries(all.map(([name, { length }]) => [name, numbers.splice(0, length)]));
}

function mainInC(job, real, statements) {
  const all = Object.entries({ ...job.arrays, ...settingsOf(job) });
  const typeOf = (name) => (job.options.storage && name.length === 1 ? 'unsigned short' : real);
  const read = (name, length, type) =>
    `${type} *${name} = (${type} *)malloc(${length} * sizeof *${name});
    for (int i = 0; i < ${length}; i++) { double value; if (scanf("%lf", &value) != 1) exit(1); ${name}[i] = (${type})value; }`;
  return `int main(void) {
    const ${real} omega = (${real})${job.omega};
    ${all.map(([name, { length }]) => read(name, length, typeOf(name))).join('\n')}
    ${read('cells', job.cells.length, 'unsigned char')}
    ${statements}
    ${all.map(([name, { length }]) => `for (int i = 0; i < ${length}; i++) { printf("%.17g ", (double)${name}[i]); }`).join('\n')}
  }`;
}

const HEADERS = '#include <stdio.h>\n#include <stdlib.h>\n';
const flagsFor = (real) => (real === 'double' ? ['-DMOMENTFORGE_F64'] : []);

export function c(cwd, file, job, real, compiler = ['cc', '-std=c11', '-fopenmp', '-march=native']) {
  const calls = job.calls.map((call) => `${job.prefix}_${named(call)}(${argumentsOf(call, job)});`);
  const main = mainInC(job, real, `const int size[] = {${job.size}};\n${calls.join('\n')}`);
  writeFileSync(join(cwd, 'main.c'), `${HEADERS}#include "${file}"\n${main}`);
  run(cwd, ...compiler, ...STRICT, ...flagsFor(real), 'main.c', '-o', 'main', '-lm');
  return through(cwd, job, 'env', 'ASAN_OPTIONS=detect_leaks=0', './main');
}

export function cuda(cwd, file, job, real) {
  const calls = launchesOf(job).map(
    (call) => `MOMENTFORGE_LAUNCH(${job.prefix}_${named(call)}, 0, 0, 0)(${argumentsOf(call, job, job)});`,
  );
  writeFileSync(join(cwd, 'main.cpp'), `${HEADERS}#include "${file}"\n${mainInC(job, real, calls.join('\n'))}`);
  run(cwd, 'g++', '-std=c++11', ...STRICT, 'main.cpp', '-o', 'main');
  return through(cwd, job, './main');
}

/** The buffers use the arrays themselves, and the range is wider than the box. */
export function opencl(cwd, file, job, real) {
  const lengths = Object.entries({ ...job.arrays, ...settingsOf(job), cells: job.cells });
  const bytes = ([name, { length }]) => `${length} * sizeof *${name}`;
  const launch = (call) => {
    const set = argumentsOf(call, job, job).map((value, index) => {
      const place = typeof value === 'number' ? `(int){${value}}` : value === 'omega' ? value : `${value}_buffer`;
      return `if (clSetKernelArg(kernel, ${index}, sizeof(${place}), &${place})) exit(2);`;
    });
    return `kernel = clCreateKernel(program, "${job.prefix}_${named(call)}", 0); ${set.join('\n')}
      if (clEnqueueNDRangeKernel(queue, kernel, ${job.size.length}, 0, range, (size_t[]){1, 1, 1}, 0, 0, 0)) exit(3);`;
  };
  const statements = `const char *source = ${JSON.stringify(readFileSync(join(cwd, file), 'utf8'))};
    static char log[9999];
    const size_t range[] = {${job.size.map((side) => side + 1)}};
    cl_platform_id platform; cl_device_id device; cl_kernel kernel;
    if (clGetPlatformIDs(1, &platform, 0) || clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, 1, &device, 0)) exit(1);
    cl_context context = clCreateContext(0, 1, &device, 0, 0, 0);
    cl_command_queue queue = clCreateCommandQueue(context, device, 0, 0);
    cl_program program = clCreateProgramWithSource(context, 1, &source, 0, 0);
    if (clBuildProgram(program, 1, &device, "-cl-std=CL1.2 -cl-opt-disable -Werror ${flagsFor(real)}", 0, 0)) {
      clGetProgramBuildInfo(program, device, CL_PROGRAM_BUILD_LOG, sizeof log, log, 0);
      fputs(log, stderr), exit(1);
    }
    ${lengths.map((own) => `cl_mem ${own[0]}_buffer = clCreateBuffer(context, CL_MEM_USE_HOST_PTR, ${bytes(own)}, ${own[0]}, 0);`).join('\n')}
    ${launchesOf(job).map(launch).join('\n')}
    ${lengths.map((own) => `clEnqueueMapBuffer(queue, ${own[0]}_buffer, CL_TRUE, CL_MAP_READ, 0, ${bytes(own)}, 0, 0, 0, 0);`).join('\n')}`;
  const head = `#define CL_TARGET_OPENCL_VERSION 120\n#include <CL/cl.h>\n${HEADERS}`;
  writeFileSync(join(cwd, 'host.c'), head + mainInC(job, real, statements));
  run(cwd, 'cc', 'host.c', '-lOpenCL', '-o', 'host');
  return through(cwd, job, 'env', `POCL_CACHE_DIR=${cwd}`, './host');
}

export function fortran(cwd, file, job) {
  const all = Object.entries({ ...job.arrays, ...settingsOf(job) });
  const spell = { odd: (odd) => (odd ? '.true.' : '.false.'), size: `[${job.size}]` };
  const main = `program main
    use, intrinsic :: iso_fortran_env, only: int8
    use ${job.prefix}_kernel, only: wp, ${[...new Set(job.calls.map(({ name }) => name))]}
    implicit none
    real(wp), parameter :: omega = ${job.omega}_wp
    ${all.map(([name, { length }]) => `real(wp), save :: ${name}(${length})`).join('\n')}
    integer(int8) :: cells(${job.size})
    ${[...all, ['cells']].map(([name]) => `read *, ${name}`).join('\n')}
    ${job.calls.map((call) => `call ${call.name}(${argumentsOf(call, job, spell).join(', &\n')})`).join('\n')}
    ${all.map(([name]) => `print *, ${name}`).join('\n')}
    end program\n`;
  writeFileSync(join(cwd, 'main.f90'), main);
  const flags = ['-std=f2008', ...STRICT, '-Wno-unused-dummy-argument', '-fopenmp'];
  run(cwd, 'gfortran', ...flags, file, 'main.f90', '-o', 'main');
  return through(cwd, job, './main');
}

export async function ts(cwd, file, job) {
  const module = await import(join(cwd, file));
  const values = { ...job, ...structuredClone(job.arrays) };
  for (const call of job.calls) {
    const name = call.name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
    module[name](...argumentsOf(call, job).map((value) => values[value] ?? value));
  }
  return { ...values, module };
}

/** `library` is numpy or torch. */
export function python(cwd, file, job, library, type = 'float64') {
  const script = `import json, runpy, sys
import ${library} as xp
module, job = runpy.run_path("${file}"), json.load(sys.stdin)
shape = job["size"][::-1]
arrays = {name: list(xp.asarray(values, dtype=xp.${type}).reshape(-1, *shape)) for name, values in job["arrays"].items()}
cells = xp.asarray(job["cells"], dtype=xp.uint8).reshape(shape)
for call in job["calls"]:
    name = call["name"]
    first = ["state"] if name == "start" else ["f", "weight"] if "back" in call else ["f"]
    named = {role: arrays[call[role]] for role in ["inputs"] + ["state"] * name.startswith("step") if role in call}
    given = module[name](*[arrays[call[role]] for role in first], cells, job["force"], job["omega"], **named)
    if "back" in call:
        arrays[call["back"]], arrays[call["gradients"]] = given
    else:
        arrays[call[{"start": "f", "step": "next", "read_state": "state"}[name]]] = given
assert all(slot.dtype == xp.${type} for slots in arrays.values() for slot in slots)
json.dump({name: xp.stack(slots).reshape(-1).tolist() for name, slots in arrays.items()}, sys.stdout)`;
  const input = JSON.stringify({ ...job, scheme: undefined });
  return JSON.parse(
    execFileSync(PYTHON, ['-W', 'error::RuntimeWarning', '-c', script], { cwd, input, maxBuffer: 2 ** 28 }),
  );
}

const BINDINGS = [
  'settings',
  'cells',
  'f',
  'next',
  'weight',
  'back',
  'inputs',
  'fields',
  'gradients',
  'spare',
  'state',
];

export async function wgsl(cwd, file, job) {
  const adapter = await findDawnAdapter(true);
  const { maxStorageBuffersPerShaderStage } = adapter.limits;
  const device = await adapter.requestDevice({ requiredLimits: { maxStorageBuffersPerShaderStage } });
  device.pushErrorScope('validation');
  const [MAP_READ, COPY_SRC, COPY_DST, UNIFORM, STORAGE] = [1, 4, 8, 64, 128];
  const bufferOf = (values, usage = STORAGE) => {
    const buffer = device.createBuffer({ size: values.byteLength, usage: usage | COPY_SRC | COPY_DST });
    device.queue.writeBuffer(buffer, 0, values);
    return buffer;
  };
  const padded = (values, length, fill = 0) => Array.from({ length }, (_, i) => values[i] ?? fill);
  const buffers = Object.fromEntries(
    Object.entries(job.arrays).map(([name, own]) => [name, bufferOf(Float32Array.from(own))]),
  );
  const cells = bufferOf(Uint8Array.from(padded(job.cells, 4 * Math.ceil(job.cells.length / 4))));
  const code = readFileSync(join(cwd, file), 'utf8');
  const [module, pipelines] = [device.createShaderModule({ code }), {}];
  const [nx, ny, nz] = padded(job.size, 3, 1);
  const encoder = device.createCommandEncoder();
  for (const call of launchesOf(job)) {
    const entryPoint = `${job.prefix}_${call.name}`;
    pipelines[entryPoint] ??= device.createComputePipeline({ layout: 'auto', compute: { module, entryPoint } });
    const settings = Float32Array.from([
      0,
      0,
      0,
      0,
      ...padded(job.force, 3),
      job.omega,
      ...padded(job.parameters ?? [], 8),
    ]);
    new Uint32Array(settings.buffer).set([nx, ny, nz, call.odd ?? 0]);
    const own = { settings: bufferOf(settings, UNIFORM), cells };
    const used = `settings, ${new RegExp(`buffers (.*)\\.\\n@compute.*\\nfn ${entryPoint}\\(`).exec(code)[1]}`.split(
      ', ',
    );
    const entries = used.map((role) => ({
      binding: BINDINGS.indexOf(role),
      resource: { buffer: own[role] ?? buffers[call[role]] },
    }));
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipelines[entryPoint]);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipelines[entryPoint].getBindGroupLayout(0), entries }));
    pass.dispatchWorkgroups(Math.ceil(nx / 64), ny, nz);
    pass.end();
  }
  const copies = Object.entries(buffers).map(([name, buffer]) => {
    const copy = device.createBuffer({ size: buffer.size, usage: MAP_READ | COPY_DST });
    encoder.copyBufferToBuffer(buffer, 0, copy, 0, buffer.size);
    return [name, copy];
  });
  device.queue.submit([encoder.finish()]);
  const error = await device.popErrorScope();
  if (error) throw new Error(error.message);
  await Promise.all(copies.map(([, copy]) => copy.mapAsync(MAP_READ)));
  const arrays = Object.fromEntries(copies.map(([name, copy]) => [name, [...new Float32Array(copy.getMappedRange())]]));
  device.destroy();
  return arrays;
}
