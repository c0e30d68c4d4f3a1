/** A collision built from its defining formulas, one after another. For the central collision this is the cascade. */
import type { Variant } from '../../common/kernel.ts';
import { Graph, type Program, type Value } from '../graph/graph.ts';
import { buildAsPrinted } from '../graph/polynomial.ts';
import { definitionOf, formulasIn, interpret } from '../method/definition.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { inputOf, outputNames } from './interface.ts';

export function literalForm(scheme: Scheme, variant: Variant): Program {
  const graph = new Graph();
  const sections = definitionOf(scheme);
  const titles = new Map(sections.flatMap(({ title, formulas }) => formulas.map(({ name }) => [name, title])));
  const lookUp = interpret<Value>(
    formulasIn(sections),
    (name) => inputOf(graph, scheme, variant, name),
    (formula, lookUp, name) =>
      graph.label(graph.settle(buildAsPrinted(graph, formula, lookUp)), name, titles.get(name) as string),
  );
  return graph.finish(
    outputNames(scheme).map((name) => [name, lookUp(name)]),
    sections.map(({ title }) => title),
  );
}
