/** What every form of a collision takes and gives, by name. */
import type { Variant } from '../../common/kernel.ts';
import { rational } from '../algebra/rational.ts';
import { constant, type Graph, type Program, type Value } from '../graph/graph.ts';
import { rateRoles } from '../method/symbols.ts';
import type { Scheme } from '../scheme/scheme.ts';
import type { Cell, Context } from './frame.ts';
import { STAGES } from './stages.ts';

/** What a variant puts in the place of `f7`, `Fx` or `omega4`: a number, or an input. A single shear rate is `omega`. */
export function standInFor(scheme: Scheme, { shearOnly, forced }: Variant, name: string): string | 0 | 1 {
  if (name.startsWith('F') && !forced) return 0;
  if (!name.startsWith('omega')) return name;
  const role = rateRoles(scheme)[Number(name.slice('omega'.length))];
  if (role === 'conserved') return 0;
  if (!shearOnly) return name;
  return role === 'shear' ? 'omega' : 1;
}

export function inputOf(graph: Graph, scheme: Scheme, variant: Variant, name: string): Value {
  const standIn = standInFor(scheme, variant, name);
  return typeof standIn === 'string' ? graph.input(standIn) : constant(rational(standIn));
}

export function outputNames({ axes, velocities }: Scheme): string[] {
  return ['rho', ...axes.map((axis) => `u${axis}`), ...velocities.map((_, index) => `post${index}`)];
}

export function finishCollision({ graph, scheme }: Context, cell: Cell, populations: readonly Value[]): Program {
  const values = [cell.rho, ...scheme.axes.map(cell.velocity), ...populations];
  const outputs = outputNames(scheme).map((name, index) => [name, values[index]] as const);
  return graph.finish(outputs, Object.values(STAGES));
}

/** The most general first. A scheme with `forcing: none` has only the two without force. */
export function variantsOf({ forcing }: Scheme): Variant[] {
  const forces = forcing === 'none' ? [false] : [true, false];
  return forces.flatMap((forced) => [false, true].map((shearOnly) => ({ shearOnly, forced })));
}
