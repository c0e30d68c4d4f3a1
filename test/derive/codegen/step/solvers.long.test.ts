// The programs of examples/solvers/, built and run by the commands at their tops.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LINES } from '../../../../apps/validation/benchmarks/cavity.ts';
import { momentforge, ROOT, scratch } from '../../../support/cli.ts';
import { lacks, PYTHON } from '../hosts.ts';

async function printedBy(file) {
  const text = readFileSync(join(ROOT, 'examples/solvers', file), 'utf8');
  const [, words, command] = /npx momentforge (.*)\n\W*(.*)/.exec(text);
  const cwd = scratch({ [file]: text });
  expect((await momentforge(words.split(' '), { cwd })).status).toBe(0);
  const instead = /without a GPU: (.*)\)/.exec(command)?.[1];
  const script = instead ? `${instead} && ./cavity` : command.replace('python3', PYTHON);
  return execFileSync('sh', ['-c', script], { cwd, encoding: 'utf8', env: { ...process.env, OMP_NUM_THREADS: '1' } });
}

for (const [file, tool] of [
  ['cavity.c', 'cc'],
  ['cavity.cu', 'g++'],
  ['cavity.f90', 'gfortran'],
  ['cavity.py', 'numpy'],
]) {
  test.skipIf(lacks(tool))(`${file} is within 1% of the lid's speed of Ghia's values`, async () => {
    const rows = (await printedBy(file)).trim().split('\n');
    const profile = rows.map((row) => row.trim().split(/ +/).map(Number));
    const [{ at, 100: published }] = LINES;
    const errors = at.map((y, i) => {
      const above = profile.findIndex(([place]) => place > y);
      const [[y0, u0], [y1, u1]] = profile.slice(above - 1, above + 1);
      return Math.abs(u0 + ((u1 - u0) * (y - y0)) / (y1 - y0) - published[i]);
    });
    expect(Math.max(...errors)).toBeLessThan(0.01);
  });
}

test.skipIf(lacks('cc'))('find-drag.c finds the drag', async () => {
  const [velocity, drag] = (await printedBy('find-drag.c'))
    .trim()
    .match(/\d+\.\d+/g)
    .slice(-2)
    .map(Number);
  expect(velocity).toBeLessThan(0.002);
  expect(drag).toBeLessThan(0.15);
});
