/** Builds a polynomial in a graph, in few operations. */
import { type Calculation, calculate } from '../../algebra/calculation.ts';
import { Polynomial, type Term } from '../../algebra/polynomial.ts';
import { constant, type Graph, type Value } from './graph.ts';

export type LookUp = (name: string) => Value;

function buildTerm(graph: Graph, { coefficient, powers }: Term, lookUp: LookUp): Value {
  const factors = powers.flatMap(([name, power]) => {
    const value = power < 0 ? graph.reciprocal(lookUp(name)) : lookUp(name);
    return Array<Value>(Math.abs(power)).fill(value);
  });
  // Oldest first, so that products with the same beginning share it.
  return graph.product(constant(coefficient), ...factors.sort((a, b) => a.node.id - b.node.id));
}

/** By Horner's rule, taking out the commonest variable each time. */
export function buildFactored(graph: Graph, polynomial: Polynomial, lookUp: LookUp): Value {
  const uses = new Map<string, number>();
  for (const { powers } of polynomial.terms) {
    for (const [name, power] of powers) {
      const factor = `${name} ${Math.sign(power)}`;
      uses.set(factor, (uses.get(factor) ?? 0) + 1);
    }
  }
  const [commonest, count] = [...uses].sort(([, a], [, b]) => b - a)[0] ?? ['', 0];
  if (count < 2) return graph.sum(...polynomial.terms.map((term) => buildTerm(graph, term, lookUp)));

  const [name, sign] = commonest.split(' ');
  const factor = Polynomial.variable(name, Number(sign));
  const has = ({ powers }: Term): boolean =>
    powers.some(([other, power]) => other === name && power * Number(sign) > 0);
  const [inside, outside] = [polynomial.filter(has).times(factor.pow(-1)), polynomial.filter((term) => !has(term))];
  return graph.sum(
    graph.product(buildTerm(graph, factor.terms[0], lookUp), buildFactored(graph, inside, lookUp)),
    buildFactored(graph, outside, lookUp),
  );
}

/** With the brackets that it has, and each polynomial in it factored. */
export function buildCalculation(graph: Graph, calculation: Calculation, lookUp: LookUp): Value {
  return calculate(calculation, graph.arithmetic, lookUp, (polynomial) => buildFactored(graph, polynomial, lookUp));
}
