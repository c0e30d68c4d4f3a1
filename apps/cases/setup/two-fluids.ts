/** A case of the model two-phase, or of a user's copy of it: its two fluids, and the numbers that they make. */
import { InputError } from '../../../common/errors.ts';
import type { Parameters } from '../../../common/rates.ts';
import { listOf } from '../../../common/text.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import { periodicAxes } from '../../../runtime/boundaries/faces.ts';
import { product, type Vector } from '../../../runtime/grid/box.ts';
import { sample } from '../../../runtime/grid/values.ts';
import type { Scope } from '../expressions/scope.ts';
import type { CaseDocument } from '../file/schema.ts';
import { forEachCell, wholeGrid } from '../output/boxes.ts';
import type { Scales } from './scales.ts';
import type { CaseFlow } from './solids.ts';

/** The scalar that is 1 in the first fluid and 0 in the second. */
export const PHASE = 'phi';

const MATERIAL = ['rho2', 'nu2', 'sigma'] as const;

/** In lattice units. */
export type Mixture = Readonly<Record<(typeof MATERIAL)[number] | 'width', number>>;

export interface TwoFluids extends Mixture {
  /** The reference, or else the diameter that the lesser fluid would have as one drop. */
  readonly length: number;
  /** The case's own, or what gravity should give that drop. 0 if there is no telling. */
  readonly speed: number;
  /** Those with a viscosity or a density take the heavier fluid's. */
  readonly bond: number;
  readonly capillary: number;
  readonly ohnesorge: number;
}

export function checkAngle(field: string, { angle = 90 }: Parameters = {}): void {
  if (!(angle >= 0 && angle <= 180))
    throw new InputError(`${field}.angle: must be from 0 to 180 degrees, not ${angle}`);
}

/** Gives nothing for any other scheme. */
export function readMixture(document: CaseDocument, scheme: Scheme, given: Parameters = {}): Mixture | undefined {
  const keys = [...MATERIAL, 'width'];
  const { scalars, density } = scheme.system;
  if (!density || !scalars.some(({ name }) => name === PHASE) || !keys.every((key) => scheme.parameters.has(`$${key}`)))
    return undefined;
  const missing = MATERIAL.filter((key) => document.units && document.parameters?.[key] === undefined);
  if (missing.length > 0) throw new InputError(`parameters: with "units", give ${listOf(missing, 'and')} in SI`);
  const lattice = (key: string): number => given[key] ?? scheme.parameters.get(`$${key}`) ?? 1;
  for (const key of [...keys, 'mobility']) {
    if (lattice(key) > 0 || (key === 'sigma' && lattice(key) === 0)) continue;
    const least = key === 'sigma' ? '0 or more' : 'more than 0';
    throw new InputError(`parameters.${key}: must be ${least}, not ${document.parameters?.[key]}`);
  }
  checkAngle('parameters', given);
  return { rho2: lattice('rho2'), nu2: lattice('nu2'), sigma: lattice('sigma'), width: lattice('width') };
}

/** Which fluid there is less of at the start, how much of it, and how far it can fall or rise along `gravity`. */
function lesserFluid(flow: CaseFlow, { spacing, lengths }: Scope, gravity: Vector): [number, number, number] {
  const phase = flow.scalars?.[PHASE]?.initial as Float64Array;
  const [volumes, depths, strength] = [[0, 0], [0, 0], Math.hypot(...gravity) || 1];
  forEachCell(wholeGrid(flow.size), (cell, x, y, z) => {
    const below = (g: number, axis: number): number =>
      Math.abs(g) *
      (g < 0 ? ([x, y, z][axis] + 0.5) * spacing[axis] : lengths[axis] - ([x, y, z][axis] + 0.5) * spacing[axis]);
    const height = gravity.reduce((sum, g, axis) => sum + below(g, axis), 0) / strength;
    for (const [fluid, share] of [phase[cell], 1 - phase[cell]].entries()) {
      volumes[fluid] += share;
      depths[fluid] += share * height;
    }
  });
  const fluid = Number(volumes[1] < volumes[0]);
  const isEndless = periodicAxes(flow).some((periodic, axis) => periodic && gravity[axis]);
  return [fluid, volumes[fluid] * product(spacing), isEndless ? Infinity : depths[fluid] / volumes[fluid] || 0];
}

export function twoFluidsOf(
  mixture: Mixture,
  { gravity: formulas, reference }: CaseDocument,
  scope: Scope,
  { flow, scales, steps }: { flow: CaseFlow; scales: Scales; steps: number },
): TwoFluids {
  const { units, lengths } = scope;
  const middle = lengths.map((length) => length / 2);
  const gravity = formulas
    ? sample(scope.vectorField('gravity', formulas, units.velocity / units.time), middle, 0)
    : [];
  const [fluid, volume, height] = lesserFluid(flow, scope, gravity);
  const [densities, viscosities] = [
    [1, mixture.rho2],
    [scales.viscosity, mixture.nu2],
  ];
  const diameter = [volume, Math.sqrt((4 * volume) / Math.PI), Math.cbrt((6 * volume) / Math.PI)][lengths.length - 1];
  const length = reference?.length === undefined && diameter >= 1 ? diameter : scales.length;

  // A drop or a bubble is held back by the inertia of the fluid around it, by its viscosity, or by lack of room or time.
  const [own, around, heavier] = [densities[fluid], densities[1 - fluid], Number(mixture.rho2 > 1)];
  const weight = Math.abs(own - around) * Math.hypot(...gravity);
  const driven = Math.min(
    Math.sqrt((weight * diameter) / (2 * around)),
    (weight * diameter ** 2) / (12 * around * viscosities[1 - fluid]),
    own > around && weight > 0 ? Math.sqrt((2 * weight * height) / own) : Infinity,
    (weight * steps) / (own + around / 2),
  );
  const speed = reference?.speed === undefined ? Math.max(scales.speed, driven) : scales.speed;
  const viscosity = densities[heavier] * viscosities[heavier];
  return {
    ...mixture,
    length,
    speed,
    bond: (weight * length ** 2) / mixture.sigma,
    capillary: (viscosity * speed) / mixture.sigma,
    ohnesorge: viscosity / Math.sqrt(densities[heavier] * mixture.sigma * length),
  };
}
