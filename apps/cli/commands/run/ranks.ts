/** Runs a command alone, or as one rank of an MPI job in which only rank 0 reports an error. */
import { InputError } from '../../../../common/errors.ts';
import { launched } from '../../../../runtime/backends/mpi/launcher.ts';
import { ALONE, type World } from '../../../../runtime/grid/world.ts';

const PATIENCE_MILLISECONDS = 30_000;

/**
 * For an error that comes before MPI has started. Rank 0 has most likely met it too, and the launcher ends the job once
 * that rank has spoken. If it has not, this rank still gets its turn.
 */
export function letRankZeroSpeak(): void {
  if (launched().rank > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PATIENCE_MILLISECONDS);
}

export function alone(action: (world: World) => Promise<void>): Promise<void> {
  const { rank, size } = launched();
  if (rank === 0 && size > 1) {
    console.error(`warning: each of the ${size} ranks runs a whole flow of its own; to share one, add --mpi`);
  }
  return action(ALONE);
}

export async function amongRanks(action: (world: World) => Promise<void>): Promise<void> {
  const { withMpi } = await import('../../../../runtime/backends/mpi/world.ts');
  let rank: number | undefined;
  try {
    await withMpi((world) => {
      rank = world.rank;
      return action(world);
    });
  } catch (error) {
    if (rank === undefined) letRankZeroSpeak();
    if (!rank) throw error;
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
