/** The fields of a flow on a GPU at one step, in the single precision that it sent them in. */
import { speciesOf, stressAxes } from '../../../common/species.ts';
import { type Box, copyCells, product, volumeOf } from '../../../runtime/grid/box.ts';
import { boxWithin } from '../../../runtime/simulation/inputs.ts';
import type { Fields, Simulation } from '../../../runtime/simulation/simulation.ts';
import { slabs, wholeGrid } from './boxes.ts';

const SLABS_AT_ONCE = 16;

/** The values of every cell, less the offset that would use up their digits. */
interface Layer {
  readonly values: Float32Array;
  readonly width: number;
  readonly offset: number;
}

export class Snapshot {
  private readonly simulation: Simulation;
  private readonly step: number;
  private readonly stress: boolean;
  /** The velocity, each species, each output, and perhaps the stress. */
  private readonly layers: readonly Layer[];

  private constructor(simulation: Simulation, stress: boolean) {
    const { size, kernel } = simulation;
    const layer = (width: number, offset: number): Layer => ({
      values: new Float32Array(product(size) * width),
      width,
      offset,
    });
    this.simulation = simulation;
    this.step = simulation.step;
    this.stress = stress;
    this.layers = [
      layer(size.length, 0),
      ...speciesOf(kernel).map(({ offset = 1 }) => layer(1, offset)),
      ...(kernel.outputs ?? []).map(() => layer(1, 0)),
      ...(stress ? [layer(stressAxes(size.length).length, 0)] : []),
    ];
  }

  static async of(simulation: Simulation, stress: boolean): Promise<Snapshot> {
    const snapshot = new Snapshot(simulation, stress);
    let cell = 0;
    for (const boxes = [...slabs(wholeGrid(simulation.size))]; boxes.length > 0; ) {
      for (const fields of await simulation.sample(boxes.splice(0, SLABS_AT_ONCE), { stress })) {
        const arrays = [
          fields.velocity,
          fields.density,
          ...Object.values(fields.scalars ?? {}),
          ...Object.values(fields.outputs ?? {}),
          fields.stress ?? [],
        ];
        for (const [i, { values, width, offset }] of snapshot.layers.entries()) {
          for (let k = 0; k < arrays[i].length; k++) values[cell * width + k] = arrays[i][k] - offset;
        }
        cell += fields.density.length;
      }
    }
    return snapshot;
  }

  /** Whether it is of the present step, and has the stress if that is wanted. */
  has(stress: boolean): boolean {
    return this.step === this.simulation.step && (this.stress || !stress);
  }

  fields(box: Box, stress: boolean = false): Fields {
    const { size, kernel } = this.simulation;
    const [part, [, ...scalars]] = [boxWithin(size, box), speciesOf(kernel)];
    const cut = (layer: number): Float64Array => {
      const { values, width, offset } = this.layers[layer];
      const own = new Float64Array(volumeOf(part) * width);
      copyCells(values, boxWithin(size), own, part, width);
      for (let i = 0; offset !== 0 && i < own.length; i++) own[i] += offset;
      return own;
    };
    return {
      velocity: cut(0),
      density: cut(1),
      scalars: Object.fromEntries(scalars.map(({ scalar }, i) => [scalar, cut(2 + i)])),
      outputs:
        kernel.outputs && Object.fromEntries(kernel.outputs.map((name, i) => [name, cut(2 + scalars.length + i)])),
      stress: stress ? cut(this.layers.length - 1) : undefined,
    };
  }
}
