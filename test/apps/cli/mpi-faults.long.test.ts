/** `run --mpi` as a user meets it: one voice, and an end to the job whatever goes wrong. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { launch, mpirun, RUN } from '../../runtime/backends/mpi/support.ts';
import { missing } from '../../support/backends.ts';
import { expectRefusal, momentforge, scratch, spawned } from '../../support/cli.ts';

const base = { scheme: 'd2q9', size: [9, 8], omega: 1.5, initial: { velocity: ['0.05*sin(2*pi*y/ny)', 0] }, steps: 10 };
const folderWith = (changes) => scratch({ 'case.json': JSON.stringify({ ...base, ...changes }) });
const SHARED = [...RUN, 'case.json', '--mpi'];

const errorsIn = ({ stderr }) => stderr.match(/^error: .*/gm);

/** The step that the checkpoint in a folder is at, if one process takes it as whole and its own. */
async function checkpointStep(folder, changes = {}) {
  const cwd = folderWith({ ...changes, steps: 0, output: {} });
  const { stderr } = await momentforge(['run', 'case.json', '--resume', join(folder, 'c')], { cwd });
  return Number(/already at step (\d+)/.exec(stderr)?.[1]);
}

describe.skipIf(missing.mpi)('under mpirun', () => {
  test.each([
    ['that every rank finds', { omega: 2.5 }, [], /omega: must be less than 2/],
    ['that only the last rank finds', { initial: { density: '7 - y' } }, [], /initial.density: .* in cell \(0, 7\)/],
    [
      'that only rank 0 finds',
      { solids: [{ box: { from: [0, 0], to: [9, 8] } }] },
      [],
      /they cover every cell and leave no fluid/,
    ],
    ['in an option', {}, ['--precision', 'f16'], /'f16' is invalid/],
  ])('bad input %s gets one message', async (_, changes, flags, message) => {
    const job = await mpirun(2, [...SHARED, ...flags], { cwd: folderWith(changes) });
    expectRefusal(job, message);
    expect(errorsIn(job)).toHaveLength(1);
  });

  test('ranks that were given different cases do not wait for each other', async () => {
    const other = join(folderWith({ steps: 11 }), 'case.json');
    const job = await mpirun(1, [...SHARED, ':', '-n', '1', ...RUN, other, '--mpi'], { cwd: folderWith({}) });
    expectRefusal(job, 'ranks 0 and 1 differ in their case or options');
  });

  test('a blow-up on one rank gets the message of one process, and spares the last checkpoint', async () => {
    const wild = { size: [40, 40], force: ['0.02*step(y - 30)*sin(x)*t', 0] };
    const cwd = folderWith({ ...wild, steps: 999, output: { checkpoint: { file: 'c', every: 2 } } });
    const job = await mpirun(2, SHARED, { cwd });
    const [, step] = /diverged at step (\d+): the density of cell \(\d+, 3\d\)/.exec(job.stderr);
    expect([job.status, await checkpointStep(cwd, wild)]).toEqual([1, 2 * Math.floor((step - 1) / 2)]);
    expect(errorsIn(job)).toEqual(errorsIn(await momentforge(['run', 'case.json'], { cwd })));
  });

  /** Has an endless job write a checkpoint, as mpirun does ahead of its kill, and then sends a signal to rank 1. */
  async function endJobWith(signal) {
    const cwd = folderWith({ steps: 1e12, output: { checkpoint: 'c' } });
    const notePid = ['sh', '-c', 'echo $$ > pid$OMPI_COMM_WORLD_RANK; exec "$@"', 'sh'];
    const { said, ended } = launch(2, [...notePid, ...SHARED, '--json'], { cwd });
    await vi.waitFor(() => expect(said.stderr).toMatch(/MLUPS/), 60_000);
    const rank = Number(readFileSync(join(cwd, 'pid1'), 'utf8'));
    process.kill(rank, 'SIGCONT');
    await vi.waitUntil(() => existsSync(join(cwd, 'c')), 60_000);
    process.kill(rank, signal);
    return { ...(await ended), saved: await checkpointStep(cwd) };
  }

  test('a dead rank ends the job, and the last checkpoint is whole', async () => {
    const { status, stderr, saved } = await endJobWith('SIGKILL');
    expect(stderr).toMatch(/rank 1 .*exited on signal 9/);
    expect([status, errorsIn({ stderr }), saved > 0]).toEqual([137, null, true]);
  });

  test('SIGTERM to any rank stops all, with a checkpoint', async () => {
    const { status, stdout, saved } = await endJobWith('SIGTERM');
    expect([status, JSON.parse(stdout)]).toMatchObject([143, { stopped: 'interrupted', steps: saved, ranks: 2 }]);
  });

  test.each([
    [undefined, 'no'],
    ['yes', 'yes'],
  ])('all is compiled before MPI starts, and UCX_MEM_EVENTS=%s then reads %s', async (given, expected) => {
    const logging = (program) => `echo "${program} $UCX_MEM_EVENTS" >> "$LOG"; exec ${program} "$@"`;
    const tools = scratch({ 'cc.sh': logging('cc'), 'mpicc.sh': logging('mpicc') });
    const [CC, MPICC] = ['cc.sh', 'mpicc.sh'].map((name) => `sh ${join(tools, name)}`);
    const env = { CC, MPICC, LOG: join(tools, 'log'), XDG_CACHE_HOME: tools, UCX_MEM_EVENTS: given };
    expect((await mpirun(1, SHARED, { cwd: folderWith({}), env })).status).toBe(0);
    // The layer of MPI is the last thing that is made before it starts.
    expect(readFileSync(env.LOG, 'utf8')).toMatch(new RegExp(`^(cc .*\n)+mpicc ${expected}\n$`));
  });

  test('a launcher of another MPI is refused, since each rank would run the whole flow', () => {
    const env = { ...process.env, PMI_RANK: '0', PMI_SIZE: '4' };
    const result = spawned(['run', 'case.json', '--mpi'], { cwd: folderWith({}), env });
    expectRefusal(result, '4 ranks were started, but each finds itself alone');
  });
});

test('without an MPI only --mpi is refused, and a launcher without --mpi gets a warning', () => {
  const options = { cwd: folderWith({}), env: { ...process.env, MPICC: 'no-mpicc', PMI_RANK: '0', PMI_SIZE: '4' } };
  expectRefusal(spawned(['run', 'case.json', '--mpi'], options), 'cannot use MPI: MPICC is "no-mpicc"');
  const { status, stderr } = spawned(['run', 'case.json', '--backend', 'ts'], options);
  expect([status, stderr]).toEqual([0, expect.stringContaining('each of the 4 ranks runs a whole flow of its own')]);
});
