/** The ratio of two polynomials in one variable. */
import { degreeOf, Polynomial, type Term } from './polynomial.ts';
import { content } from './rational.ts';

function leading({ terms, degree }: Polynomial): Polynomial {
  return Polynomial.of([terms.find((term) => degreeOf(term) === degree) as Term]);
}

function divide(top: Polynomial, bottom: Polynomial): { quotient: Polynomial; remainder: Polynomial } {
  let [quotient, remainder] = [Polynomial.ZERO, top];
  while (!remainder.isZero && remainder.degree >= bottom.degree) {
    const step = leading(remainder).times(leading(bottom).pow(-1));
    [quotient, remainder] = [quotient.plus(step), remainder.minus(step.times(bottom))];
  }
  return { quotient, remainder };
}

/** With no common factor, no negative power, and whole coefficients. Neither may be 0. */
export function lowestTerms(top: Polynomial, bottom: Polynomial, variable: string): Polynomial[] {
  const lowest = Math.min(...[...top.terms, ...bottom.terms].map(degreeOf));
  const parts = [top, bottom].map((part) => part.times(Polynomial.variable(variable, -lowest)));
  let [divisor, rest] = parts;
  while (!rest.isZero) [divisor, rest] = [rest, divide(divisor, rest).remainder];
  const reduced = parts.map((part) => divide(part, divisor).quotient);
  const size = content(reduced.flatMap(({ terms }) => terms.map(({ coefficient }) => coefficient)));
  const sign = leading(reduced[1]).terms[0].coefficient.compare(0);
  return reduced.map((part) => part.times(size.inverse().mul(sign)));
}
