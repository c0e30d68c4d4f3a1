/** The populations that a flow starts from: the Maxwellian's central moments, with −F/2 at first order. */
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF } from '../algebra/rational.ts';
import { Graph, type Program, type Value } from '../graph/graph.ts';
import { buildFactored } from '../graph/polynomial.ts';
import { maxwellian } from '../method/matching.ts';
import { force, RHO, velocity } from '../method/symbols.ts';
import { momentOf } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { leaveFrame, plainRoute } from './frame.ts';
import { STAGES } from './stages.ts';

/** Its inputs are `rho`, `ux` … and `Fx` …, and its outputs `post0` …. */
export function equilibriumForm(scheme: Scheme): Program {
  const graph = new Graph();
  const input = (name: string): Value => graph.input(name);
  const build = (formula: Polynomial): Value => buildFactored(graph, formula, input);
  const lag = [Polynomial.ZERO, ...scheme.axes.map((axis) => force(axis).times(HALF))];
  const equations = scheme.moments.map(({ polynomial }, index) => ({
    polynomial,
    moment: () => build(momentOf(polynomial, maxwellian(scheme)).minus(lag[index] ?? 0)),
  }));
  const exit = leaveFrame(
    { graph, scheme, route: plainRoute(scheme), input },
    equations,
    (axis) => input(`u${axis}`),
    (axis) => build(RHO.times(velocity(axis)).minus(force(axis).times(HALF))),
  );
  return graph.finish(
    exit.populations().map((value, index) => [`post${index}`, value]),
    Object.values(STAGES),
  );
}
