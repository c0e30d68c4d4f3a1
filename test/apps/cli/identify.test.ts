import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../../../apps/cli/commands/identify/command.ts';
import { readScheme } from '../../../derive/frontend/read.ts';
import { expectRefusal, momentforge, scratch } from '../../support/cli.ts';

/** A BGK on D1Q3 with the velocities -1, 0 and 1, which is not the built-in order. */
const bgk = (rest) => `{
  rho = $1 + $2 + $3; u = ($3 - $1)/rho; p = rho*(1/3 + u*u)
  printf "%.17g %.17g %.17g\\n", $1 + 1.5*((p - rho*u)/2 - $1), $2 + 1.5*(${rest} - $2), $3 + 1.5*((p + rho*u)/2 - $3)
}`;
const FILES = { 'right.awk': bgk('rho - p'), 'wrong.awk': bgk('1 - p'), 'line.yaml': 'velocities: [-1, 0, 1]' };

test('a command is identified, in its own order, and --out writes its scheme', async () => {
  const cwd = scratch(FILES);
  const { status, stdout } = await momentforge(
    ['identify', 'd1q3', '--command', 'awk -f right.awk', '--json', '--out', 'a.yaml'],
    { cwd },
  );
  const result = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(result).toMatchObject({ verdict: 'match', omega: 1.5, findings: [], scheme: { forcing: 'none' } });
  expect(result).toMatchObject({ order: 'other', warnings: [] });
  expect(readScheme(join(cwd, 'a.yaml')).velocities.map(([speed]) => Math.abs(speed))).toEqual([1, 0, 1]);
});

test('--ask and --answers do the same by hand, and a mismatch exits with 1', async () => {
  const cwd = scratch(FILES);
  expect((await momentforge(['identify', 'line.yaml', '--ask', 'cells.txt'], { cwd })).status).toBe(0);
  const cells = readFileSync(join(cwd, 'cells.txt'), 'utf8');
  writeFileSync(join(cwd, 'replies.txt'), await runCommand(`awk -f "${cwd}/wrong.awk"`, cells, 60));
  const { status, stdout, stderr } = await momentforge(['identify', 'line.yaml', '--answers', 'replies.txt'], { cwd });
  expect([status, stderr]).toEqual([1, 'error: mismatch, first in the moment 1\n']);
  expect(stdout).toMatch(/off by +-\(3\/2\)\*rho \+ 3\/2\n +note +Mass is not conserved/);
});

test('where no order is found, nothing is claimed and no file is written', async () => {
  const cwd = scratch({ 'mixed.awk': 'BEGIN { OFMT = "%.17g" } { print $3, $8, $1, $6, $9, $2, $4, $5, $7 }' });
  const words = ['identify', 'd2q9', '--command', 'awk -f mixed.awk', '--out', 'a.yaml'];
  const { status, stdout, stderr } = await momentforge(words, { cwd });
  expect([status, stderr]).toEqual([0, 'a.yaml: not written, as no scheme was found\n']);
  expect(stdout).toMatch(/^Cannot tell.*\n {2}No order of the velocities was found.*\n\nverdict: unknown\n$/);
  expect(existsSync(join(cwd, 'a.yaml'))).toBe(false);
});

test.for([
  ['sleep 60 | cat', 0.2, /timed out after 0.2 s, with 0 of 1 lines written/],
  ['echo broken >&2; exit 3', 60, /failed with exit status 3\n {2}\| broken/],
  ['kill -SEGV $$', 60, /crashed with SIGSEGV/],
  ['./nothing-here', 60, /exit status 127\n.*nothing-here/],
  ['yes 1 2 3', 60, /writes without end/],
])('the command "%s" gets a message', async ([command, seconds, message]) => {
  await expect(runCommand(command, '1 2 3\n', seconds)).rejects.toThrow(message);
});

test.for([
  [[], /give one of --command CMD, --ask FILE and --answers FILE/],
  [['--command', 'cat', '--timeout', 'long'], /--timeout: expected a positive number/],
  [['--command', 'cut -d" " -f1,2'], /the output of the command: line 1 has 2 numbers, and the scheme has 3/],
])('identify refuses %j', async ([words, message]) =>
  expectRefusal(await momentforge(['identify', 'd1q3', ...words]), message),
);
