import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mpirun } from '../../runtime/backends/mpi/support.ts';
import { missing } from '../../support/backends.ts';
import { scratch, spawned } from '../../support/cli.ts';

test.skipIf(missing.mpi)(
  'under mpirun, npx speaks once, and ranks that compile at once leave a sound cache',
  async () => {
    const flow = {
      scheme: 'd2q9',
      size: [9, 8],
      omega: 1.5,
      initial: { velocity: ['0.05*sin(2*pi*y/ny)', 0] },
      steps: 10,
      output: { csv: 'a.csv' },
    };
    const [folder, cache] = [scratch({ 'case.json': JSON.stringify(flow) }), scratch()];
    const command = ['npx', 'momentforge', 'run', join(folder, 'case.json'), '--backend', 'c', '--mpi'];
    const { status, stdout, stderr } = await mpirun(3, command, { env: { XDG_CACHE_HOME: cache } });
    // A slow machine tells what it is doing.
    expect(stderr.replace(/^.* …\n/gm, '')).toMatch(
      /^d2q9 on 9 × 8 cells.*\nReynolds.*\nback end: c, f64, 3 ranks, 1 thread each\n$/,
    );
    expect(stdout).toMatch(
      /^finished at step 10.*\ngreatest speed.*\nmean velocity.*\n(flow into.*\n)?wrote .*a.csv\n$/,
    );
    expect([status, readdirSync(folder)]).toEqual([0, ['a.csv', 'case.json']]);

    const cached = () => readdirSync(cache, { recursive: true });
    const [before, csv] = [cached(), readFileSync(join(folder, 'a.csv'), 'utf8')];
    expect(before.filter((name) => name.includes('draft'))).toEqual([]);
    const env = { ...process.env, XDG_CACHE_HOME: cache };
    expect(spawned(['run', 'case.json', '--backend', 'c'], { cwd: folder, env }).status).toBe(0);
    expect([cached(), readFileSync(join(folder, 'a.csv'), 'utf8')]).toEqual([before, csv]);
  },
);
