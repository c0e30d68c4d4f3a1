/** The faces of the box: which there are, and whether what they prescribe makes sense. */
import { InputError } from '../../common/errors.ts';
import type { Vector } from '../grid/box.ts';
import { sample, type Varying } from '../grid/values.ts';
import type { Boundary, Enclosure, Face } from './enclosure.ts';

export type Velocity = Vector | Varying<Vector>;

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
    return [low, high];
  });
}

export function periodicAxes(flow: Enclosure): boolean[] {
  return facesOf(flow).map((pair) => !pair);
}

/** `size` is in true lengths. */
export function checkVelocity(face: Face, boundary: Boundary, size: Vector): void {
  const axis = 'xyz'.indexOf(face[0]);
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

/** That of a uniform start, or else 1. An outlet that names no density holds this one. */
export function ambientDensity(flow: Enclosure): number {
  return typeof flow.initial?.density === 'number' ? flow.initial.density : 1;
}

export function hasOutlet({ boundaries = {} }: Enclosure): boolean {
  return Object.values(boundaries).some((boundary) => boundary?.type === 'outlet');
}

export function outletDensity(flow: Enclosure, boundary: Boundary): number | Varying<number> {
  return ('density' in boundary ? boundary.density : undefined) ?? ambientDensity(flow);
}

/** The density at which walls and inlets push: the lowest outlet's at the start, or else the ambient one. */
export function referenceDensity(flow: Enclosure): number {
  const outlets = Object.values(flow.boundaries ?? {}).filter((boundary) => boundary?.type === 'outlet');
  if (outlets.length === 0) return ambientDensity(flow);
  return Math.min(...outlets.map((outlet) => sample(outletDensity(flow, outlet), [], 0)));
}
