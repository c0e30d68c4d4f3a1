/** Finds the moments that a lattice cannot tell from others of lower order, as x³ from x. */
import { memo } from '../../common/memo.ts';
import { format } from '../algebra/format.ts';
import { Span } from '../algebra/linear.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { type Monomial, momentOf, monomialsOfDegree, polynomialOf, valuesOf } from './monomial.ts';
import type { Outline } from './scheme.ts';

export function aliasRemarks(outline: Outline): string[] {
  const below = memo((degree: number): { span: Span; members: Monomial[] } => {
    const lower = degree === 0 ? [] : [...below(degree - 1).members, ...monomialsOfDegree(degree - 1, outline.axes)];
    const span = new Span();
    return { span, members: lower.filter((monomial) => span.add(valuesOf(monomial, outline))) };
  });
  const lowered = (monomial: Monomial): Polynomial => {
    const { span, members } = below(monomial.length);
    const factors = span.express(valuesOf(monomial, outline));
    return factors
      ? Polynomial.combination(
          factors,
          members.map((member) => polynomialOf(member)),
        )
      : polynomialOf(monomial);
  };
  return outline.moments.flatMap(({ polynomial }, index) => {
    const reduced = momentOf(polynomial, lowered);
    if (reduced.equals(polynomial)) return [];
    return (
      `moments[${index}] (${format(polynomial)}) is aliased: on this lattice it equals ${format(reduced)}. A Maxwellian ` +
      'or a force gives the two different moments, so write that form if it is the one that you mean'
    );
  });
}
