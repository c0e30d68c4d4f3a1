/** Into and out of the moving frame: populations to central moments, and relaxed moments back to populations. */
import { memo } from '../../../common/memo.ts';
import { HALF } from '../../algebra/rational.ts';
import { type Axis, momentOf, monomialsIn, subscripted } from '../../scheme/monomial.ts';
import { methodOf } from '../../scheme/options.ts';
import { negated, scaled, type Value } from '../graph/graph.ts';
import type { Cell, Context } from './context.ts';
import { populationsFromRaw } from './populations.ts';
import { type MomentValues, rawMoments } from './raw-moments.ts';
import { type ShiftPlan, shift } from './shift.ts';
import { STAGES } from './stages.ts';
import { isTensor, populationsFromCentral } from './tensor.ts';
import { type KnownMoment, mix, unmix } from './unmix.ts';

/** `k_xy` when a shift is complete, and `k_xy_along_x` on the way. */
export function namer({ graph, route: { axes } }: Context, stem: string, stage: string): ShiftPlan['note'] {
  return (value, monomial, done) => {
    const complete = axes.slice(done).every((axis) => !monomial.includes(axis));
    const suffix = complete ? '' : `_along_${axes.slice(0, done).join('')}`;
    return graph.label(value, subscripted(stem, monomial) + suffix, stage);
  };
}

/** The populations are the inputs `f0` …, unless others are given. */
export function enterFrame(context: Context, populations?: readonly Value[]): Cell {
  const { graph, scheme, route, input } = context;
  const raw = rawMoments(graph, { ...scheme, axes: route.axes }, populations);
  const rho = graph.settle(raw(''));
  const name = (value: Value, text: string): Value => graph.label(graph.settle(value), text, STAGES.conserved);
  const halfForce = (axis: Axis): Value => name(scaled(HALF, input(`F${axis}`)), `half_F${axis}`);
  const velocity = memo((axis: Axis) => {
    if (scheme.carried) return input(`u${axis}`);
    const momentum = graph.sum(graph.settle(raw(axis)), halfForce(axis));
    if (!scheme.compressible) return name(momentum, `u${axis}`);
    return name(graph.product(name(momentum, `rho_u${axis}`), name(graph.reciprocal(rho), 'inv_rho')), `u${axis}`);
  });
  const { shifted } = shift(graph, raw, {
    axes: route.axes,
    speed: (axis) => negated(velocity(axis)),
    first: scheme.carried || !scheme.compressible ? undefined : (axis) => negated(halfForce(axis)),
    note: namer(context, 'k', STAGES.central),
  });
  const population = (direction: number): Value => populations?.[direction] ?? graph.input(`f${direction}`);
  return { rho, raw, velocity, central: shifted, population };
}

export interface Exit {
  /** The moment of any monomial in the frame. */
  readonly moments: MomentValues;
  populations(): Value[];
}

/**
 * `equations` give the moments in a frame that moves at `speed`, and `momentum` the raw first moments, where
 * they are known beforehand. An equation may
 * ask the result for moments of lower order.
 */
export function leaveFrame(
  context: Context,
  equations: readonly KnownMoment[],
  speed: (axis: Axis) => Value,
  momentum?: (axis: Axis) => Value,
): Exit {
  const { graph, scheme, route } = context;
  const stem = methodOf(scheme).moving ? 'kpost' : 'mpost';

  // Where the equations do not fix a monomial, its aliases on the lattice do, through the raw moments.
  const fixed = unmix(graph, equations, (monomial) => moments(monomial));
  const moments: MomentValues = memo((monomial) => {
    const value = fixed(monomial) ?? graph.difference(raw(monomial), back.gain(monomial));
    return graph.label(graph.settle(value, route.divisor), subscripted(stem, monomial), STAGES.relax);
  });
  const note = namer(context, 'mpost', STAGES.back);
  const first = momentum && ((axis: Axis): Value => graph.settle(momentum(axis), route.divisor));
  const back = shift(graph, moments, { axes: route.axes, speed, first, note });
  const reduced = equations.map(({ polynomial, moment }) => ({
    polynomial: momentOf(polynomial, scheme.reduce),
    moment: () => graph.sum(moment(), mix(graph, monomialsIn(polynomial), back.gain)),
  }));
  const aliased = unmix(graph, reduced, (monomial) => raw(monomial));
  const raw: MomentValues = memo((monomial) => {
    if (fixed(monomial)) return back.shifted(monomial);
    const value = aliased(monomial) ?? mix(graph, monomialsIn(scheme.reduce(monomial)), raw);
    return note(value, monomial, route.axes.length);
  });

  const lattice = { ...scheme, axes: route.axes };
  return {
    moments,
    populations: () =>
      isTensor(scheme)
        ? populationsFromCentral(graph, lattice, moments, speed, route.factorize)
        : populationsFromRaw(graph, lattice, scheme.monomials, raw),
  };
}
