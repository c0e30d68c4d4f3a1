/** How far the formulas of a scheme reach past its first set, which decides what that set alone can tell. */
import { type Calculation, namesBehind } from '../algebra/calculation.ts';
import { meaningsOf } from '../method/meanings.ts';
import { isBeforeMoment } from '../scheme/names.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { isAlone, originOf } from '../scheme/system.ts';
import { takesVelocity } from './step.ts';

/** One set of a fluid, or of a scalar that a flow carries. It conserves nothing further, and has no sources of its own. */
export function isPlain(scheme: Scheme): boolean {
  const conservesMore = scheme.moments.some(({ role, order }) => role === 'conserved' && order > 1);
  return isAlone(scheme) && scheme.sources.size === 0 && !conservesMore && takesVelocity(scheme);
}

const namesIn = (scheme: Scheme, formulas: readonly Calculation[]): string[] =>
  formulas.flatMap((formula) => [...namesBehind(formula, meaningsOf(scheme))]);

/** A rate multiplies what is small already, so it is none of these. */
function tableOf({ attractors, sources, equilibrium = [] }: Scheme): Calculation[] {
  return [...attractors.values(), ...sources.values(), ...equilibrium];
}

function derivativesIn(scheme: Scheme): Scheme['system']['derivatives'] {
  const names = namesIn(scheme, [...tableOf(scheme), ...(scheme.system.force ?? [])]);
  return scheme.system.derivatives.filter(({ symbol }) => names.includes(symbol));
}

/** Whether the stress of the first set is made of the gradients of its own conserved quantities, and nothing else. */
export function hasOwnStress(scheme: Scheme): boolean {
  const isForeign = (name: string): boolean => !meaningsOf(scheme)(name) && originOf(scheme, 0, name) !== undefined;
  return (
    scheme.sources.size === 0 && derivativesIn(scheme).length === 0 && !namesIn(scheme, tableOf(scheme)).some(isForeign)
  );
}

/** Whether the first set takes a derivative of something that a shear wave changes. */
export function seesShearOfNeighbours(scheme: Scheme): boolean {
  const fields = derivativesIn(scheme).map(({ field }) => scheme.system.fields[field].formula);
  return namesIn(scheme, fields).some((name) => /^(u[xyz]|feq\d+)$/.test(name) || isBeforeMoment(name));
}
