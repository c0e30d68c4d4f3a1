/** Keeps a native library's chatter off standard error. */
import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';

const STDERR = 2;

/** Runs `action`, as far as its first `await`, with standard error shut. */
export async function quietly<T>(action: () => T | Promise<T>): Promise<T> {
  const koffi = process.platform === 'win32' ? undefined : await import('koffi').catch(() => undefined);
  if (!koffi) return action();
  const libc = koffi.load(null);
  const [dup, dup2] = [libc.func('int dup(int)'), libc.func('int dup2(int, int)')];
  const [saved, nowhere] = [dup(STDERR), openSync(devNull, 'w')];
  dup2(nowhere, STDERR);
  try {
    return action();
  } finally {
    dup2(saved, STDERR);
    closeSync(saved);
    closeSync(nowhere);
  }
}
