/** Rules for the populations that come in through a face of the box: walls, inlets, free slip and outlets. */
import { inThree, type Vector } from '../grid/box.ts';
import { isVarying, sample, type Varying, variesInTime } from '../grid/values.ts';
import type { Directions } from './directions.ts';
import { type Boundary, type Condition, type Enclosure, FACES } from './enclosure.ts';
import { ambientDensity, facesOf, velocityOf } from './faces.ts';
import type { Rule, Timed } from './rule.ts';

/** A face that a link passes through. */
interface Crossed {
  readonly axis: number;
  /** Its index among `FACES`. */
  readonly face: number;
  readonly boundary: Boundary;
}

/** A link, by the cell that it ends in. */
interface Link {
  readonly cell: Vector;
  readonly direction: number;
  readonly crossed: readonly Crossed[];
}

type Quantity = number | Vector | Varying<number | Vector>;

const isClosed = ({ boundary: { type } }: Crossed): boolean => type === 'wall' || type === 'inlet';
const ONE = (): number => 1;

function joined(parts: readonly Rule['constant'][]): Rule['constant'] {
  if (parts.every((part) => typeof part === 'number')) return parts.reduce((sum, part) => sum + part, 0);
  return parts.flatMap((part) => (typeof part === 'number' ? (part === 0 ? [] : { factor: part, at: ONE }) : part));
}

export class FaceRules {
  private readonly flow: Enclosure;
  private readonly directions: Directions;
  private readonly faces: ReturnType<typeof facesOf>;
  private readonly size: Vector;
  private readonly reach: number;
  private readonly uniformRules = new Map<number, Rule>();
  /** At which walls and inlets push. */
  private readonly density: number;
  /** For each quantity that varies in time alone, its components. Links share them, so each is asked once a step. */
  private readonly components = new Map<Quantity, Timed['at'][]>();

  constructor(flow: Enclosure, directions: Directions, density: number) {
    this.flow = flow;
    this.directions = directions;
    this.faces = facesOf(flow);
    this.size = inThree(flow.size, 1);
    this.density = density;
    this.reach = Math.max(...directions.velocities.flat().map(Math.abs));
  }

  rule(cell: Vector, direction: number): Rule {
    const { size, reach } = this;
    // Cells that are further from the faces than anything moves are all alike.
    let key = direction;
    for (let axis = 0; axis < 3; axis++) {
      key =
        (key * (reach + 1) + Math.min(cell[axis], reach)) * (reach + 1) + Math.min(size[axis] - 1 - cell[axis], reach);
    }
    const known = this.uniformRules.get(key);
    if (known) return known;
    const link = this.linkOf(cell, direction);
    const rule = this.ruleOf(link);
    const { scalar = '' } = this.directions.species[direction];
    const given = link.crossed.flatMap(({ face, boundary }) => [
      velocityOf(boundary),
      ...Object.values(this.flow.scalars?.[scalar]?.boundaries?.[FACES[face]] ?? {}),
    ]);
    if (given.every((quantity) => !isVarying(quantity) || quantity.varies === 'time')) this.uniformRules.set(key, rule);
    return rule;
  }

  private ruleOf(link: Link): Rule {
    const { direction } = link;
    const { scalar } = this.directions.species[direction];
    if (scalar !== undefined) return this.scalarRule(link, scalar);
    if (!link.crossed.some(isClosed)) return this.ghostRule(link, true);
    return { ...this.bounce(link, 1), constant: this.push(link, this.density), face: this.faceOfType(link, 'inlet') };
  }

  /** Where a slip face or an outlet would take the population from. */
  sourceOf(cell: Vector, direction: number): Vector {
    const link = this.linkOf(cell, direction);
    return link.crossed.some(isClosed) ? [0, 0, 0] : this.ghostRule(link, false).source;
  }

  private linkOf(cell: Vector, direction: number): Link {
    const e = this.directions.velocities[direction];
    const crossed = this.faces.flatMap((pair, axis) => {
      const upstream = cell[axis] - e[axis];
      const side = upstream < 0 ? 0 : upstream >= this.size[axis] ? 1 : -1;
      return pair && side !== -1 ? { axis, face: 2 * axis + side, boundary: pair[side] } : [];
    });
    return { cell, direction, crossed };
  }

  private faceOfType({ crossed }: Link, type: Boundary['type']): number | undefined {
    return crossed.find(({ boundary }) => boundary.type === type)?.face;
  }

  /** How far it is along an axis to the mirror image of the cell upstream. That is 0 unless the velocity skips cells. */
  private toImage({ cell, direction }: Link, { axis, face }: Crossed): number {
    const upstream = cell[axis] - this.directions.velocities[direction][axis];
    return (face % 2 === 0 ? -1 : 2 * this.size[axis] - 1) - upstream - cell[axis];
  }

  private bounce(link: Link, weight: number): Pick<Rule, 'source' | 'terms'> {
    const source = [0, 0, 0];
    for (const face of link.crossed) source[face.axis] = this.toImage(link, face);
    return { source, terms: [{ direction: this.directions.opposite[link.direction], weight }] };
  }

  /**
   * Where a link meets a face. A wall is asked beside the cell itself, so that what it adds to some of the cell's
   * populations it takes from others, and keeps mass whatever its profile.
   */
  private pointOn({ cell, direction }: Link, { axis, face, boundary }: Crossed): Vector {
    const { velocities, spacing } = this.directions;
    const e = velocities[direction];
    const share = boundary.type === 'wall' ? 0 : (cell[axis] + 0.5 - (face % 2) * this.size[axis]) / e[axis];
    return this.flow.size.map(
      (side, other) => spacing[other] * (other === axis ? (face % 2) * side : cell[other] + 0.5 - share * e[other]),
    );
  }

  /** The components of a quantity at a point, weighted by `factors` and added. */
  private weighted(quantity: Quantity, point: Vector, factors: Vector): Rule['constant'] {
    const component = (time: number, index: number): number => [sample(quantity, point, time)].flat()[index] ?? 0;
    const at = (time: number): number => {
      const values = [sample(quantity, point, time)].flat();
      return values.reduce((sum, value, index) => sum + factors[index] * value, 0);
    };
    if (!isVarying(quantity) || quantity.varies === 'space') return at(0);
    if (quantity.varies === 'both') {
      const products = quantity.products?.filter((product) => factors[product.component] !== 0);
      return (
        products?.map(({ component, space, time }) => ({ factor: factors[component] * space(point), at: time })) ?? [
          { factor: 1, at },
        ]
      );
    }
    const shared = this.components.get(quantity) ?? [0, 1, 2].map((index) => (time: number) => component(time, index));
    this.components.set(quantity, shared);
    return factors.flatMap((factor, index) => (factor === 0 ? [] : { factor, at: shared[index] }));
  }

  /**
   * What moving faces add to a bounced population. Where faces meet, each component of the velocity is the faster face's:
   * so a lid takes out at one corner what it puts in at the other, and an inlet delivers its whole flux.
   */
  private push(link: Link, density: number, faces: readonly Crossed[] = link.crossed): Rule['constant'] {
    const { trueVelocities, shares } = this.directions;
    const factors = trueVelocities[link.direction].map((speed) => speed * shares[link.direction] * density);
    const moving = faces.flatMap((face) => {
      const velocity = velocityOf(face.boundary);
      return velocity ? { velocity, point: this.pointOn(link, face) } : [];
    });
    if (moving.length < 2) return moving.length === 0 ? 0 : this.weighted(moving[0].velocity, moving[0].point, factors);
    const at = (time: number): number => {
      const samples = moving.map(({ velocity, point }) => sample(velocity, point, time));
      const fastest = samples.reduce((a, b) =>
        a.map((speed, axis) => (Math.abs(b[axis]) <= Math.abs(speed) ? speed : b[axis])),
      );
      return fastest.reduce((sum, speed, axis) => sum + factors[axis] * speed, 0);
    };
    return moving.some(({ velocity }) => variesInTime(velocity)) ? [{ factor: 1, at }] : at(0);
  }

  /**
   * Beyond a slip face lies the mirror image of the cells before it. Beyond an outlet lies a copy of the last cell, which
   * for a flow has the density that puts the outlet's own on the face between the two.
   */
  private ghostRule(link: Link, holdsDensity: boolean): Rule {
    const { cell, direction, crossed } = link;
    const { velocities, weights, species, find } = this.directions;
    const source = velocities[direction].map((step) => 0 - step);
    const mirrored = [...velocities[direction]];
    for (const face of crossed) {
      const { axis, boundary } = face;
      source[axis] =
        boundary.type === 'slip' ? this.toImage(link, face) : (face.face % 2) * (this.size[axis] - 1) - cell[axis];
      if (boundary.type === 'slip') mirrored[axis] *= -1;
    }
    const [copied, face] = [find(direction, mirrored), this.faceOfType(link, 'outlet')];
    const outlet = crossed.map(({ boundary }) => boundary).find((boundary) => boundary.type === 'outlet');
    if (!outlet || !holdsDensity) return { source, terms: [{ direction: copied, weight: 1 }], constant: 0, face };
    const share = 2 * weights[direction];
    const terms = weights
      .slice(0, species[direction].count)
      .map((_, i) => ({ direction: i, weight: Number(i === copied) - share }));
    return { source, terms, constant: this.excess(outlet.density ?? ambientDensity(this.flow), 1, [], share), face };
  }

  /** `factor` times what a quantity has above `rest`. The difference is taken first, so f32 loses nothing by it. */
  private excess(quantity: number | Varying<number>, rest: number, point: Vector, factor: number): Rule['constant'] {
    if (!variesInTime(quantity)) return factor * (sample(quantity, point, 0) - rest);
    if ((quantity as Varying<number>).varies === 'both')
      return [{ factor, at: (time) => sample(quantity, point, time) - rest }];
    const [at] = this.components.get(quantity) ?? [(time: number): number => sample(quantity, point, time) - rest];
    this.components.set(quantity, [at]);
    return [{ factor, at }];
  }

  /** Where faces meet, a value wins over a flux. */
  private scalarRule(link: Link, name: string): Rule {
    const { direction, crossed } = link;
    const { species, weights, shares, trueVelocities } = this.directions;
    const { offset = 1 } = species[direction];
    const conditions = crossed.flatMap((face): (Crossed & Condition)[] => {
      const condition = this.flow.scalars?.[name]?.boundaries?.[FACES[face.face]];
      return condition ? [{ ...face, ...condition }] : [];
    });
    const held = conditions.find((condition) => 'value' in condition);
    if (held) {
      const [point, velocity] = [this.pointOn(link, held), velocityOf(held.boundary)];
      const pairAt = (time: number): number =>
        velocity ? this.directions.pairAt(direction, sample(velocity, point, time)) : 2 * weights[direction];
      const constant = variesInTime(velocity)
        ? [{ factor: 1, at: (time: number) => pairAt(time) * (sample(held.value, point, time) - offset) }]
        : this.excess(held.value, offset, point, pairAt(0));
      return { ...this.bounce(link, -1), constant, face: held.face };
    }
    if (conditions.length === 0 && !crossed.some(isClosed)) return this.ghostRule(link, false);
    const fluxes = conditions.map((face) =>
      'flux' in face
        ? this.weighted(face.flux, this.pointOn(link, face), [
            shares[direction] * Math.abs(trueVelocities[direction][face.axis]),
          ])
        : 0,
    );
    // The populations leave out the offset, which an inlet would carry in.
    const inlets = crossed.filter(({ boundary }) => boundary.type === 'inlet');
    const constant = joined([...fluxes, this.push(link, -offset, inlets)]);
    return { ...this.bounce(link, 1), constant, face: (conditions[0] ?? inlets[0])?.face };
  }
}
