/** What signals mean to a run. */
import type { World } from '../../../../runtime/grid/world.ts';

const STATUSES = { SIGINT: 130, SIGTERM: 143 } as const;

export interface Signals {
  readonly signal: AbortSignal;
  wantsCheckpoint(): boolean;
  /** The exit status of a run that was interrupted, perhaps on another rank. */
  status(): number;
}

export function listenForSignals(world: World, hasCheckpoint: boolean): Signals {
  const controller = new AbortController();
  // A repeated signal must not cut the checkpoint short: npx passes on a Ctrl-C that we have already had.
  for (const [name, status] of Object.entries(STATUSES)) process.on(name, () => controller.abort(status));
  // With nothing to go on from, a run that loses its terminal can only finish.
  process.on('SIGHUP', () => hasCheckpoint && controller.abort(129));
  // On Ctrl-C, mpirun sends SIGCONT, and a second later SIGTERM and SIGKILL. Through npx, those two come together.
  let forewarned = false;
  if (world.size > 1) process.on('SIGCONT', () => (forewarned = true));
  return {
    signal: controller.signal,
    wantsCheckpoint() {
      const wanted = forewarned;
      forewarned = false;
      return wanted;
    },
    status: () => controller.signal.reason ?? STATUSES.SIGTERM,
  };
}
