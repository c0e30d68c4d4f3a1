// Builds the site into dist/playground.
import { mkdirSync, readdirSync, rmdirSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { ROOT } from '../../support/cli.ts';

const SOURCES = ['apps/playground', 'common', 'derive', 'runtime', 'templates', 'schemes', 'examples/schemes'];

const timeOf = (...path) => statSync(join(ROOT, ...path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function lastChange() {
  const times = SOURCES.flatMap((folder) =>
    ['.', ...readdirSync(join(ROOT, folder), { recursive: true })].map((name) => timeOf(folder, name)),
  );
  return Math.max(
    ...['package-lock.json', 'LICENSE', 'examples/my-kernel.formulas'].map((file) => timeOf(file)),
    ...times,
  );
}

/** Only if a source has changed, and in one process at a time. Every run begins by renewing cli.js. */
export async function buildSite() {
  const lock = join(tmpdir(), `momentforge-site-${process.ppid}-${timeOf('dist/cli.js')}`);
  await vi.waitFor(() => mkdirSync(lock), { timeout: 100_000, interval: 100 });
  try {
    if (timeOf('dist/playground/index.html') > lastChange()) return;
    const { build } = await import('vite');
    await build({ root: join(ROOT, 'apps/playground'), logLevel: 'warn' });
  } finally {
    rmdirSync(lock);
  }
}
