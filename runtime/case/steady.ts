/** Tells when a flow has stopped changing. */

import type { Box } from '../flow.ts';
import { product } from '../grid/box.ts';
import { slabs, wholeGrid } from '../output/boxes.ts';
import type { Simulation } from '../simulation.ts';

export interface Steady {
  /** The flow is steady once ‖Δu‖ ≤ tolerance · ‖u‖ between two checks. */
  readonly tolerance: number;
  readonly every: number;
}

/** Larger grids are watched in evenly spaced slabs, so that the copy of the velocity stays small. */
const WATCHED_CELLS = 2 ** 20;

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
