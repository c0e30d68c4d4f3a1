/** What the definitions of all the sets give together, exactly, for the check of a joined program. */
import type { Variant } from '../../../common/kernel.ts';
import { MODULAR, scramble } from '../../algebra/arithmetic.ts';
import { calculate } from '../../algebra/calculation.ts';
import {
  type AcrossSets,
  acrossSets,
  degreeInVelocity,
  followingPopulations,
  midpointSources,
  reactingPopulations,
} from '../../method/system.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { inCode, setsOf } from '../../scheme/system.ts';
import { definedValues, type Values } from '../check.ts';
import { inputsOfSets } from './inputs.ts';
import { formulasOf, type Part, variantOfSet } from './interface.ts';

const { add, subtract, multiply, reciprocal, constant } = MODULAR;

/**
 * The scheme's own force is taken at the velocity that the program claims. The definition then finds a velocity from
 * that force, and the two agree only if the program has solved for it.
 */
export function expectedValues(scheme: Scheme, variant: Variant, claimed: Values): Record<'collision' | Part, Values> {
  const [{ scalars, force, density }, sets] = [scheme.system, setsOf(scheme)];
  const value: AcrossSets<bigint> = (set, name) => values[set](name);
  const atClaim = acrossSets(
    scheme,
    MODULAR,
    (_, name) => claimed(name),
    (set, name) => (degreeInVelocity(scheme)(set, name) === 0 ? value(set, name) : undefined),
  );
  const input = inputsOfSets(scheme, variant, {
    arithmetic: MODULAR,
    given: scramble,
    value,
    force: (axis) =>
      add(
        variant.forced
          ? multiply(scramble(`F${axis}`), density ? reciprocal(calculate(density, MODULAR, values[0])) : 1n)
          : 0n,
        force ? calculate(force[scheme.axes.indexOf(axis)], MODULAR, (name) => atClaim(0, name)) : 0n,
      ),
    rate: (time) => reciprocal(calculate(time, MODULAR, values[0])),
  });
  const values: Values[] = sets.map(({ scheme: own, velocities }, set) =>
    own
      ? definedValues(own, variantOfSet(scheme, variant, set), (name) => input(set, name))
      : () =>
          multiply(
            velocities.reduce((sum, _, i) => add(sum, input(set, `f${i}`)), 0n),
            reciprocal(value(0, 'rho')),
          ),
  );

  const amounts = scalars.map((_, index) => value(index + 1, 'rho'));
  const sources = midpointSources(MODULAR, amounts, (at) => {
    const lookUp: Values = (name) => at[scalars.findIndex(({ symbol }) => symbol === name)] ?? value(0, name);
    return scalars.map(({ source }) => (source ? calculate(source, MODULAR, lookUp) : 0n));
  });
  const carried = scalars.flatMap(({ scheme: own, aliases }, index) => {
    const lookUp: Values = (name) => {
      if (name === 'c' || name === 'source') return (name === 'c' ? amounts : sources)[index];
      if (name === 'keep') return subtract(1n, value(0, aliases?.get('omega') as string));
      return /^g\d/.test(name) ? input(index + 1, `f${name.slice(1)}`) : value(own ? index + 1 : 0, name);
    };
    return (own ? reactingPopulations(own) : followingPopulations(scheme)).map((formula) =>
      calculate(formula, MODULAR, lookUp),
    );
  });
  const further = new Map([
    ...scalars.map(({ name, offset }, index) => [inCode(name), add(amounts[index], constant(offset))] as const),
    ...carried.map((population, index) => [`post${scheme.velocities.length + index}`, population] as const),
  ]);
  const ofPart =
    (part: Part): Values =>
    (name) =>
      calculate(formulasOf(scheme, part)[Number(name.slice('value'.length))], MODULAR, values[0]);
  return {
    collision: (name) => further.get(name) ?? value(0, name),
    fields: ofPart('fields'),
    outputs: ofPart('outputs'),
  };
}
