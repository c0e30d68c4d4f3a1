/** Recognises the paper's misprints in the formulas of someone who has copied them. */
import { InputError } from '../../../common/errors.ts';
import { parseExpression } from '../../../common/expression.ts';
import { expand } from '../../algebra/expand.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { type Erratum, readErrata } from './paper.ts';

export interface Misprint extends Erratum {
  /** What it adds to its formula, up to its sign. */
  readonly effect: Polynomial;
}

/** The errata that change a value, as a stray bracket does not. */
export function misprints(): Misprint[] {
  return readErrata().flatMap((erratum) => {
    try {
      const difference = parseExpression(`${erratum.printed} - (${erratum.corrected})`);
      return { ...erratum, effect: expand(difference, Polynomial.variable) };
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** The errata of the formula `name` whose terms are all among those of the residual. */
export function knownMisprints(name: string, residual: Polynomial): Erratum[] {
  return misprints().filter(({ id, effect }) => {
    const rest = residual.terms.length - effect.terms.length;
    const remainders = [residual.minus(effect), residual.plus(effect)];
    return id.endsWith(`.${name}`) && remainders.some(({ terms }) => terms.length === rest);
  });
}
