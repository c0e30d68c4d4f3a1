/** Finds the terms by which a code differs from a candidate in one moment. */
import { memo } from '../../../../common/memo.ts';
import type { Polynomial } from '../../../algebra/polynomial.ts';
import { type Estimate, estimateOf } from '../cells/estimate.ts';
import { type Column, sparseFit } from '../cells/fit.ts';
import type { Inquiry } from './balance.ts';
import { cascadeColumns } from './cascade.ts';
import { type Family, type FittedTerm, formatTerms, hasParityOf, productsFor } from './terms.ts';

export interface Explanation {
  readonly family: Family;
  readonly terms: readonly FittedTerm[];
  readonly rate: Estimate;
}

/** In at most `most` terms of one family, if it can be done. Symmetry leaves far fewer to choose from. */
export function explain(inquiry: Inquiry, family: Family, most: number, isSymmetric = false): Explanation | undefined {
  const { candidate, index, sample, balance, tolerance } = inquiry;
  const all = productsFor(candidate.scheme, family, index, isSymmetric);
  const products = isSymmetric ? all.filter(hasParityOf(candidate.scheme.moments[index].polynomial)) : all;
  const lookUp = family === 'g' && memo(cascadeColumns(candidate.scheme, sample));
  const columnOf = (product: Polynomial): Column =>
    lookUp ? sample.evaluateWith(product, lookUp) : sample.evaluate(product);
  const fixed = balance.excess ? [balance.excess] : [];
  const fit = sparseFit(fixed, products.map(columnOf), balance.change, { tolerance, most });
  if (!fit) return undefined;
  return {
    family,
    terms: fit.chosen.map((choice, k) => ({
      product: products[choice],
      ...estimateOf(fit, fixed.length + k, tolerance),
    })),
    rate: balance.excess ? estimateOf(fit, 0, tolerance) : { value: 0, error: 0 },
  };
}

/** The one of fewest terms, and then the shortest. A typo is short only in the names of the code that has it. */
export function explainBriefly(inquiry: Inquiry, families: readonly Family[], most: number): Explanation | undefined {
  let best: Explanation | undefined;
  const sizeOf = ({ terms }: Explanation): number => 1000 * terms.length + formatTerms(terms).length;
  for (const [k, family] of families.entries()) {
    const other = explain(inquiry, family, most);
    if (other && (!best || sizeOf(other) < sizeOf(best))) best = other;
    // A term in a moment is also one in its g, and only the coefficient tells which was typed.
    if (best && best.terms.length <= 1 && families[k + 1] !== 'g') break;
  }
  return best;
}
