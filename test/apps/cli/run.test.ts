/** `momentforge run` as a user meets it: what it prints, its exit status, and signals. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { progressText } from '../../../apps/cli/progress.ts';
import { missing } from '../../support/backends.ts';
import { BIN, expectRefusal, momentforge, scratch } from '../../support/cli.ts';

const base = { scheme: 'd2q9', size: [8, 6], omega: 1.5, initial: { velocity: ['0.05*sin(2*pi*y/ny)', 0] }, steps: 10 };
const folderWith = (changes) => scratch({ 'case.json': JSON.stringify({ ...base, ...changes }) });
const runIn = (cwd, ...flags) => momentforge(['run', 'case.json', '--backend', 'ts', ...flags], { cwd });

function start(cwd) {
  const child = spawn(process.execPath, [BIN, 'run', 'case.json', '--backend', 'ts', '--json'], { cwd });
  onTestFinished(() => child.kill('SIGKILL'));
  return child;
}

/** Resolves once a stream has said something that matches. */
function heard(stream, pattern) {
  let text = '';
  return new Promise((resolve) => {
    stream.on('data', (data) => {
      text += data;
      if (pattern.test(text)) resolve(text);
    });
  });
}

test('--json gives the result alone on standard output, and files go beside the case', async () => {
  const folder = folderWith({ output: { csv: 'out/a.csv' } });
  const { status, stdout, stderr } = await momentforge(['run', join(folder, 'case.json'), '--json']);
  expect(stderr).toMatch(/Reynolds number 7.2 .*Mach number 0.0866, ω = 1.5 .*\nback end: (c|wasm), f64, 1 thread\n$/);
  const { steps, stopped, mlups } = JSON.parse(stdout);
  expect([status, steps, stopped, mlups > 0, readdirSync(join(folder, 'out'))]).toEqual([
    0,
    10,
    'finished',
    true,
    ['a.csv'],
  ]);
});

test('a scheme that is linearly unstable gets a warning, and the option that it names gets none', async () => {
  const folder = folderWith({ scheme: 'd3q15', size: [6, 6, 6], omega: 1.923, initial: {} });
  const { status, stderr } = await runIn(folder, '--attractor', 'factorized-printed');
  const [, option] = /warning: d3q15\S* is linearly unstable.*; (.*) is stable/.exec(stderr);
  expect(status).toBe(0);
  expect((await runIn(folder, ...option.split(' '))).stderr).not.toContain('warning');
});

test.skipIf(missing.c)("a scheme's name stays text in the C that is compiled for it", async () => {
  const name = '*/ #error "$(touch x)" ../../a -o b /*';
  const cwd = scratch({
    'odd.json': JSON.stringify({ name, velocities: [[0], [1], [-1]] }),
    'case.json': JSON.stringify({ scheme: 'odd.json', size: [4], omega: 1, steps: 1 }),
  });
  const { status, stderr } = await momentforge(['run', 'case.json', '--backend', 'c'], { cwd });
  expect([status, readdirSync(cwd)], stderr).toEqual([0, ['case.json', 'odd.json']]);
});

test('bad input names the file and the field', async () => {
  expectRefusal(await runIn(folderWith({ omega: 2.5 })), 'error: case.json: omega: must be less than 2, not 2.5');
});

test('a blow-up is foretold, and then ends with status 1, the step, the cell and advice', async () => {
  const folder = folderWith({
    omega: 1.99,
    initial: { velocity: ['0.9*sin(x)', '0.9*cos(y)'] },
    steps: 9999,
    output: { csv: 'a.csv' },
  });
  const { status, stdout, stderr } = await runIn(folder);
  expect(stderr).toMatch(
    /warning: the Mach number is high.*diverged at step \d+: .*cell \(\d, \d\).*Try a lower velocity/s,
  );
  expect({ status, stdout, files: readdirSync(folder) }).toEqual({ status: 1, stdout: '', files: ['case.json'] });
});

test('the progress line has the speed and the time left', () => {
  expect(progressText({ step: 250, mlups: 123.4, secondsLeft: 75 }, 1000)).toBe(
    'step 250 of 1000 (25%), 123 MLUPS, 1 min 15 s left',
  );
});

test('Ctrl-C, even twice, writes a checkpoint from which the run goes on', async () => {
  const folder = folderWith({ steps: 1e12, output: { checkpoint: 'c', csv: 'a.csv' } });
  const child = start(folder);
  const [result, closed] = [heard(child.stdout, /\n/), once(child, 'close')];
  await heard(child.stderr, /MLUPS, .* left/);
  child.kill('SIGINT');
  child.kill('SIGINT');
  expect((await closed)[0]).toBe(130);
  const { steps, stopped } = JSON.parse(await result);
  expect([stopped, readdirSync(folder)]).toEqual(['interrupted', ['c', 'case.json']]);
  const resumed = await runIn(folderWith({ steps: steps + 5 }), '--resume', join(folder, 'c'));
  expect(resumed.stderr).toContain(`from step ${steps} to`);
  expect(resumed.stdout).toContain(`finished at step ${steps + 5}`);
});

test('a kill while a checkpoint is being written leaves the previous one whole', async () => {
  const folder = folderWith({ size: [600, 600], steps: 1e9, output: { checkpoint: { file: 'c', every: 1 } } });
  const child = start(folder);
  const midWrite = () => readdirSync(folder).length === 3;
  const watcher = watch(folder, () => midWrite() && child.kill('SIGKILL'));
  await once(child, 'close');
  watcher.close();
  const { stderr } = await runIn(folderWith({ size: [600, 600], steps: 0 }), '--resume', join(folder, 'c'));
  expect(stderr).toMatch(/already at step [1-9]/);
});

test('a reader that leaves costs no result', async () => {
  const folder = folderWith({ steps: 2000, output: { csv: 'a.csv' } });
  const child = start(folder);
  child.stdout.destroy();
  child.stderr.destroy();
  expect([(await once(child, 'close'))[0], readdirSync(folder)]).toEqual([0, ['a.csv', 'case.json']]);
});

test('a hang-up leaves a checkpoint, and the drafts of a killed run are cleared', async () => {
  const folder = folderWith({ steps: 1e12, output: { checkpoint: 'c', vti: { file: 'f.vti', every: 1e11 } } });
  for (const name of ['c', 'f_00000300.vti', 'other']) writeFileSync(join(folder, `.${name}.0123abcd.tmp`), '');
  const child = start(folder);
  await heard(child.stderr, /MLUPS, .* left/);
  child.kill('SIGHUP');
  expect((await once(child, 'close'))[0]).toBe(129);
  expect(readdirSync(folder)).toEqual(['.other.0123abcd.tmp', 'c', 'case.json', 'f.pvd', 'f_00000000.vti']);
});

test.each([
  ['1e-5*cos(2*pi*t/100)', 'finished', 2000],
  ['1e-5*step(t - 300)', 'steady', 500],
])('under the force %s, a run is not steady while the force has yet to change', async (force, stopped, least) => {
  const boundaries = { 'y-': 'wall', 'y+': 'wall' };
  const folder = folderWith({ boundaries, initial: {}, omega: 1, force: [force, 0], steady: 1e-8, steps: 2000 });
  const result = JSON.parse((await runIn(folder, '--json')).stdout);
  expect(result).toMatchObject({ stopped, reynolds: null });
  expect(result.steps).toBeGreaterThanOrEqual(least);
});
