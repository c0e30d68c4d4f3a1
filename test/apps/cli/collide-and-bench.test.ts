/** `collide` and `bench`, as users run them. */
import { describe, expect, test } from 'vitest';
import { largestDifference, TARGETS } from '../../support/backends.ts';
import { expectRefusal, momentforge } from '../../support/cli.ts';

const GOOD = '{"f": [0.6, 0.25, 0.15], "force": [0.002], "omega": 1.5}';
const collide = (input, args = ['--backend', 'ts']) => momentforge(['collide', 'd1q3', ...args], { input });

/** D1Q3 by hand, at a density of 1: the momentum gains the force, and the second central moment relaxes to 1/3. */
function expected([, right, left], force, omega) {
  const u = right - left + force / 2;
  const momentum = right - left + force;
  const central = right + left - 2 * u * (right - left) + u * u;
  const second = central + omega * (1 / 3 - central) + 2 * u * momentum - u * u;
  return [1 - second, (second + momentum) / 2, (second - momentum) / 2, 1, u];
}

describe('collide', () => {
  test.for(TARGETS.filter(({ name }) => ['wasm f32', 'c f64'].includes(name)))(
    'gives a line for each line on $name',
    async ({ options, tolerance, skip }, context) => {
      context.skip(skip);
      const input = `${GOOD}\n\n{"f": [0.5, 0.2, 0.3], "omega": [null, "ignored", 0.8]}\n`;
      const { status, stdout, stderr } = await collide(input, [
        '--backend',
        options.backend,
        '--precision',
        options.precision,
      ]);
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      const results = stdout.trimEnd().split('\n').map(JSON.parse);
      const wanted = [expected([0.6, 0.25, 0.15], 0.002, 1.5), expected([0.5, 0.2, 0.3], 0, 0.8)];
      const numbers = results.flatMap(({ f, rho, u }) => [...f, rho, ...u]);
      expect(largestDifference(numbers, wanted.flat())).toBeLessThan(tolerance);
    },
  );

  test('reads UTF-16 with CRLF, and warns of no input', async () => {
    expect(await collide(Buffer.from(`\ufeff${GOOD}\r\n`, 'utf16le'))).toEqual(await collide(GOOD));
    expect(await collide('')).toEqual({ status: 0, stdout: '', stderr: 'warning: standard input holds no cells\n' });
  });

  test.each([
    ['{"f": [0.6, 0.25', /line 2: this is not JSON/],
    ['{"f": [0.6, 0.4], "omega": 1}', /line 2: f: d1q3 has 3 populations, not 2/],
    ['{"f": [-0.1, 0.05, 0.05], "omega": 1}', /line 2: f: whole populations must add up to a positive density/],
    ['{"f": [0.6, 0.2, 0.2], "omega": 2}', /line 2: omega: a rate must lie between 0 and 2/],
    ['{"f": [0.6, 0.2, 0.2], "omega": 1, "force": [0, 0]}', /line 2: force: needs one finite number/],
    ['{"f": [0.6, 0.2, 0.2], "omega": 1, "froce": [0]}', /line 2: .*froce/],
  ])('refuses %s, and prints nothing of the line before', async (line, message) => {
    expectRefusal(await collide(`${GOOD}\n${line}`), message);
  });

  test('fails on a cell that f32 cannot hold', async () => {
    const { status, stdout, stderr } = await collide('{"f": [1e300, 0, 0], "omega": 1}', ['--precision', 'f32']);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(/line 1: the collision overflows f32/);
  });
});

describe('bench', () => {
  test('reports the kernel, the sweep and their ratio', async () => {
    const { status, stdout } = await momentforge('bench --scheme d2q9 --size 24 --walls --threads 1 --json'.split(' '));
    expect(status).toBe(0);
    const { sweep, ...result } = JSON.parse(stdout);
    expect(result).toMatchObject({ scheme: 'd2q9', precision: 'f64', size: 24, walls: true, threads: 1, depth: 1 });
    for (const { slowest, mlups, fastest } of [result, sweep]) {
      expect(0 < slowest && slowest <= mlups && mlups <= fastest).toBe(true);
    }
    expect(result.fraction).toBeCloseTo(result.mlups / sweep.mlups);
    expect(sweep.gigabytesPerSecond).toBeCloseTo((sweep.mlups * 2 * 9 * 8) / 1000);
  });

  test.each([
    ['--size 0', /--size.*whole number/],
    ['--size 10000000', /need 7.2 PB of memory/],
  ])('refuses %s', async (args, message) => {
    expectRefusal(await momentforge(`bench --scheme d2q9 ${args}`.split(' ')), message);
  });
});
