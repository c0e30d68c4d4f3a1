/** Rules for the populations that come in through a face of the box: walls, inlets, free slip and outlets. */
import { InputError } from '../../common/errors.ts';
import type { Vector } from '../grid/box.ts';
import type { Varying } from '../grid/values.ts';
import type { Directions } from './directions.ts';
import type { Boundary, Enclosure, Face } from './enclosure.ts';
import type { Rule } from './rule.ts';

/** A face that a link passes through. */
export interface Crossed {
  readonly axis: number;
  readonly boundary: Boundary;
}

type Velocity = Vector | Varying<Vector>;

export const HERE: Vector = [0, 0, 0];

/** The low and the high face of x, y and z, or nothing where the axis is periodic. */
export function facesOf(flow: Enclosure): (readonly [Boundary, Boundary] | undefined)[] {
  const dimensions = flow.size.length;
  return (['x', 'y', 'z'] as const).map((letter, axis) => {
    const names: Face[] = [`${letter}-`, `${letter}+`];
    const [low, high] = names.map((name) => flow.boundaries?.[name]);
    if (!low && !high) return undefined;
    const [named, other] = low ? names : names.toReversed();
    if (axis >= dimensions) throw new InputError(`boundaries.${named}: a ${dimensions}D flow has no ${letter} axis`);
    if (!low || !high) {
      throw new InputError(
        `boundaries: ${named} is named but ${other} is not; name both, or neither for a periodic axis`,
      );
    }
    checkVelocity(names[0], low, axis, flow.size);
    checkVelocity(names[1], high, axis, flow.size);
    return [low, high];
  });
}

export function periodicAxes(flow: Enclosure): boolean[] {
  return facesOf(flow).map((pair) => !pair);
}

function checkVelocity(face: Face, boundary: Boundary, axis: number, size: Vector): void {
  const velocity = velocityOf(boundary);
  if (!velocity) return;
  // One point and one time, off every symmetry, stand for a velocity that varies.
  const point = size.map((side) => 0.382 * side).with(axis, face.endsWith('+') ? size[axis] : 0);
  const value = sample(velocity, point, 1);
  const field = `boundaries.${face}.velocity`;
  if (value.length !== size.length || !value.every(Number.isFinite)) {
    throw new InputError(`${field}: needs ${size.length} finite numbers, one for each dimension`);
  }
  if (boundary.type === 'wall' && Math.abs(value[axis]) > 1e-12) {
    throw new InputError(
      `${field}: a wall moves along itself, so its ${face[0]} component must be 0; for flow through it use an inlet`,
    );
  }
}

export function velocityOf(boundary: Boundary): Velocity | undefined {
  return 'velocity' in boundary ? boundary.velocity : undefined;
}

export function sample(quantity: Velocity, position: Vector, time: number): Vector {
  if (!('varies' in quantity)) return quantity;
  return quantity.varies === 'time' ? quantity.at(time) : quantity.at(position, time);
}

/** That of a uniform start, or else 1. An outlet that names no density holds this one. */
export function ambientDensity(flow: Enclosure): number {
  return typeof flow.initial?.density === 'number' ? flow.initial.density : 1;
}

/** The density at which walls and inlets push: an outlet's, or else the ambient one. */
export function referenceDensity(flow: Enclosure): number {
  for (const boundary of Object.values(flow.boundaries ?? {})) {
    if (boundary?.type === 'outlet' && boundary.density !== undefined) return boundary.density;
  }
  return ambientDensity(flow);
}

/**
 * What moving faces add to a bounced population, per unit of e·u. Where faces meet, each component of u is the faster
 * face's: so a lid takes out at one corner what it puts in at the other, and an inlet delivers its whole flux.
 */
export function push(velocities: readonly Velocity[], position: Vector, e: Vector, scale: number): Rule['constant'] {
  const at = (time: number): number => {
    const samples = velocities.map((velocity) => sample(velocity, position, time));
    let along = 0;
    for (let axis = 0; axis < position.length; axis++) {
      let fastest = 0;
      for (const u of samples) if (!(Math.abs(u[axis]) <= Math.abs(fastest))) fastest = u[axis];
      along += e[axis] * fastest;
    }
    return scale * along;
  };
  return velocities.some((velocity) => 'varies' in velocity && velocity.varies !== 'space') ? at : at(0);
}

/**
 * Beyond a slip face lies the mirror image of the cell before it. Beyond an outlet lies a copy of that cell, at the
 * density which puts the outlet's own on the face between the two.
 */
export function ghostRule(
  directions: Directions,
  direction: number,
  crossed: readonly Crossed[],
  ambient: number,
): Rule {
  const e = directions.velocities[direction];
  const typeAt = (axis: number): string | undefined => crossed.find((face) => face.axis === axis)?.boundary.type;
  const source = e.map((step, axis) => (typeAt(axis) || step === 0 ? 0 : -step));
  const mirrored = directions.find(e.map((step, axis) => (typeAt(axis) === 'slip' ? -step : step)));
  const outlet = crossed.map(({ boundary }) => boundary).find((boundary) => boundary.type === 'outlet');
  if (!outlet) return { source, terms: [{ direction: mirrored, weight: 1 }], constant: 0 };
  const share = 2 * directions.weights[direction];
  return {
    source,
    terms: directions.weights.map((_, i) => ({ direction: i, weight: Number(i === mirrored) - share })),
    constant: share * ((outlet.density ?? ambient) - 1),
  };
}
