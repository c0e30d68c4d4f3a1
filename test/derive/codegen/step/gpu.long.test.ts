// The CUDA step as a GPU's compiler sees it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { emit } from '../../../../derive/codegen/files.ts';
import { PATTERNS, STREAMS } from '../../../../derive/codegen/step/patterns.ts';
import { ROOT, scratch } from '../../../support/cli.ts';
import { schemeOf } from '../../support.ts';
import { lacks, run } from '../hosts.ts';

const GFX90A = ['-x', 'hip', '--offload-arch=gfx90a', '-nogpulib', '-nogpuinc', '-O3'];
const PTX = ['-x', 'cuda', '--cuda-gpu-arch=sm_70', '-nocudainc', '-nocudalib', '-O1'];

async function assemblyOf(flags, options) {
  const [[file, text]] = await emit(schemeOf('d3q27'), 'cuda', { ...options, only: 'step' });
  const stored = options.storage ? 'unsigned short' : 'float';
  const first = PATTERNS[options.stream].inPlace ? `${stored} *, int` : `const ${stored} *, ${stored} *`;
  const rest = 'const unsigned char *, int, int, int, const float *, float';
  const cwd = scratch({
    [file]: text,
    'step.cu': `#include "${file}"\ntemplate MOMENTFORGE_ENTRY void d3q27_step<float>(${first}, ${rest});`,
  });
  return run(cwd, 'clang++', ...flags, '--cuda-device-only', '-S', 'step.cu', '-o', '-');
}

const CASES = [...STREAMS.map((stream) => ({ stream })), { stream: 'esoteric', storage: 'f16' }];

test.skipIf(lacks('clang++')).for(CASES)(
  'for gfx90a, %j takes at most 64 vector registers and spills none',
  async (options) => {
    const text = await assemblyOf(GFX90A, options);
    const count = (name) => Number(new RegExp(`${name}: +(\\d+)`).exec(text)[1]);
    expect(count('NumVgprs')).toBeLessThanOrEqual(64);
    expect(['ScratchSize', 'sgpr_spill_count', 'vgpr_spill_count'].map(count)).toEqual([0, 0, 0]);
    expect(text.match(/global_load_(dword|ushort|short)/g).length).toBe(27);
  },
);

test.skipIf(lacks('clang++')).for(CASES)('%j compiles to PTX', async (options) => {
  const text = await assemblyOf(PTX, options);
  expect(text).toMatch(/\.entry \w*d3q27_step/);
  expect(text.includes('cvt.rn.f16.f32')).toBe(options.storage === 'f16');
});

test.skipIf(lacks('clang++'))('the launches of the example compile for a device', async () => {
  const files = await emit(schemeOf('d2q9'), 'cuda', { stream: 'esoteric', departures: true });
  // What the headers of a toolkit would declare.
  const toolkit = `#define __CUDACC__ 1\n#include <cstddef>
    struct dim3 { dim3(unsigned, unsigned = 1, unsigned = 1); };
    enum { cudaSuccess };
    int cudaDeviceSynchronize(), cudaMallocManaged(void *, size_t), cudaConfigureCall(dim3, dim3, size_t = 0, void * = 0);
    extern "C" int __cudaPushCallConfiguration(dim3, dim3, size_t = 0, void * = 0);\n`;
  const example = readFileSync(join(ROOT, 'examples/solvers/cavity.cu'), 'utf8');
  const cwd = scratch({ ...Object.fromEntries(files), 'cavity.cu': toolkit + example });
  expect(
    run(cwd, 'clang++', ...PTX, '--cuda-device-only', '-S', 'cavity.cu', '-o', '-').match(/\.entry /g).length,
  ).toBe(3);
});
