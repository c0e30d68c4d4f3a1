/** What every form of a collision takes and gives, by name. */
import type { Variant } from '../../../common/kernel.ts';
import type { Calculation } from '../../algebra/calculation.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { meaningsOf } from '../../method/meanings.ts';
import { takesForce } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import type { Program, Value } from '../graph/graph.ts';
import type { Cell, Context } from './context.ts';
import { STAGES } from './stages.ts';

/** What each cell is given beside its populations: the force, or for a scalar the velocity. */
export function driveOf({ axes, carried }: Scheme): string[] {
  return axes.map((axis) => `${carried ? 'u' : 'F'}${axis}`);
}

/** `frozen` makes every rate an input beside `omega`, whatever its formula. That will do near an equilibrium. */
export type Setting = Variant & { readonly frozen?: boolean };

/**
 * What a variant puts in the place of a name that is no moment: a formula, or the name of an input. The one rate that a
 * user gives is `omega`, which in a list of rates is the first shear rate.
 */
export function standInFor(scheme: Scheme, { shearOnly, forced, frozen }: Setting, name: string): Calculation | string {
  if (!forced && (/^F[xyz]$/.test(name) || driveOf(scheme).includes(name))) return Polynomial.ZERO;
  if (scheme.carried && /^F[xyz]$/.test(name)) return Polynomial.ZERO;
  if (name === 'omega')
    return shearOnly || frozen ? name : `omega${scheme.rates.findIndex(({ role }) => role === 'shear')}`;
  const rate = /^omega\d+$/.test(name) ? scheme.rates[Number(name.slice('omega'.length))] : undefined;
  if (rate && (rate.free || frozen) && rate.role !== 'conserved' && !shearOnly) return name;
  return meaningsOf(scheme)(name) ?? name;
}

export function outputNames({ axes, velocities, carried }: Scheme): string[] {
  return ['rho', ...(carried ? [] : axes.map((axis) => `u${axis}`)), ...velocities.map((_, index) => `post${index}`)];
}

export function finishCollision({ graph, scheme }: Context, cell: Cell, populations: readonly Value[]): Program {
  const values = [cell.rho, ...(scheme.carried ? [] : scheme.axes.map(cell.velocity)), ...populations];
  const outputs = outputNames(scheme).map((name, index) => [name, values[index]] as const);
  return graph.finish(outputs, Object.values(STAGES));
}

/** The most general first. A scheme with `forcing: none` has only the two without force. */
export function variantsOf(scheme: Scheme): Variant[] {
  const forces = takesForce(scheme) || scheme.carried ? [true, false] : [false];
  return forces.flatMap((forced) => [false, true].map((shearOnly) => ({ shearOnly, forced })));
}
