/** Chooses how many steps a tile takes at a time and how wide it is, so that it stays in the last level of cache. */
import { type Machine, REALS } from '../backend.ts';
import { deepest, type Tiling } from './schedule.ts';
import type { Shape } from './workspace.ts';

const USUAL_CACHE = { bytes: 2 ** 25, cores: 8 };

/** A tile gains nothing by more, and the cache has others to serve. */
const MOST_BYTES = 2 ** 24;

/** Each divides a batch. Beyond the first, memory is no longer what limits the speed. */
const DEPTHS = [16, 12, 8, 6, 4, 2];

/**
 * A tile keeps `depth + 2` planes of `width` rows in cache, and fetches about 1/depth + 1/width of what plain stepping
 * does. Width counts for more, as it also makes for longer runs of addresses.
 */
export function tilingOf(
  { layout, stencil, threads, precision }: Shape,
  cache: Machine['cache'],
  wanted: number | undefined,
): Tiling {
  const [, rows, planes] = layout.size;
  const rowBytes = (layout.planeStride / rows) * REALS[precision].BYTES_PER_ELEMENT;
  const { bytes, cores } = cache ?? USUAL_CACHE;
  const cachedRows = Math.min(bytes / Math.min(threads, cores), MOST_BYTES) / rowBytes;
  const widthAt = (depth: number): number => Math.floor(cachedRows / (depth + 2));
  const fits = rows * planes <= cachedRows;
  const best = fits ? 1 : (DEPTHS.find((depth) => widthAt(depth) >= Math.min(rows, 1.5 * depth)) ?? 1);
  const depth = Math.min(wanted ?? best, deepest(layout.size, threads, stencil.reach));
  return { depth, width: Math.max(1, widthAt(depth)) };
}
