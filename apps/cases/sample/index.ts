/** The figures of a porous sample, in the units of its case. */
import { spacingOf } from '../../../common/species.ts';
import { createBoundaries } from '../../../runtime/boundaries/index.ts';
import type { Boundaries } from '../../../runtime/boundaries/rule.ts';
import type { Fields } from '../../../runtime/simulation/simulation.ts';
import { AXES } from '../file/quantities.ts';
import type { Case } from '../setup/load.ts';
import { type Direction, type Drive, driveOf } from '../survey/drive.ts';
import { type FlowFigures, flowFigures } from './darcy.ts';
import { effectiveDiffusivity, type Outcome, type Passage, passagesOf } from './diffusion.ts';
import { Pores } from './pores.ts';

export interface SampleFigures extends FlowFigures {
  /** Where it lies, and the share of it that is fluid, if there are open layers before or after it. */
  readonly sample?: { readonly axis: string; readonly from: number; readonly to: number; readonly porosity: number };
  /** The share of the sample that is in pores which lead through it. */
  readonly connectedPorosity?: number;
  /** For each scalar that diffuses steadily from one face to the opposite one. */
  readonly effectiveDiffusivity?: Readonly<Record<string, number>>;
}

/** Is given every fluid cell at the end of a run. */
export class SampleGauge {
  private readonly flowCase: Case;
  private readonly drive?: Drive;
  private readonly passages: readonly Passage[];
  /** For each direction in which something passes, the flow's first. */
  private readonly pores: readonly Pores[];

  constructor(flowCase: Case) {
    const { flow, kernel } = flowCase;
    this.flowCase = flowCase;
    this.drive = driveOf(flowCase);
    this.passages = passagesOf(flowCase);
    const directions: Direction[] = this.drive ? [this.drive] : [];
    for (const { axis } of this.passages) {
      if (!directions.some(({ main }) => main === axis)) directions.push({ axes: [axis], main: axis });
    }
    if (directions.length === 0 && flow.solids.some(({ image }) => image))
      directions.push({ axes: [...flow.size.keys()].filter((axis) => flow.size[axis] > 1) });
    let boundaries: Boundaries | undefined;
    this.pores = directions.map((direction) => {
      boundaries ??= createBoundaries(flow, kernel);
      return new Pores(flow, boundaries, direction);
    });
  }

  readonly add = (fields: Fields, cell: number, x: number, y: number, z: number): void => {
    for (const pores of this.pores) pores.add(fields, cell, x, y, z);
  };

  /** `viscosity` is the one that all the fluid has, in lattice units. Without one there is no permeability. */
  figures(outcome: Outcome, viscosity?: number): SampleFigures {
    const { flowCase, drive } = this;
    const [first] = this.pores;
    if (!first) return {};
    const { extent, direction, fluid, connected, volume } = first;
    const { main = 0 } = direction;
    const [from, to] = (extent ?? []).map((layer) => layer * spacingOf(flowCase.kernel)[main] * flowCase.units.length);
    const diffusivities = this.passages.flatMap((passage) => {
      const pores = this.pores.find((other) => other.direction.main === passage.axis) ?? first;
      const value = effectiveDiffusivity(flowCase, passage, pores, outcome);
      return value === undefined ? [] : [[passage.name, value]];
    });
    return {
      ...(extent && { sample: { axis: AXES[main], from, to, porosity: fluid / volume } }),
      ...(flowCase.flow.solids.length > 0 && { connectedPorosity: connected / volume }),
      ...(drive && flowFigures(flowCase, drive, first, viscosity)),
      ...(diffusivities.length > 0 && { effectiveDiffusivity: Object.fromEntries(diffusivities) }),
    };
  }
}
