// Runs the command, and gives tests a folder of their own.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { format } from 'node:util';
import { expect, onTestFinished, vi } from 'vitest';
import { execute } from '../../apps/cli/program.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'apps/cli/bin.js');

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** In this process, which has derived most kernels already. `said` has both streams in their order. */
export async function transcript(args, { cwd = ROOT, input = '' } = {}) {
  const said = [];
  const [home, listeners] = [process.cwd(), SIGNALS.flatMap((name) => process.listeners(name))];
  const spies = [
    ...Object.entries({ stdout: 'log', stderr: 'error' }).flatMap(([stream, method]) => [
      vi.spyOn(process[stream], 'write').mockImplementation((text) => said.push({ stream, text }) > 0),
      vi.spyOn(console, method).mockImplementation((...parts) => process[stream].write(`${format(...parts)}\n`)),
    ]),
    vi.spyOn(process, 'stdin', 'get').mockReturnValue(Readable.from([Buffer.from(input)])),
  ];
  try {
    process.chdir(cwd);
    await execute(args);
    return { status: process.exitCode ?? 0, said };
  } finally {
    process.chdir(home);
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
    for (const name of SIGNALS) {
      for (const own of process.listeners(name).filter((one) => !listeners.includes(one))) process.off(name, own);
    }
  }
}

export async function momentforge(args, options = {}) {
  const { status, said } = await transcript(args, options);
  const textOn = (wanted) => said.flatMap(({ stream, text }) => (stream === wanted ? text : [])).join('');
  return { status, stdout: textOn('stdout'), stderr: textOn('stderr') };
}

/** The built command in a process of its own. Options are those of spawnSync: cwd, input, env. */
export function spawned(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    cwd: ROOT,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Bad input ends with status 2, nothing on standard output, and a message without a stack trace. */
export function expectRefusal({ status, stdout, stderr }, message) {
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
}

/** A folder with these files, removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'momentforge-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
