/**
 * What a cell finds of a field where it has no fluid neighbour. Beyond a slip face lies the mirror image, and beyond an
 * outlet a copy of the last cell. Along a link that a solid, a wall or an inlet cuts, the cell finds its own value.
 */
import { within } from '../../../common/errors.ts';
import type { Kernel } from '../../../common/kernel.ts';
import { type Parameters, parametersOf, settingCount } from '../../../common/rates.ts';
import { speciesOf } from '../../../common/species.ts';
import { inThree, modulo, type Vector } from '../../grid/box.ts';
import { type Boundary, type Enclosure, FACES } from '../enclosure.ts';
import { facesOf } from '../faces.ts';
import type { Boundaries } from '../rule.ts';

/** A link from a fluid cell that does not reach a neighbour. */
export interface Cut {
  readonly direction: number;
  /** How far it leads into the wall, along the normal. A `walled` field changes in proportion. */
  readonly depth: number;
  /** Which parameters the wall has. Those of the flow are 0. */
  readonly setting: number;
}

const isClosed = ({ type }: Boundary): boolean => type === 'wall' || type === 'inlet';
const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Cells and axes are those of x, y and z. */
export class Surroundings {
  /** The parameters that each setting changes. */
  readonly settings: Parameters[] = [{}];
  private readonly kernel: Kernel;
  private readonly boundaries: Boundaries;
  private readonly size: Vector;
  private readonly faces: ReturnType<typeof facesOf>;
  private readonly velocities: readonly Vector[];
  private readonly reach: number;
  private readonly faceSettings: readonly number[];
  private readonly solidSettings: readonly number[];

  constructor(kernel: Kernel, flow: Enclosure, boundaries: Boundaries) {
    this.kernel = kernel;
    this.boundaries = boundaries;
    this.size = inThree(flow.size, 1);
    this.faces = facesOf(flow);
    this.velocities = boundaries.directions.velocities.slice(0, speciesOf(kernel)[0].count);
    this.reach = Math.max(...this.velocities.flat().map(Math.abs));
    this.faceSettings = FACES.map((name) => {
      const face = flow.boundaries?.[name];
      return this.settingOf(`boundaries.${name}`, face?.type === 'wall' ? face.parameters : undefined);
    });
    this.solidSettings = (flow.solids ?? []).map(({ parameters }, i) => this.settingOf(`solids[${i}]`, parameters));
  }

  /** The rates and parameters of each setting in turn. */
  settingsFor(rates: Float64Array): Float64Array {
    const [names, count] = [Object.keys(this.kernel.parameters ?? {}), settingCount(this.kernel)];
    const table = new Float64Array(this.settings.length * count);
    for (const [i, changes] of this.settings.entries()) {
      table.set(rates, i * count);
      for (const [name, value] of Object.entries(changes))
        table[i * count + rates.length - names.length + names.indexOf(name)] = value;
    }
    return table;
  }

  /** The place along an axis whose fields stand for those at `index`, which may lie outside the grid. */
  sourceOf(axis: number, index: number): number {
    const [size, pair] = [this.size[axis], this.faces[axis]];
    if (!pair) return modulo(index, size);
    if (index >= 0 && index < size) return index;
    const image = index < 0 ? -1 - index : 2 * size - 1 - index;
    return Math.max(0, Math.min(size - 1, pair[Number(index > 0)].type === 'slip' ? image : index));
  }

  /** Whether a link from this place along an axis can meet a wall or an inlet of that axis. */
  isNearClosed(axis: number, index: number): boolean {
    const { reach, size } = this;
    const pair = this.faces[axis];
    return !!pair && ((index < reach && isClosed(pair[0])) || (index >= size[axis] - reach && isClosed(pair[1])));
  }

  mayHaveSolids(from: Vector, to: Vector): boolean {
    return this.boundaries.mayHaveWalls(from, to);
  }

  cutsOf(cell: Vector, nearSolids: boolean): Cut[] {
    if (nearSolids && this.boundaries.isSolid(cell[0], cell[1], cell[2])) return [];
    const cuts = nearSolids ? this.cutsBySolids(cell) : [];
    if (!cell.some((index, axis) => this.isNearClosed(axis, index))) return cuts;
    const others = [...this.velocities.keys()].filter((i) => !cuts.some(({ direction }) => direction === i));
    return [...cuts, ...others.flatMap((direction) => this.cutByFaces(cell, direction) ?? [])];
  }

  private settingOf(place: string, changes: Parameters = {}): number {
    within(place, () => parametersOf(this.kernel, changes));
    const known = this.settings.findIndex((other) => JSON.stringify(other) === JSON.stringify(changes));
    return known < 0 ? this.settings.push({ ...changes }) - 1 : known;
  }

  /** A link through a corner leads into both walls, and takes the parameters of the first. */
  private cutByFaces(cell: Vector, direction: number): Cut | undefined {
    let cut: Cut | undefined;
    for (const [axis, pair] of this.faces.entries()) {
      const end = cell[axis] + this.velocities[direction][axis];
      const side = Number(end > 0);
      if (!pair || (end >= 0 && end < this.size[axis]) || !isClosed(pair[side])) continue;
      const depth =
        pair[side].type === 'wall' ? Math.abs(this.boundaries.directions.trueVelocities[direction][axis]) : 0;
      const setting = cut?.depth ? cut.setting : this.faceSettings[2 * axis + side];
      cut = { direction, depth: depth + (cut?.depth ?? 0), setting };
    }
    return cut;
  }

  private cutsBySolids([x, y, z]: Vector): Cut[] {
    const { opposite, trueVelocities, weights } = this.boundaries.directions;
    const links: { direction: number; solid: number }[] = [];
    this.boundaries.forEachWall(x, y, z, (coming, { solid }) => {
      if (coming < this.velocities.length) links.push({ direction: opposite[coming], solid });
    });
    const inwards = [0, 1, 2].map((axis) =>
      links.reduce((sum, { direction }) => sum + weights[direction] * trueVelocities[direction][axis], 0),
    );
    return links.map(({ direction, solid }) => ({
      direction,
      depth: dot(inwards, trueVelocities[direction]) / Math.hypot(...inwards) || 0,
      setting: this.solidSettings[solid],
    }));
  }
}
