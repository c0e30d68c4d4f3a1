/** From the moments of polynomials to those of the monomials in them. */
import { groupBy } from '../../common/collections.ts';
import { memo } from '../../common/memo.ts';
import type { Polynomial } from '../algebra/polynomial.ts';
import { type Rational, ZERO } from '../algebra/rational.ts';
import { type Graph, negated, scaled, type Value } from '../graph/graph.ts';
import { solveInGraph } from '../graph/linear.ts';
import { type Monomial, monomialsIn } from '../scheme/monomial.ts';
import type { MomentValues } from './raw-moments.ts';

export interface Equation {
  readonly polynomial: Polynomial;
  moment(): Value;
}

/** The moment of a polynomial, given those of its monomials. */
export function mix(graph: Graph, terms: readonly (readonly [Monomial, Rational])[], moments: MomentValues): Value {
  return graph.sum(...terms.map(([monomial, factor]) => scaled(factor, moments(monomial))));
}

function leading({ polynomial }: Equation): Monomial[] {
  return monomialsIn(polynomial).flatMap(([monomial]) => (monomial.length === polynomial.degree ? monomial : []));
}

/** Equations that share a leading monomial, directly or through others, have to be solved together. */
function blocksOf(equations: readonly Equation[]): Equation[][] {
  return equations.reduce<Equation[][]>((blocks, equation) => {
    const own = leading(equation);
    const parts = groupBy(blocks, (block) => block.flatMap(leading).some((monomial) => own.includes(monomial)));
    return [...(parts.get(false) ?? []), [...(parts.get(true) ?? []).flat(), equation]];
  }, []);
}

/**
 * Gives the moment of each monomial that the equations fix, and nothing for the others: x y² + x z² alone does not fix
 * x y². `lower` supplies the terms of lower order.
 */
export function unmix(
  graph: Graph,
  equations: readonly Equation[],
  lower: MomentValues,
): (monomial: Monomial) => Value | undefined {
  const solve = memo((block: readonly Equation[]) => {
    const unknowns = [...new Set(block.flatMap(leading))];
    if (unknowns.length > block.length) return new Map<Monomial, Value>();
    const rows = block.map(({ polynomial }) => new Map(monomialsIn(polynomial)));
    const matrix = rows.map((row) => unknowns.map((monomial) => row.get(monomial) ?? ZERO));
    const right = block.map(({ moment }, index) => {
      const others = [...rows[index]].filter(([monomial]) => !unknowns.includes(monomial));
      return graph.sum(moment(), negated(mix(graph, others, lower)));
    });
    return new Map(solveInGraph(graph, matrix, right).map((value, index) => [unknowns[index], value]));
  });
  const blockOf = new Map(blocksOf(equations).flatMap((block) => block.flatMap(leading).map((key) => [key, block])));
  return (monomial) => {
    const block = blockOf.get(monomial);
    return block && solve(block).get(monomial);
  };
}
