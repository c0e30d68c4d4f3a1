/** A collision built from its defining formulas, one after another. For the central collision this is the cascade. */
import type { Variant } from '../../../common/kernel.ts';
import { memo } from '../../../common/memo.ts';
import { groupsOf, inOrder, isRate, sortedTerms } from '../../algebra/format.ts';
import type { Polynomial, Powers } from '../../algebra/polynomial.ts';
import { isUnit, type Rational } from '../../algebra/rational.ts';
import { definitionOf, formulasIn } from '../../method/definition.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { constant, Graph, isConstant, NOTHING, type Program, scaled, type Value, vanishes } from '../graph/graph.ts';
import type { LookUp } from '../graph/polynomial.ts';
import { outputNames } from './interface.ts';
import { STAGES } from './stages.ts';
import { buildName } from './vocabulary.ts';

const OWN_FORMULAS = "The scheme's own formulas";

/** Term by term and bracket by bracket, as the derivation prints it. */
function buildAsPrinted(graph: Graph, formula: Polynomial, lookUp: LookUp): Value {
  const factorsOf = (powers: Powers): Value[] =>
    inOrder(powers).flatMap(([name, power]) => {
      const value =
        power > 0 ? lookUp(name) : graph.label(graph.reciprocal(lookUp(name)), `inv_${name}`, STAGES.conserved);
      return Array<Value>(Math.abs(power)).fill(value);
    });
  const product = (coefficient: Rational, factors: readonly Value[]): Value => {
    const number = graph.product(constant(coefficient), ...factors.filter(isConstant));
    const variables = factors.filter((factor) => !isConstant(factor));
    if (vanishes(number) || variables.length === 0) return number;
    const [first, ...rest] = isUnit(number.scale)
      ? variables.with(0, scaled(number.scale, variables[0]))
      : [number, ...variables];
    return rest.reduce((left, right) => graph.verbatim('*', left, right), first);
  };
  const sum = (terms: readonly Value[]): Value => {
    const [first = NOTHING, ...rest] = terms.filter((term) => !vanishes(term));
    return rest.reduce((left, right) => graph.verbatim('+', left, right), first);
  };
  return sum(
    groupsOf(formula).flatMap(({ factor, key, cofactor }) => {
      const terms = sortedTerms(cofactor);
      const outside = factorsOf(key);
      if (terms.length === 1 || (key.length === 0 && isUnit(factor))) {
        return terms.map(({ coefficient, powers }) =>
          product(factor.mul(coefficient), [...factorsOf(powers), ...outside]),
        );
      }
      const bracket = sum(terms.map(({ coefficient, powers }) => product(coefficient, factorsOf(powers))));
      return product(factor, isRate(key) ? [...outside, bracket] : [bracket, ...outside]);
    }),
  );
}

export function literalForm(scheme: Scheme, variant: Variant): Program {
  const graph = new Graph();
  const sections = definitionOf(scheme);
  const titles = new Map(sections.flatMap(({ title, formulas }) => formulas.map(({ name }) => [name, title])));
  const formulas = formulasIn(sections);
  const lookUp: LookUp = memo((name) => {
    const formula = formulas.get(name);
    if (!formula) return buildName(graph, scheme, variant, name, lookUp, OWN_FORMULAS);
    return graph.label(graph.settle(buildAsPrinted(graph, formula, lookUp)), name, titles.get(name) as string);
  });
  // Building them in the order of the derivation prints them in that order.
  for (const name of titles.keys()) lookUp(name);
  return graph.finish(
    outputNames(scheme).map((name) => [name, lookUp(name)]),
    sections.map(({ title }) => title).toSpliced(2, 0, OWN_FORMULAS),
  );
}
