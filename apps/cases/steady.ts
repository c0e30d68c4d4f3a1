/** Tells when a flow has stopped changing. */

import { range } from '../../common/collections.ts';
import { scalarsOf } from '../../common/species.ts';
import type { Box, Vector } from '../../runtime/grid/box.ts';
import { product } from '../../runtime/grid/box.ts';
import { sample, type Varying, variesInTime } from '../../runtime/grid/values.ts';
import type { Flow } from '../../runtime/simulation/flow.ts';
import type { Simulation } from '../../runtime/simulation/simulation.ts';
import { slabs, wholeGrid } from './output/boxes.ts';

export interface Steady {
  /** The flow is steady once ‖Δu‖ ≤ tolerance · ‖u‖ between two checks, and likewise each scalar. */
  readonly tolerance: number;
  readonly every: number;
}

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

export class SteadyWatch {
  /** The largest such share between the last two checks, once there have been two. */
  change: number | undefined;
  private readonly simulation: Simulation;
  private readonly boxes: readonly Box[];
  private readonly previous: Float64Array[][] = [];

  constructor(simulation: Simulation) {
    const stride = Math.ceil(product(simulation.size) / WATCHED_CELLS);
    this.simulation = simulation;
    this.boxes = [...slabs(wholeGrid(simulation.size))].filter((_, i) => i % stride === stride >> 1);
  }

  async check(): Promise<void> {
    const first = this.previous.length === 0;
    const offsets = [0, ...scalarsOf(this.simulation.kernel).map(({ offset = 1 }) => offset)];
    const sums = offsets.map(() => ({ difference: 0, norm: 0, count: 0 }));
    for (const [i, box] of this.boxes.entries()) {
      const { velocity, scalars = {} } = await this.simulation.fields(box);
      const now = [velocity, ...Object.values(scalars)];
      for (const [field, values] of now.entries()) {
        const [before, sum, offset] = [this.previous[i]?.[field] ?? values, sums[field], offsets[field]];
        for (let k = 0; k < values.length; k++) {
          sum.difference += (values[k] - before[k]) ** 2;
          sum.norm += (values[k] - offset) ** 2;
        }
        sum.count += values.length;
      }
      this.previous[i] = now;
    }
    if (first) return;
    const changes = sums.map(({ difference, norm, count }, field) =>
      difference <= (field === 0 ? count * ROUNDING ** 2 : 0) ? 0 : Math.sqrt(difference / norm),
    );
    // Only rank 0 has the values.
    [[this.change]] = this.simulation.world.share(Float64Array.of(Math.max(...changes)));
  }
}
