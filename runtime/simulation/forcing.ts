import type { AnyStepper, Batch } from '../backends/backend.ts';
import type { Vector } from '../grid/box.ts';
import type { Drive } from './drive.ts';
import { boxWithin } from './inputs.ts';
import { writeAll } from './transfer.ts';

export class Forcing {
  private readonly size: Vector;
  /** The force whose values in space the grid has, and the step at which they were taken. */
  private written: { readonly force: Drive; readonly time: number } | undefined;

  constructor(size: Vector) {
    this.size = size;
  }

  /** For the start of a call, before which the user may have changed an array. */
  refresh(force: Drive): void {
    if (force.changes === 'each call') this.written = undefined;
  }

  /** As many of the `wanted` steps as can be taken at once. */
  async batch(
    stepper: AnyStepper,
    force: Drive,
    wanted: Pick<Batch, 'time' | 'steps' | 'parity' | 'rates'>,
  ): Promise<Batch> {
    const { time } = wanted;
    const steps = Math.min(wanted.steps, stepper.batchSteps);
    const products =
      force.products && force.products.components.length <= stepper.productSlots ? force.products : undefined;
    const [inTime, inSpace] = products ? [products.time, products.space] : force.uniform ? [force] : [undefined, force];
    const isFleeting = inSpace?.changes === 'each step';
    if (inSpace && (this.written?.force !== force || (isFleeting && this.written.time !== time))) {
      this.written = undefined;
      await writeAll(stepper, 'forces', inSpace.width, (piece) => inSpace.over(piece, time));
      this.written = { force, time };
    }
    if (!inTime) return { ...wanted, steps: isFleeting ? 1 : steps, forces: undefined };
    const [forces, whole] = [new Float64Array(steps * inTime.width), boxWithin(this.size)];
    for (let step = 0; step < steps; step++) forces.set(inTime.over(whole, time + step), step * inTime.width);
    return { ...wanted, steps, forces, products: products?.components };
  }
}
