/** The processes that share one grid. Every method is collective: all ranks call it, in the same order. */
import type { Reals } from '../../common/kernel.ts';

/** Values on their way to or from another rank. */
export interface Parcel {
  readonly rank: number;
  readonly values: Reals;
}

export interface Exchange {
  /** Gives the transport a chance to move data, without waiting. */
  nudge(): void;
  finish(): void;
}

export interface World {
  readonly rank: number;
  readonly size: number;
  /** How many of the ranks share this machine's memory and processors. */
  readonly neighbours: number;
  /** Every rank's values, in order of rank. */
  share(values: Float64Array): Float64Array[];
  /** Whether any rank raises the flag. */
  any(flag: boolean): boolean;
  /** Starts sending and receiving. The values must be left alone until the exchange has finished. */
  exchange(outgoing: readonly Parcel[], incoming: readonly Parcel[]): Exchange;
}

/** The world of a single process. */
export const ALONE: World = {
  rank: 0,
  size: 1,
  neighbours: 1,
  share: (values) => [values],
  any: (flag) => flag,
  exchange: () => ({ nudge: () => {}, finish: () => {} }),
};
