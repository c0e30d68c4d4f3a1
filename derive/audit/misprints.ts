/** Recognises the paper's misprints in the formulas of someone who has copied them. */
import { InputError } from '../../common/errors.ts';
import { parseExpression } from '../../common/expression.ts';
import { expand } from '../algebra/expand.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { type Erratum, readErrata } from './paper.ts';

/** What the misprint adds to a formula, up to its sign. A stray bracket adds nothing. */
function effectOf({ printed, corrected }: Erratum): Polynomial | undefined {
  try {
    return expand(parseExpression(`${printed} - (${corrected})`), Polynomial.variable);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The errata of the formula `name` whose terms are all among those of the residual. */
export function knownMisprints(name: string, residual: Polynomial): Erratum[] {
  return readErrata().filter((erratum) => {
    const effect = erratum.id.endsWith(`.${name}`) && effectOf(erratum);
    if (!effect) return false;
    const rest = residual.terms.length - effect.terms.length;
    return [residual.minus(effect), residual.plus(effect)].some(({ terms }) => terms.length === rest);
  });
}
