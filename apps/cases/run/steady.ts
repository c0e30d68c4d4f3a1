/** Tells when a flow has stopped changing. */

import { range } from '../../../common/collections.ts';
import { scalarsOf } from '../../../common/species.ts';
import type { Box, Vector } from '../../../runtime/grid/box.ts';
import { volumeOf } from '../../../runtime/grid/box.ts';
import { sample, type Varying, variesInTime } from '../../../runtime/grid/values.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import { watchChange } from '../../../runtime/simulation/on-device.ts';
import type { Simulation } from '../../../runtime/simulation/simulation.ts';
import { someSlabs } from '../output/boxes.ts';
import type { Steady } from '../setup/load.ts';

/** Larger grids are watched in evenly spaced slabs, so that the copy of the velocity stays small. */
const WATCHED_CELLS = 2 ** 20;

const LOOKS = 64;

/** The velocity of a fluid that is held at rest flickers by about this much. */
const ROUNDING = 1e-17;

/** From 0 to 1, in step with no period. */
function scattered(index: number): number {
  return ((index * (Math.sqrt(5) - 1)) / 2) % 1;
}

/** Whatever a flow prescribes, some of which may vary. */
function drivesOf({ force, boundaries = {}, solids = [], inputs = {}, scalars = {} }: Flow): unknown[] {
  const conditions = Object.values(scalars).flatMap((scalar) => [
    ...Object.values(scalar.boundaries ?? {}),
    ...(scalar.solids ?? []),
  ]);
  const holders = [inputs, ...Object.values(boundaries), ...conditions];
  return [
    force,
    ...solids.map(({ velocity }) => velocity),
    ...holders.flatMap((holder) => Object.values(holder ?? {})),
  ];
}

/** Whether any of that changes from the last check to the end. If so, a flow can only seem steady. */
export function drivenOnwards(
  flow: Flow,
  spacing: Vector,
  { every, tolerance }: Steady,
  step: number,
  end: number,
): boolean {
  const start = step - every;
  return (drivesOf(flow) as Varying<number | Vector>[]).filter(variesInTime).some((drive) => {
    const changes = range(LOOKS).map((look) => {
      const point = flow.size.map((side, axis) => side * spacing[axis] * scattered(look * (axis + 2) + 1));
      const [now, then] = [step, start + Math.round((end - start) * scattered(look + 1))].map((time) =>
        sample(drive, point, time),
      );
      // A density or a temperature has no zero that its change could be measured against.
      if (typeof now === 'number') return Math.abs(now - (then as number)) > Math.min(tolerance, 1e-9) * Math.abs(now);
      return Math.hypot(...now.map((value, axis) => value - (then as Vector)[axis])) > tolerance * Math.hypot(...now);
    });
    return changes.includes(true);
  });
}

/**
 * The function gives two sums of squares for each component of the velocity and then for each scalar: of its change since
 * the last call, and of what it has above its offset.
 */
function watchOnHost(simulation: Simulation, boxes: readonly Box[]): () => Promise<number[]> {
  const dimensions = simulation.size.length;
  const offsets = [0, ...scalarsOf(simulation.kernel).map(({ offset = 1 }) => offset)];
  const previous: Float64Array[][] = [];
  return async () => {
    const sums = Array<number>(2 * (dimensions + offsets.length - 1)).fill(0);
    for (const [i, box] of boxes.entries()) {
      const { velocity, scalars = {} } = await simulation.fields(box);
      const now = [velocity, ...Object.values(scalars)];
      for (const [field, values] of now.entries()) {
        const [before, offset] = [previous[i]?.[field] ?? values, offsets[field]];
        for (let k = 0; k < values.length; k++) {
          const at = 2 * (field === 0 ? k % dimensions : dimensions + field - 1);
          sums[at] += (values[k] - before[k]) ** 2;
          sums[at + 1] += (values[k] - offset) ** 2;
        }
      }
      previous[i] = now;
    }
    return sums;
  };
}

export class SteadyWatch {
  /** The largest such share between the last two checks, once there have been two. */
  change: number | undefined;
  private readonly simulation: Simulation;
  private readonly cells: number;
  private readonly compare: () => Promise<number[]>;
  private checks = 0;

  constructor(simulation: Simulation) {
    const boxes = someSlabs(simulation.size, WATCHED_CELLS);
    this.simulation = simulation;
    this.cells = boxes.reduce((sum, box) => sum + volumeOf(box), 0);
    this.compare = (simulation.device ? watchChange : watchOnHost)(simulation, boxes);
  }

  async check(): Promise<void> {
    const sums = await this.compare();
    if (this.checks++ === 0) return;
    const dimensions = this.simulation.size.length;
    const [difference, norm] = [0, 1].map((i) => range(dimensions).reduce((sum, axis) => sum + sums[2 * axis + i], 0));
    const changes = [difference <= this.cells * dimensions * ROUNDING ** 2 ? 0 : difference / norm];
    for (let at = 2 * dimensions; at < sums.length; at += 2) changes.push(sums[at] === 0 ? 0 : sums[at] / sums[at + 1]);
    // Only rank 0 has the values.
    [[this.change]] = this.simulation.world.share(Float64Array.of(Math.sqrt(Math.max(...changes))));
  }
}
