/**
 * The fast form of a collision in moment space: raw moments, a binomial shift, relaxation, and back, one axis at a time.
 * Everything is built on demand, so a moment whose rate is 1 is never computed on the way in.
 */
import type { Variant } from '../../../common/kernel.ts';
import { memo } from '../../../common/memo.ts';
import type { Polynomial } from '../../algebra/polynomial.ts';
import { HALF, isNegative, isUnit, ONE, type Rational } from '../../algebra/rational.ts';
import type { Relaxation } from '../../method/relaxation.ts';
import { compareMonomials, type Monomial, monomialsIn } from '../../scheme/monomial.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { isRounded } from '../../scheme/weights.ts';
import { constant, isConstant, NOTHING, negated, type Program, type Value, vanishes } from '../graph/graph.ts';
import { buildFactored, type LookUp } from '../graph/polynomial.ts';
import type { Context, Route } from './context.ts';
import { enterFrame, leaveFrame } from './frame.ts';
import { finishCollision } from './interface.ts';
import { withoutPressure } from './pressure.ts';
import type { MomentValues } from './raw-moments.ts';
import { regroupedRelaxations } from './regroup.ts';
import { STAGES } from './stages.ts';
import { mix } from './unmix.ts';
import { contextOf, vocabulary } from './vocabulary.ts';

function relax(context: Context, relaxation: Relaxation, moments: MomentValues, lookUp: LookUp): Value {
  const { graph, route, scheme, variant } = context;
  const build = (formula: Polynomial): Value => buildFactored(graph, formula, lookUp);
  const pre = (): Value => mix(graph, monomialsIn(relaxation.polynomial), moments);
  const omega = lookUp(`omega${relaxation.rate}`);
  const [after, half, surplus] = [relaxation.after, relaxation.source.times(HALF), relaxation.surplus].map(build);
  if (vanishes(omega) && relaxation.before.equals(relaxation.after)) return graph.sum(pre(), half, half, surplus);
  if (isConstant(omega) && omega.scale.equals(ONE)) return graph.sum(after, half, surplus);

  const excess = graph.sum(pre(), negated(build(relaxation.before)), half);
  // A rate that is used once is not worth the subtraction from 1.
  if (!variant.shearOnly && relaxation.before === relaxation.after && vanishes(half)) {
    return graph.sum(pre(), negated(graph.product(omega, excess)), surplus);
  }
  const keep = graph.difference(constant(ONE), omega);
  graph.label(
    keep,
    `keep${variant.shearOnly && scheme.rates[relaxation.rate].role === 'shear' ? '' : relaxation.rate}`,
    STAGES.relax,
  );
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
  const context = contextOf(scheme, variant, route);
  const { graph } = context;
  const cell = enterFrame(context);
  const lookUp = vocabulary(context, cell, (monomial) => exit.moments(monomial));
  const bare = route.partsPressure ? withoutPressure(context, cell) : undefined;
  // The raw collision is the central one in a frame at rest.
  const [moments, speed] = methodOf(scheme).moving
    ? [(bare ?? cell).central, cell.velocity]
    : [cell.raw, () => NOTHING];

  const relaxed = memo((relaxation: Relaxation): Value => {
    const value = relax(context, bare?.row(relaxation) ?? relaxation, moments, lookUp);
    const terms = monomialsIn(relaxation.polynomial);
    // A rounded cs2 would give a name of dozens of digits.
    return terms.length === 1 || terms.some(([, factor]) => isRounded(factor))
      ? value
      : graph.label(value, `relaxed_${spell(terms)}`, STAGES.relax);
  });
  const equations = regroupedRelaxations(scheme, variant.shearOnly).map((relaxation) => ({
    polynomial: relaxation.polynomial,
    moment: () => relaxed(relaxation),
  }));
  const momentum = (axis: Monomial): Value => graph.sum(cell.raw(axis), context.input(`F${axis}`));
  const gainsForceAlone =
    !scheme.carried && [...scheme.sources.keys()].every((index) => scheme.moments[index].order > 1);
  const exit = leaveFrame(context, equations, speed, gainsForceAlone ? momentum : undefined);
  return finishCollision(context, cell, bare?.restored(exit.populations()) ?? exit.populations());
}
