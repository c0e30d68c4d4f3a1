/** One link through the faces, with what the flow's rule and those of its scalars both need. */
import type { Vector } from '../../grid/box.ts';
import { sample, variesInTime } from '../../grid/values.ts';
import type { Directions } from '../directions.ts';
import type { Enclosure } from '../enclosure.ts';
import type { Equilibria } from '../equilibria.ts';
import { outletDensity } from '../faces.ts';
import { difference, type Parts, partsOf, product, read, type Sum, scaled, sum, weighted, whole } from '../terms.ts';
import { type Crossing, type Crossings, type Face, ofType } from './crossing.ts';

export interface Setting {
  readonly flow: Enclosure;
  readonly directions: Directions;
  readonly equilibria: Equilibria;
  readonly crossings: Crossings;
}

/** A sum over the values of the cell at `offset`. */
export type Piece = readonly [offset: Vector, terms: Sum];

/** A rule in the making: what the face sends, and what the fluid gains from some faces, which they share equally. */
export interface Draft {
  readonly sent: readonly Piece[];
  readonly gained: readonly (readonly [faces: readonly Face[], ...Piece])[];
}

export const HERE: Vector = [0, 0, 0];

function fastest(speeds: Vector): number {
  const most = Math.max(...speeds.map(Math.abs));
  const winners = speeds.filter((speed) => Math.abs(speed) === most);
  return winners.reduce((total, speed) => total + speed) / winners.length;
}

export class Link {
  readonly setting: Setting;
  readonly cell: Vector;
  readonly crossing: Crossing;
  readonly inlets: readonly Face[];
  readonly outlets: readonly Face[];

  constructor(setting: Setting, cell: Vector, crossing: Crossing) {
    this.setting = setting;
    this.cell = cell;
    this.crossing = crossing;
    this.inlets = ofType(crossing.faces, 'inlet');
    this.outlets = ofType(crossing.faces, 'outlet');
  }

  pointOn(face: Face): Vector {
    return this.setting.crossings.pointOn(this.cell, this.crossing.direction, face);
  }

  /**
   * The components of the velocity of some faces, weighted and added. Where faces meet, each component is the faster
   * face's. A wall is asked beside the cell whose populations it sends back, so that what it adds to some of them it takes
   * from others, and keeps mass whatever its profile.
   */
  velocity(faces: readonly Face[], factors: Vector): Sum {
    const { flow, crossings } = this.setting;
    const sender = this.cell.map((index, axis) => index + this.crossing.bounced.offset[axis]);
    const moving = faces.flatMap((face) => {
      if (!face.velocity) return [];
      const point = face.boundary.type === 'wall' ? crossings.beside(sender, face) : this.pointOn(face);
      return { velocity: face.velocity, point };
    });
    if (moving.length === 0) return [];
    const combined: Parts['steady'] = (_, time) => {
      const samples = moving.map(({ velocity, point }) => sample(velocity, point, time));
      return flow.size.map((_, axis) => fastest(samples.map((speeds) => speeds[axis])));
    };
    const varies = moving.some(({ velocity }) => variesInTime(velocity));
    const parts = moving.length > 1 ? whole(combined, varies) : partsOf(moving[0].velocity, flow.size.length);
    return weighted(parts, moving[0].point, factors);
  }

  /** What moving walls add to a population of the flow that bounces, and what inlets add to that. */
  pushes(direction: number): [walls: Sum, inlets: Sum] {
    const by = (faces: readonly Face[]): Sum =>
      this.setting.equilibria.push(direction, (factors) => this.velocity(faces, factors));
    const walls = by(ofType(this.crossing.faces, 'wall'));
    return [walls, this.inlets.length > 0 ? difference(by(this.crossing.faces), walls) : []];
  }

  /** What outlets add to a population of the ghost cell, so that their own density lies half-way to the last cell. */
  refill(direction: number): Sum {
    const { flow, equilibria, directions } = this.setting;
    const lacks = this.outlets.map(({ boundary }) =>
      difference(weighted(partsOf(outletDensity(flow, boundary), 1, 1), [], [1]), read(directions.velocities.length)),
    );
    return product(scaled(2 / lacks.length, sum(...lacks)), equilibria.compression(direction));
  }

  /** The rule for a population that an open face makes of the ghost cell's. */
  fromGhost(terms: Sum): Draft {
    const { ghost, bounced } = this.crossing;
    return {
      sent: [[ghost.offset, terms]],
      gained: [
        [this.outlets, ghost.offset, terms],
        [this.outlets, HERE, scaled(-1, read(bounced.direction))],
      ],
    };
  }
}

/** At an edge, a wall or an inlet wins over a slip face or an outlet. */
export function flowRule(link: Link): Draft {
  const { direction, isClosed, bounced, ghost } = link.crossing;
  if (!isClosed) return link.fromGhost(sum(read(ghost.direction), link.refill(direction)));
  const [walls, inlets] = link.pushes(direction);
  return {
    sent: [[bounced.offset, sum(read(bounced.direction), walls, inlets)]],
    gained: [[link.inlets, HERE, inlets]],
  };
}
