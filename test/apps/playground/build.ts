// Builds the site into dist/playground.
import { mkdirSync, rmdirSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { ROOT } from '../../support/cli.ts';

/** Once for all the files of a run, each of which has a process of its own. Every run begins by renewing cli.js. */
export async function buildSite() {
  const timeOf = (file) => statSync(join(ROOT, 'dist', file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const lock = join(tmpdir(), `momentforge-site-${process.ppid}-${timeOf('cli.js')}`);
  await vi.waitFor(() => mkdirSync(lock), { timeout: 100_000, interval: 100 });
  try {
    if (timeOf('playground/index.html') > timeOf('cli.js')) return;
    const { build } = await import('vite');
    await build({ root: join(ROOT, 'apps/playground'), logLevel: 'warn' });
  } finally {
    rmdirSync(lock);
  }
}
