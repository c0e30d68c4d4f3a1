/** Tells when a flow has stopped changing. */

import { range } from '../../common/collections.ts';
import { sample, velocityOf } from '../../runtime/boundaries/faces.ts';
import type { Box } from '../../runtime/grid/box.ts';
import { product } from '../../runtime/grid/box.ts';
import type { Flow } from '../../runtime/simulation/flow.ts';
import type { Simulation } from '../../runtime/simulation/simulation.ts';
import { slabs, wholeGrid } from './output/boxes.ts';

export interface Steady {
  /** The flow is steady once ‖Δu‖ ≤ tolerance · ‖u‖ between two checks. */
  readonly tolerance: number;
  readonly every: number;
}

/** Larger grids are watched in evenly spaced slabs, so that the copy of the velocity stays small. */
const WATCHED_CELLS = 2 ** 20;

const LOOKS = 64;

/** From 0 to 1, in step with no period. */
function scattered(index: number): number {
  return ((index * (Math.sqrt(5) - 1)) / 2) % 1;
}

/** Whether the force or a face changes from the last check to the end. If so, a flow can only seem steady. */
export function drivenOnwards(flow: Flow, { every, tolerance }: Steady, step: number, end: number): boolean {
  const start = step - every;
  return [flow.force, ...Object.values(flow.boundaries ?? {}).map(velocityOf)].some((drive) => {
    if (!drive || !('varies' in drive)) return false;
    return range(LOOKS).some((look) => {
      const point = flow.size.map((side, axis) => side * scattered(look * (axis + 2) + 1));
      const time = start + Math.round((end - start) * scattered(look + 1));
      const [now, then] = [sample(drive, point, step), sample(drive, point, time)];
      return Math.hypot(...now.map((value, axis) => value - then[axis])) > tolerance * Math.hypot(...now);
    });
  });
}

export class SteadyWatch {
  /** ‖Δu‖ / ‖u‖ between the last two checks, once there have been two. */
  change: number | undefined;
  private readonly simulation: Simulation;
  private readonly boxes: readonly Box[];
  private readonly previous: Float64Array[] = [];

  constructor(simulation: Simulation) {
    const stride = Math.ceil(product(simulation.size) / WATCHED_CELLS);
    this.simulation = simulation;
    this.boxes = [...slabs(wholeGrid(simulation.size))].filter((_, i) => i % stride === stride >> 1);
  }

  async check(): Promise<void> {
    const first = this.previous.length === 0;
    let [difference, norm] = [0, 0];
    for (const [i, box] of this.boxes.entries()) {
      const { velocity } = await this.simulation.fields(box);
      const before = this.previous[i] ?? velocity;
      for (let k = 0; k < velocity.length; k++) {
        difference += (velocity[k] - before[k]) ** 2;
        norm += velocity[k] ** 2;
      }
      this.previous[i] = velocity;
    }
    if (first) return;
    // Only rank 0 has the velocities.
    [[this.change]] = this.simulation.world.share(Float64Array.of(difference && Math.sqrt(difference / norm)));
  }
}
