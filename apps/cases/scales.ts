/** The numbers that say what kind of flow a case is, before it runs: Reynolds, Mach and the scales behind them. */
import type { Kernel } from '../../common/kernel.ts';
import { facesOf, sample, velocityOf } from '../../runtime/boundaries/faces.ts';
import type { Vector } from '../../runtime/grid/box.ts';
import type { Flow } from '../../runtime/simulation/flow.ts';
import { shearRate } from './physics.ts';
import type { CaseDocument } from './schema.ts';
import type { Scope } from './scope.ts';
import type { CaseFlow } from './solids.ts';

/** In lattice units. */
export interface Scales {
  readonly omega: number;
  readonly viscosity: number;
  /** The reference, or else the fastest that the case prescribes or its force should reach. 0 if there is no telling. */
  readonly speed: number;
  readonly length: number;
  readonly reynolds: number;
  readonly mach: number;
  /** ½ρU²A, by which a force becomes a coefficient, if the case gives a reference speed and size. */
  readonly dynamicForce?: number;
}

const SAMPLES = 16;

/** Up to `SAMPLES` + 1 cells, spread evenly from the first to the last. */
function spread(count: number): number[] {
  return [...new Set(Array.from({ length: SAMPLES + 1 }, (_, i) => Math.round((i * (count - 1)) / SAMPLES)))];
}

function grid(coordinates: readonly number[][]): Vector[] {
  return coordinates.reduce<Vector[]>(
    (points, line) => points.flatMap((point) => line.map((c) => [...point, c])),
    [[]],
  );
}

function prescribedVelocities(flow: Flow, steps: number): Vector[] {
  const centres = flow.size.map((cells) => spread(cells).map((index) => index + 0.5));
  const initial = flow.initial?.velocity;
  const atStart = typeof initial === 'function' ? grid(centres).map(initial) : Array.isArray(initial) ? [initial] : [];
  const onFaces = facesOf(flow).flatMap((pair, axis) =>
    (pair ?? []).flatMap((boundary, side) => {
      const velocity = velocityOf(boundary);
      if (!velocity) return [];
      const points = grid(centres.with(axis, [side * flow.size[axis]]));
      return spread(Math.max(1, steps)).flatMap((time) => points.map((point) => sample(velocity, point, time)));
    }),
  );
  return [...atStart, ...onFaces];
}

/** The narrowest gap between two walls. */
function gapOf(flow: Flow): number {
  const walled = facesOf(flow).map((pair) => pair?.every(({ type }) => type === 'wall'));
  return Math.min(...flow.size.filter((_, axis) => walled[axis]));
}

/** A steady, uniform force speeds the fluid up until walls hold it at Poiseuille's speed. */
function drivenVelocity(flow: Flow, steps: number, viscosity: number): Vector {
  if (!Array.isArray(flow.force) || flow.solids?.length) return flow.size.map(() => 0);
  const time = Math.min(steps, gapOf(flow) ** 2 / (8 * viscosity));
  const faces = facesOf(flow);
  return flow.force.map((force, axis) => (faces[axis] ? 0 : force * time));
}

export function scalesOf(
  flow: CaseFlow,
  steps: number,
  kernel: Kernel,
  scope: Scope,
  reference: CaseDocument['reference'] = {},
): Scales {
  const given = (key: keyof typeof reference, unit: number): number | undefined =>
    reference[key] === undefined ? undefined : scope.positive(`reference.${key}`, reference[key], unit);
  const dimensions = flow.size.length;
  const omega = shearRate(flow.omega, kernel);
  const viscosity = kernel.cs2 * (1 / omega - 0.5);
  const velocities = [drivenVelocity(flow, steps, viscosity), ...prescribedVelocities(flow, steps)];
  const peak = velocities.reduce((fastest, velocity) => Math.max(fastest, Math.hypot(...velocity)), 0);
  const [speed, length] = [given('speed', scope.units.velocity), given('length', scope.units.length)];
  const area =
    given('area', scope.units.length ** (dimensions - 1)) ??
    (length && dimensions === 3 ? (Math.PI * length ** 2) / 4 : length);
  const scale = {
    speed: speed ?? peak,
    length: length ?? flow.solids[0]?.extent ?? Math.min(gapOf(flow), Math.max(...flow.size)),
  };
  return {
    omega,
    viscosity,
    ...scale,
    reynolds: (scale.speed * scale.length) / viscosity,
    mach: Math.max(scale.speed, peak) / Math.sqrt(kernel.cs2),
    dynamicForce: speed && area && 0.5 * speed ** 2 * area,
  };
}
