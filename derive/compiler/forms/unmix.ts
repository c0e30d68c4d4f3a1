/** From the moments of polynomials to those of the monomials in them. */
import { memo } from '../../../common/memo.ts';
import type { Polynomial } from '../../algebra/polynomial.ts';
import { type Rational, ZERO } from '../../algebra/rational.ts';
import { type Monomial, monomialsIn } from '../../scheme/monomial.ts';
import { type Graph, negated, scaled, type Value } from '../graph/graph.ts';
import { solveInGraph } from '../graph/linear.ts';
import type { MomentValues } from './raw-moments.ts';

export interface KnownMoment {
  readonly polynomial: Polynomial;
  moment(): Value;
}

/** The moment of a polynomial, given those of its monomials. */
export function mix(graph: Graph, terms: readonly (readonly [Monomial, Rational])[], moments: MomentValues): Value {
  return graph.sum(...terms.map(([monomial, factor]) => scaled(factor, moments(monomial))));
}

/** Equations that share a leading monomial, directly or through others, and so have to be solved together. */
interface System {
  readonly equations: readonly KnownMoment[];
  readonly unknowns: readonly Monomial[];
}

function systemsOf(equations: readonly KnownMoment[]): Map<Monomial, System> {
  const systems = new Map<Monomial, System>();
  for (const equation of equations) {
    const { polynomial } = equation;
    const leading = monomialsIn(polynomial).flatMap(([monomial]) =>
      monomial.length === polynomial.degree ? monomial : [],
    );
    const joined = [...new Set(leading.flatMap((monomial) => systems.get(monomial) ?? []))];
    const system: System = {
      equations: [...joined.flatMap((other) => other.equations), equation],
      unknowns: [...new Set([...joined.flatMap((other) => other.unknowns), ...leading])],
    };
    for (const monomial of system.unknowns) systems.set(monomial, system);
  }
  return systems;
}

/**
 * Gives the moment of each monomial that the equations fix, and nothing for the others: x y² + x z² alone does not fix
 * x y². `lower` supplies the terms of lower order.
 */
export function unmix(
  graph: Graph,
  equations: readonly KnownMoment[],
  lower: MomentValues,
): (monomial: Monomial) => Value | undefined {
  const solve = memo(({ equations: system, unknowns }: System) => {
    if (unknowns.length > system.length) return new Map<Monomial, Value>();
    const rows = system.map(({ polynomial }) => new Map(monomialsIn(polynomial)));
    const matrix = rows.map((row) => unknowns.map((monomial) => row.get(monomial) ?? ZERO));
    const right = system.map(({ moment }, index) => {
      const others = [...rows[index]].filter(([monomial]) => !unknowns.includes(monomial));
      return graph.sum(moment(), negated(mix(graph, others, lower)));
    });
    return new Map(solveInGraph(graph, matrix, right).map((value, index) => [unknowns[index], value]));
  });
  const systems = systemsOf(equations);
  return (monomial) => {
    const system = systems.get(monomial);
    return system && solve(system).get(monomial);
  };
}
