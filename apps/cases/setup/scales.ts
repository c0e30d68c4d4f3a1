/** The numbers that say what kind of flow a case is, before it runs: Reynolds, Mach and the scales behind them. */
import { range } from '../../../common/collections.ts';
import type { Kernel } from '../../../common/kernel.ts';
import { isScalar } from '../../../common/species.ts';
import type { Solid } from '../../../runtime/boundaries/enclosure.ts';
import { facesOf, referenceDensity, type Velocity, velocityOf } from '../../../runtime/boundaries/faces.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import { sample } from '../../../runtime/grid/values.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import { centresOf, grid, spread } from '../expressions/sampling.ts';
import type { Scope } from '../expressions/scope.ts';
import type { CaseDocument } from '../file/schema.ts';
import { type Fluid, keepsViscosity } from './fluid.ts';
import { pressureLawOf } from './pressure.ts';
import type { CaseScalar } from './scalars.ts';
import type { CaseFlow } from './solids.ts';
import type { Rates } from './viscosity.ts';

/** In lattice units. */
export interface Scales {
  readonly omega: number;
  readonly viscosity: number;
  /** If the viscosity follows the strain rate: the one that it is taken at, which is the speed over the length. */
  readonly strain?: number;
  /** The reference, or else the fastest that the case prescribes or its force should reach. 0 if there is no telling. */
  readonly speed: number;
  readonly length: number;
  readonly reynolds: number;
  readonly mach: number;
  readonly diffusivities: Readonly<Record<string, number>>;
  /** ½ρU²A, by which a force becomes a coefficient, if the case gives a reference speed and size. */
  readonly dynamicForce?: number;
}

interface Setting {
  readonly kernel: Kernel;
  readonly rates: Rates;
  readonly fluid: Fluid;
  readonly scalars: readonly CaseScalar[];
  /** If it is uniform, and the only force that the kernel adds. */
  readonly gravity?: Vector;
}

function prescribedVelocities(flow: CaseFlow, steps: number, scope: Scope): Vector[] {
  const centres = centresOf(scope);
  const initial = flow.initial?.velocity;
  const atStart = typeof initial === 'function' ? grid(centres).map(initial) : Array.isArray(initial) ? [initial] : [];
  const overTime = (velocity: Velocity | undefined, points: readonly Vector[]): Vector[] =>
    velocity ? spread(Math.max(1, steps)).flatMap((time) => points.map((point) => sample(velocity, point, time))) : [];
  const onFaces = facesOf(flow).flatMap((pair, axis) =>
    (pair ?? []).flatMap((boundary, side) =>
      overTime(velocityOf(boundary), grid(centres.with(axis, [side * scope.lengths[axis]]))),
    ),
  );
  return [
    ...atStart,
    ...onFaces,
    ...flow.solids.flatMap((solid) => (solid.velocity ? overTime(solid.velocity, pointsOn(solid, scope)) : [])),
  ];
}

/** Where some lines along x meet its surface within the box. */
function pointsOn(solid: Solid, scope: Scope): Vector[] {
  const { bounds, centre } = solid;
  const [, ys = [0.5], zs = [0.5]] = centresOf(scope).map((line, axis) =>
    bounds && centre ? [...line, centre[axis]] : line,
  );
  const points = grid([ys, zs]).flatMap(([y, z]) =>
    solid.spans(y, z).map((x) => [x, y, z].slice(0, scope.size.length)),
  );
  return points.filter(([x]) => x >= 0 && x <= scope.lengths[0]);
}

/** The narrowest gap between two walls. */
function gapOf(flow: Flow, { lengths }: Scope): number {
  const walled = facesOf(flow).map((pair) => pair?.every(({ type }) => type === 'wall'));
  return Math.min(...lengths.filter((_, axis) => walled[axis]));
}

const SLICES = 64;

/** A steady, uniform force speeds the fluid up until walls hold it at Poiseuille's speed. */
function drivenVelocity(flow: Flow, steps: number, { kernel, fluid, gravity }: Setting, scope: Scope): Vector {
  const { force: forces = flow.size.map(() => 0) } = flow;
  const [faces, gap] = [facesOf(flow), gapOf(flow, scope)];
  const isUnknown = flow.solids?.length || (kernel.ownForce && !gravity) || (fluid.isMixed && gap < Infinity);
  if (!Array.isArray(forces) || isUnknown || isScalar(kernel)) return flow.size.map(() => 0);
  const inertia = kernel.incompressible ? 1 : referenceDensity(flow);
  const gains = forces.map((force, axis) => (faces[axis] ? 0 : force / inertia + (gravity?.[axis] ?? 0)));
  const gain = Math.hypot(...gains);
  if (gain === 0 || gap === Infinity) return gains.map((part) => part * steps);
  // The stress rises in a line from the middle to a wall, and the speed is the integral of the strain rate.
  const { curve, viscosity } = fluid;
  const strains = curve && range(SLICES).map((i) => curve.strainAt((gain * gap * (i + 0.5)) / (2 * SLICES)));
  const held = strains ? (strains.reduce((a, b) => a + b) * gap) / (2 * SLICES * gain) : gap ** 2 / (8 * viscosity);
  return gains.map((part) => part * Math.min(held, steps));
}

/** At the flow's reference density. Where energy is conserved sound is adiabatic, and this is its speed at the temperature 1. */
export function soundSpeedOf(kernel: Kernel, flow: Flow): number {
  const { cs2, thermal, velocities } = kernel;
  const slope = pressureLawOf(kernel, flow.parameters)?.slopeAt(referenceDensity(flow)) ?? 0;
  return Math.sqrt(slope > 0 ? slope : cs2 * (thermal ? 1 + 2 / velocities[0].length : 1));
}

export function scalesOf(
  flow: CaseFlow,
  steps: number,
  setting: Setting,
  scope: Scope,
  reference: CaseDocument['reference'] = {},
): Scales {
  const given = (key: keyof typeof reference, unit: number): number | undefined =>
    reference[key] === undefined ? undefined : scope.positive(`reference.${key}`, reference[key], unit);
  const { kernel, rates, fluid, scalars } = setting;
  const dimensions = flow.size.length;
  const velocities = [drivenVelocity(flow, steps, setting, scope), ...prescribedVelocities(flow, steps, scope)];
  const peak = velocities.reduce((fastest, velocity) => Math.max(fastest, Math.hypot(...velocity)), 0);
  const [speed, length] = [given('speed', scope.units.velocity), given('length', scope.units.length)];
  const area =
    given('area', scope.units.length ** (dimensions - 1)) ??
    (length && dimensions === 3 ? (Math.PI * length ** 2) / 4 : length);
  const scale = {
    speed: speed ?? peak,
    length: length ?? flow.solids[0]?.extent ?? Math.min(gapOf(flow, scope), Math.max(...scope.lengths)),
  };
  const strain = keepsViscosity(fluid) ? undefined : scale.speed / scale.length;
  const viscosity = strain !== undefined && fluid.curve ? fluid.curve.viscosityAt(strain) : fluid.viscosity;
  return {
    omega: rates.shear,
    viscosity,
    ...(strain !== undefined && { strain }),
    ...scale,
    reynolds: (scale.speed * scale.length) / viscosity,
    mach: Math.max(scale.speed, peak) / soundSpeedOf(kernel, flow),
    diffusivities: Object.fromEntries(
      scalars.flatMap(({ name, options }) => (options ? [[name, options.diffusivity]] : [])),
    ),
    dynamicForce: speed && area && 0.5 * speed ** 2 * area,
  };
}
