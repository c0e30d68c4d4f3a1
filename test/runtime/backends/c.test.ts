/** The compiler, its cache, and the C at vector widths other than this machine's. */
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { builtinScheme } from '../../../derive/frontend/builtin.ts';
import { withCached } from '../../../runtime/backends/c/cache.ts';
import { findCompiler, loadC } from '../../../runtime/backends/c/compiler.ts';
import { createSimulation } from '../../../runtime/index.ts';
import { kernelOf, largestDifference, missing, using } from '../../support/backends.ts';
import { scratch } from '../../support/cli.ts';
import { plainStepper } from '../../support/stepper.ts';
import { FLOWS } from '../flows.ts';

let root = '';

beforeEach(() => {
  vi.stubEnv('XDG_CACHE_HOME', scratch());
  root = join(process.env.XDG_CACHE_HOME, 'momentforge');
});
afterEach(() => vi.unstubAllEnvs());

describe.skipIf(process.platform === 'win32')('the cache', () => {
  const use = (path) => ({ path, content: readFileSync(path, 'utf8') });
  const fetch = (key, content) => withCached(key, async (path) => writeFileSync(path, content), use);

  test('builds once for each key, where only the user can look', async () => {
    const first = await fetch('a', 'first');
    expect(await fetch('a', 'second')).toEqual(first);
    expect((await fetch('b', 'third')).content).toBe('third');
    for (const folder of [root, dirname(first.path)]) expect(statSync(folder).mode & 0o077).toBe(0);
  });

  test('builds a damaged library again', async () => {
    writeFileSync((await fetch('a', 'whole')).path, 'who');
    expect((await fetch('a', 'whole')).content).toBe('whole');
  });

  test.each(['root', 'entry'])('is not used if others can write to its %s', async (which) => {
    const { path } = await fetch('a', 'planted');
    chmodSync(which === 'root' ? root : dirname(path), 0o777);
    const own = await fetch('a', 'own');
    expect(own.content).toBe('own');
    expect(existsSync(dirname(own.path))).toBe(false);
  });

  test('is done without if it cannot be made', async () => {
    writeFileSync(root, '');
    expect((await fetch('a', 'own')).content).toBe('own');
  });

  test.each(['No space left on device', 'failed to map segment from shared object'])(
    'is left for another folder on "%s"',
    async (fault) => {
      const fussy = (path) => {
        if (path.startsWith(root)) throw new Error(fault);
        return use(path);
      };
      expect((await withCached('a', async (path) => writeFileSync(path, 'own'), fussy)).content).toBe('own');
    },
  );

  test('never hands out what another build has half written', async () => {
    const slowly = async (path) => {
      writeFileSync(path, 'who');
      await setTimeout(20);
      writeFileSync(path, 'whole');
    };
    const results = await Promise.all(
      [0, 5, 10, 30].map((ms) => setTimeout(ms).then(() => withCached('a', slowly, use))),
    );
    expect(results.map(({ content }) => content)).toEqual(Array(4).fill('whole'));
    expect(readdirSync(dirname(results[0].path))).toHaveLength(1);
  });

  test('keeps nothing of a build that fails', async () => {
    await expect(withCached('a', () => Promise.reject(new Error('failed')), use)).rejects.toThrow('failed');
    expect(readdirSync(join(root, readdirSync(root)[0]))).toEqual([]);
  });
});

describe.skipIf(missing.c)('the compiler', () => {
  const compiler = () => findCompiler('CC', ['cc', 'gcc', 'clang'], '');

  test('tells libraries apart by source and by flags', async () => {
    const answer = async (flag, value) =>
      (await loadC(compiler(), [flag], `int answer(void) { return ${value}; }`)).func('int answer()')();
    expect([await answer('-DN=1', 'N'), await answer('-DN=2', 'N'), await answer('-DN=2', '-N')]).toEqual([1, 2, -2]);
  });

  test('is quoted when it fails', async () => {
    await expect(loadC(compiler(), [], '#error out of order')).rejects.toThrow(/failed: .*out of order/);
  });

  test('without OpenMP gives c one thread, and leaves auto to wasm', async () => {
    const folder = join(scratch(), 'a folder');
    mkdirSync(folder);
    const script = `#!/bin/sh\ncase "$*" in *-fopenmp*) echo 'error: no OpenMP' >&2; exit 1;; esac\nexec ${compiler().join(' ')} "$@"`;
    writeFileSync(join(folder, 'cc'), script, { mode: 0o700 });
    vi.stubEnv('CC', join(folder, 'cc'));
    const open = (options) =>
      using(createSimulation(kernelOf('d1q3'), { size: [2 ** 15], omega: 1 }, options), (simulation) => simulation);
    expect(await open({ backend: 'c' })).toMatchObject({ backend: 'c', threads: 1 });
    const onPassOver = vi.fn();
    expect(await open({ onPassOver })).toMatchObject({ backend: 'wasm' });
    expect(onPassOver).toHaveBeenLastCalledWith('c', expect.stringContaining('no OpenMP'));
    await expect(open({ backend: 'c', threads: 2 })).rejects.toThrow('no OpenMP');
  });

  test.skipIf(process.arch !== 'x64').each([
    ['AVX2', '-mno-avx512f'],
    ['vectors of 16 bytes', '-mno-avx'],
  ])('follows the plain stepper with %s', async (_, flag) => {
    vi.stubEnv('CC', [...compiler(), flag].join(' '));
    const [name, flow] = FLOWS['a tall plane with a disc and an array of forces'];
    const stepper = plainStepper(builtinScheme(name), flow);
    stepper.advance(5);
    await using(createSimulation(kernelOf(name), flow, { backend: 'c' }), async (simulation) => {
      await simulation.advance(5);
      expect(largestDifference(await simulation.populations(), stepper.state().populations)).toBeLessThan(1e-13);
    });
  });
});
