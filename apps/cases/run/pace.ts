/** Advances a simulation in stretches of a fraction of a second, between which progress and signals get their turn. */
import { product } from '../../../runtime/grid/box.ts';
import type { Simulation } from '../../../runtime/simulation/simulation.ts';

const STRETCH_SECONDS = 0.25;

export class Pace {
  /** Steps taken here, and the time that they took. */
  steps = 0;
  seconds = 0;
  private readonly simulation: Simulation;
  private readonly take: (steps: number) => Promise<void>;
  private stretch: number;

  constructor(simulation: Simulation, take = (steps: number): Promise<void> => simulation.advance(steps)) {
    this.take = take;
    this.simulation = simulation;
    this.stretch = simulation.depth;
  }

  /** Million cell updates a second. */
  get mlups(): number {
    return this.steps > 0 ? (product(this.simulation.size) * this.steps) / this.seconds / 1e6 : 0;
  }

  /** Takes one stretch, or `limit` steps if that is fewer. */
  async advance(limit: number): Promise<void> {
    const { simulation } = this;
    const steps = Math.min(this.stretch, limit);
    const start = performance.now();
    await this.take(steps);
    // Every rank must choose the same stretch, so all go by the clock of rank 0.
    const [[seconds]] = simulation.world.share(Float64Array.of((performance.now() - start) / 1000));
    this.steps += steps;
    this.seconds += seconds;
    if (steps < this.stretch) return;
    // Tiles are blocked in time within one call, so a stretch is a whole number of depths.
    const wanted = Math.min(4 * steps, (steps * STRETCH_SECONDS) / seconds);
    this.stretch = simulation.depth * Math.ceil(wanted / simulation.depth);
  }
}
