/** What the program of a whole scheme takes and gives, by name. */
import type { Variant } from '../../../common/kernel.ts';
import type { Calculation } from '../../algebra/calculation.ts';
import { type Rational, ZERO } from '../../algebra/rational.ts';
import { takesForce } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { derivativeName, inCode, setsOf } from '../../scheme/system.ts';
import { driveOf, outputNames, variantsOf } from '../forms/interface.ts';

/** What is computed apart from the collision: the fields that neighbours need, or the quantities to write. */
export type Part = 'fields' | 'outputs';

/** The fields are followed by the values that some of them have across a wall. */
export function formulasOf({ system: { fields, outputs } }: Scheme, part: Part): Calculation[] {
  if (part === 'outputs') return [...outputs.values()];
  return [...fields.map(({ formula }) => formula), ...fields.flatMap(({ wall }) => wall ?? [])];
}

/** What each cell is given beside its populations: the force, the inputs, and the derivatives. */
export function givenNames(scheme: Scheme): string[] {
  const { system } = scheme;
  return [
    ...driveOf(scheme),
    ...system.inputs.map(({ name }) => inCode(name)),
    ...system.derivatives.map((derivative) => derivativeName(system, derivative)),
  ];
}

/** The outputs of a collision beside the populations. */
export function stateNames(scheme: Scheme): string[] {
  const own = outputNames(scheme).filter((name) => !name.startsWith('post'));
  return [...own, ...scheme.system.scalars.map(({ name }) => inCode(name))];
}

/** What departures are counted from. A scalar is stored whole. */
export function restOf(scheme: Scheme): Rational[] {
  return setsOf(scheme).flatMap(({ velocities }, set) => (set === 0 ? scheme.weights : velocities.map(() => ZERO)));
}

/** The most general first. Without a force the inputs keep their defaults, but nothing stands in for a derivative. */
export function allVariants(scheme: Scheme): Variant[] {
  const { inputs, derivatives } = scheme.system;
  if (inputs.length + derivatives.length === 0) return variantsOf(scheme);
  const forces = derivatives.length > 0 ? [true] : [true, false];
  return forces.flatMap((forced) => [false, true].map((shearOnly) => ({ shearOnly, forced })));
}

/** The variant of one set's own collision. A scalar has the one rate, and is given the velocity. */
export function variantOfSet(scheme: Scheme, { shearOnly, forced }: Variant, set: number): Variant {
  if (set > 0) return { shearOnly: true, forced: true };
  return {
    shearOnly,
    forced: scheme.carried ? forced : takesForce(scheme) && (forced || scheme.system.force !== undefined),
  };
}
