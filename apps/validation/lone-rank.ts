/** A world in which one rank of many runs by itself, so that its work and its messages can be watched on any machine. */
import type { Exchange, Parcel, World } from '../../runtime/grid/world.ts';

/** Nothing ever arrives, so the rank's neighbours seem to be a fluid at rest. */
export function loneRank(
  rank: number,
  size: number,
  onSend: (outgoing: readonly Parcel[]) => Partial<Exchange>,
): World {
  return {
    rank,
    size,
    neighbours: 1,
    share: (values) => [values],
    any: (flag) => flag,
    exchange: (outgoing) => ({ nudge() {}, finish() {}, ...onSend(outgoing) }),
  };
}
