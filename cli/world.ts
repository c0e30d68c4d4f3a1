/** Runs a command alone, or as one rank of an MPI job in which only rank 0 reports an error. */
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../common/errors.ts';
import { ALONE, type World } from '../runtime/world.ts';

const RANK_VARIABLES = ['OMPI_COMM_WORLD_RANK', 'PMIX_RANK', 'PMI_RANK', 'SLURM_PROCID'];

/**
 * For an error that comes before MPI has started. Rank 0 has most likely met it too, and the launcher ends the job once
 * that rank has spoken. If it has not, this rank still gets its turn.
 */
export async function letRankZeroSpeak(): Promise<void> {
  if (RANK_VARIABLES.some((name) => Number(process.env[name]) > 0)) await sleep(5000);
}

export async function withWorld(mpi: boolean | undefined, action: (world: World) => Promise<void>): Promise<void> {
  if (!mpi) return action(ALONE);
  const { joinWorld } = await import('../runtime/mpi/world.ts');
  const world = await joinWorld().catch(async (error) => {
    await letRankZeroSpeak();
    throw error;
  });
  // Only at the exit, so that no rank can leave, and have the launcher end the job, before rank 0 has printed.
  process.once('exit', (status) => world.leave(status));
  try {
    await action(world);
    // A rank that fails late must still be heard.
    world.any(false);
  } catch (error) {
    const verdict = world.fail(error);
    if (world.rank === 0) throw verdict;
    process.exitCode = verdict instanceof InputError ? 2 : 1;
  }
}
