/** Which back end runs, and what a user is told when one cannot. */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { UnavailableError } from '../../../runtime/backends/backend.ts';
import { tsBackend } from '../../../runtime/backends/cpu/ts.ts';
import { wasmBackend } from '../../../runtime/backends/wasm/backend.ts';
import { webgpuBackend } from '../../../runtime/backends/webgpu/backend.ts';
import { findDawnAdapter } from '../../../runtime/backends/webgpu/dawn.ts';
import { createOn } from '../../../runtime/simulation/create.ts';
import { kernelOf, missing, using } from '../../support/backends.ts';
import { expectRefusal, scratch, spawned } from '../../support/cli.ts';

const ORDER = ['webgpu', 'c', 'wasm', 'ts'];
const absent = () => Promise.reject(new UnavailableError('it is absent'));

function create(backends, options, { size = [4, 5], bytes = 2 ** 30 } = {}) {
  const platform = { backends, machine: () => ({ cores: 1, bytes }) };
  return createOn(platform, kernelOf('d2q9'), { size, omega: 1 }, options);
}

const only = (names) => Object.fromEntries(ORDER.map((name) => [name, names.includes(name) ? tsBackend : absent]));
const chosen = (...args) => using(create(...args), ({ backend }) => backend);

describe('auto', () => {
  test.each(ORDER)('takes %s if nothing faster works', async (name) => {
    expect(await chosen(only(ORDER.slice(ORDER.indexOf(name))), {})).toBe(name);
  });

  test('asks for a hardware GPU, and only in f32', async () => {
    const findAdapter = vi.fn(absent);
    const backends = { ...only(ORDER), webgpu: webgpuBackend(findAdapter) };
    expect(await chosen(backends, { precision: 'f64' })).toBe('c');
    expect(findAdapter).not.toHaveBeenCalled();
    expect(await chosen(backends, { precision: 'f32' })).toBe('c');
    expect(findAdapter).toHaveBeenCalledExactlyOnceWith(false);
  });

  test('does not hide a failure behind the next back end', async () => {
    const broken = () => Promise.reject(new Error('broken'));
    await expect(create({ ...only(['ts']), c: broken }, {})).rejects.toThrow('broken');
  });
});

test.each(ORDER)('%s, asked for by name, never falls back', async (backend) => {
  const others = only(ORDER.filter((name) => name !== backend));
  await expect(create(others, { backend })).rejects.toThrow(`cannot use the ${backend} back end: it is absent`);
});

describe('a grid that cannot fit', () => {
  test('is refused before any back end is tried', async () => {
    const ts = vi.fn(tsBackend);
    await expect(create({ ts }, {}, { size: [4000, 4000] })).rejects.toThrow(
      'size: 4000 × 4000 cells need 1.15 GB of memory in f64, and 1.07 GB is available',
    );
    expect(ts).not.toHaveBeenCalled();
  });

  test('counts the padding of its rows', async () => {
    await expect(create({ ts: tsBackend }, {}, { size: [32, 1000], bytes: 2.5e6 })).rejects.toThrow(/need 3.01 MB/);
  });

  test('in the 4 GiB of WebAssembly is sent to c', async () => {
    await expect(
      create({ wasm: wasmBackend() }, { backend: 'wasm' }, { size: [9000, 9000], bytes: 2 ** 40 }),
    ).rejects.toThrow(/needs 7.\d+ GB of memory, and WebAssembly addresses 4.29 GB; use c/);
  });
});

describe('the command', () => {
  const collide = (args, env) =>
    spawned(['collide', 'd1q3', ...args], {
      input: '{"f": [0.6, 0.25, 0.15], "omega": 1.5}',
      env: { ...process.env, CC: '', ...env },
    });

  test('without a compiler takes wasm, and refuses c', () => {
    const env = { PATH: scratch() };
    expect(collide([], env)).toMatchObject({ status: 0, stderr: 'back end: wasm, f64, 1 thread\n' });
    expectRefusal(collide(['--backend', 'c'], env), /no C compiler was found; install gcc or clang, or set CC/);
    expectRefusal(collide(['--backend', 'c'], { CC: 'no-such-cc' }), /CC is "no-such-cc", and there is no such/);
  });

  test('without Dawn says how to install it', () => {
    const folder = scratch({
      'hooks.mjs': "export const resolve = (name, from, next) => next(name === 'webgpu' ? 'not-installed' : name);",
      'hide.mjs': "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);",
    });
    const env = { NODE_OPTIONS: `--import=${pathToFileURL(join(folder, 'hide.mjs'))}` };
    expectRefusal(collide(['--backend', 'webgpu'], env), /npm install webgpu/);
  });

  test.skipIf(missing.webgpu || process.platform !== 'linux')('without an adapter names the drivers', () => {
    const none = join(scratch(), 'none.json');
    const env = { VK_ICD_FILENAMES: none, VK_DRIVER_FILES: none, __EGL_VENDOR_LIBRARY_FILENAMES: none };
    expectRefusal(collide(['--backend', 'webgpu'], env), /^[^\n]*no adapter was found; install[^\n]*\n$/);
  });

  test.skipIf(missing.webgpu || missing.c)('never takes a software adapter by itself', async () => {
    const hardware = await findDawnAdapter(false).catch(() => undefined);
    expect(collide(['--precision', 'f32']).stderr).toMatch(hardware ? 'back end: webgpu' : 'back end: c');
  });
});
