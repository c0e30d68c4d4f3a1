/** Starts MPI jobs. A job that hangs fails its test by the time limit, and is then ended. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { BIN, ROOT } from '../../../support/cli.ts';

export const RUN = [process.execPath, BIN, 'run'];

/** `ended` gives the status and the output, once every rank has closed its streams. */
export function launch(ranks, command, { cwd = ROOT, env = {} } = {}) {
  const child = spawn('mpirun', ['-n', String(ranks), ...command], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  onTestFinished(() => void child.kill());
  const said = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (data) => (said[stream] += data));
  return { said, ended: once(child, 'close').then(([status]) => ({ status, ...said })) };
}

export const mpirun = (...args) => launch(...args).ended;
