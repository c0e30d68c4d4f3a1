/** The rates of a collision as a program of their own. */
import type { Variant } from '../../../common/kernel.ts';
import { ONE } from '../../algebra/rational.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { constant, type Program } from '../graph/graph.ts';
import { enterFrame } from './frame.ts';
import { STAGES } from './stages.ts';
import { contextOf, vocabulary } from './vocabulary.ts';

/**
 * Its inputs are those of the collision, and `post0` … are the rates. With `listOnly` they are what a list of rates
 * holds if it is to change nothing, and depend on `omega` and the parameters alone.
 */
export function ratesForm(scheme: Scheme, variant: Variant, listOnly: boolean): Program {
  const context = contextOf(scheme, variant);
  const cell = enterFrame(context);
  // At an equilibrium, which is where these are wanted, a collision changes no moment.
  const lookUp = vocabulary(context, cell, methodOf(scheme).moving ? cell.central : cell.raw);
  const values = scheme.rates.map(({ free, role }, index) => {
    if (free || !listOnly) return lookUp(`omega${index}`);
    return role === 'shear' ? lookUp('omega') : constant(ONE);
  });
  return context.graph.finish(
    values.map((value, index) => [`post${index}`, value]),
    Object.values(STAGES),
  );
}
