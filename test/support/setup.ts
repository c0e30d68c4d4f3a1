import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundle } from '../../scripts/bundle.ts';

/** Tests of the command line run the bundle, as users do. Those of cases write into one folder. */
export async function setup(project) {
  await bundle();
  const folder = mkdtempSync(join(tmpdir(), 'momentforge-tests-'));
  project.provide('scratch', folder);
  return () => rmSync(folder, { recursive: true });
}
