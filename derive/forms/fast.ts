/**
 * The fast form of a collision in moment space: raw moments, a binomial shift, relaxation, and back, one axis at a time.
 * Everything is built on demand, so a moment whose rate is 1 is never computed on the way in.
 */
import type { Variant } from '../../common/kernel.ts';
import { memo } from '../../common/memo.ts';
import type { Polynomial } from '../algebra/polynomial.ts';
import { HALF, isNegative, isUnit, ONE, type Rational } from '../algebra/rational.ts';
import { constant, Graph, isConstant, NOTHING, negated, type Program, type Value, vanishes } from '../graph/graph.ts';
import { buildFactored, type LookUp } from '../graph/polynomial.ts';
import { explainedPart } from '../method/relaxation.ts';
import { moment } from '../method/symbols.ts';
import { type Axis, compareMonomials, type Monomial, monomialsIn } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { type Cell, type Context, enterFrame, leaveFrame, type Route } from './frame.ts';
import { finishCollision, inputOf } from './interface.ts';
import type { MomentValues } from './raw-moments.ts';
import { type RatedRelaxation, regroupedRelaxations } from './regroup.ts';
import { STAGES } from './stages.ts';
import { mix } from './unmix.ts';

/** Gives the names in a relaxation their values. `post` gives the central moments after the collision. */
function vocabulary({ graph, route, input }: Context, cell: Cell, post: MomentValues): LookUp {
  const lookUp: LookUp = memo((name) => {
    const [stem, monomial] = name.split('_');
    if (stem === 'rho') return graph.settle(cell.rho, route.divisor);
    if (/^u[xyz]$/.test(stem)) return cell.velocity(stem[1] as Axis);
    if (stem === 'k') return cell.central(monomial);
    if (stem === 'kpost') return post(monomial);
    if (stem !== 'c' && stem !== 'cpost') return input(name);
    const suffix = stem === 'c' ? '' : 'post';
    const cumulant = moment(`k${suffix}`, monomial).minus(explainedPart(monomial, suffix));
    return graph.label(buildFactored(graph, cumulant, lookUp), name, STAGES.relax);
  });
  return lookUp;
}

function relax(
  context: Context,
  variant: Variant,
  relaxation: RatedRelaxation,
  moments: MomentValues,
  lookUp: LookUp,
): Value {
  const { graph, route, input } = context;
  const build = (formula: Polynomial): Value => buildFactored(graph, formula, lookUp);
  const pre = (): Value => mix(graph, monomialsIn(relaxation.polynomial), moments);
  const omega = input(`omega${relaxation.rate}`);
  const [after, half, surplus] = [relaxation.after, relaxation.source.times(HALF), relaxation.surplus].map(build);
  if (vanishes(omega)) return graph.sum(pre(), half, half, surplus);
  if (isConstant(omega)) return graph.sum(after, half, surplus);

  const excess = graph.sum(pre(), negated(build(relaxation.before)), half);
  // A rate that is used once is not worth the subtraction from 1.
  if (!variant.shearOnly && relaxation.before === relaxation.after && vanishes(half)) {
    return graph.sum(pre(), negated(graph.product(omega, excess)), surplus);
  }
  const keep = graph.difference(constant(ONE), omega);
  graph.label(keep, `keep${variant.shearOnly ? '' : relaxation.rate}`, STAGES.relax);
  return graph.sum(after, half, surplus, graph.product(graph.settle(keep, route.divisor), excess));
}

/** `xx_minus_zz`. */
function spell(terms: readonly (readonly [Monomial, Rational])[]): string {
  const words = terms
    .toSorted(([a], [b]) => compareMonomials(a, b))
    .map(([monomial, factor]) => {
      const size = isUnit(factor) ? '' : factor.abs().toFraction().replace('/', 'over');
      return `${isNegative(factor) ? 'minus' : 'plus'}_${size}${monomial}`;
    });
  return words.join('_').replace(/^plus_/, '');
}

export function fastForm(scheme: Scheme, variant: Variant, route: Route): Program {
  const graph = new Graph(route.divisor);
  const context: Context = { graph, scheme, route, input: (name) => inputOf(graph, scheme, variant, name) };
  const cell = enterFrame(context);
  const lookUp = vocabulary(context, cell, (monomial) => exit.moments(monomial));
  // The raw collision is the central one in a frame at rest.
  const [moments, speed] = scheme.collision === 'raw' ? [cell.raw, () => NOTHING] : [cell.central, cell.velocity];

  const relaxed = memo((relaxation: RatedRelaxation): Value => {
    const value = relax(context, variant, relaxation, moments, lookUp);
    const terms = monomialsIn(relaxation.polynomial);
    return terms.length === 1 ? value : graph.label(value, `relaxed_${spell(terms)}`, STAGES.relax);
  });
  const equations = regroupedRelaxations(scheme, variant.shearOnly).map((relaxation) => ({
    polynomial: relaxation.polynomial,
    moment: () => relaxed(relaxation),
  }));
  const exit = leaveFrame(context, equations, speed, (axis) => graph.sum(cell.raw(axis), context.input(`F${axis}`)));
  return finishCollision(context, cell, exit.populations());
}
