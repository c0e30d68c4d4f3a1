/** One name of a scheme's formulas as a program of its own, for another set of populations to use. */
import type { Variant } from '../../../common/kernel.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import type { Program } from '../graph/graph.ts';
import { maxwellianCell } from './equilibrium.ts';
import { enterFrame } from './frame.ts';
import { STAGES } from './stages.ts';
import { contextOf, vocabulary } from './vocabulary.ts';

/** Its output is `value`. Its inputs are those of the collision or, if the cell is `settled`, of the equilibrium. */
export function namedForm(scheme: Scheme, variant: Variant, name: string, settled: boolean): Program {
  const context = contextOf(scheme, variant);
  const lookUp = vocabulary(context, settled ? maxwellianCell(context) : enterFrame(context));
  return context.graph.finish([['value', lookUp(name)]], Object.values(STAGES));
}
