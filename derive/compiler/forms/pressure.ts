/**
 * An incompressible flow has its pressure in the populations w (rho − 1), which stand still and which no collision changes.
 * Without them the density is 1, and the moving frame is far cheaper to enter and to leave.
 */
import { Polynomial } from '../../algebra/polynomial.ts';
import { HALF, ONE, ZERO } from '../../algebra/rational.ts';
import { toCentral } from '../../method/binomial.ts';
import { ownNamesOf } from '../../method/meanings.ts';
import type { Relaxation } from '../../method/relaxation.ts';
import { RHO } from '../../method/symbols.ts';
import { momentsOf } from '../../scheme/monomial.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { constant, negated, scaled, type Value } from '../graph/graph.ts';
import type { Cell, Context } from './context.ts';
import { namer } from './frame.ts';
import type { MomentValues } from './raw-moments.ts';
import { shift } from './shift.ts';
import { STAGES } from './stages.ts';

/** A formula that uses a moment after the collision means that of the whole populations. */
export function canPartPressure(scheme: Scheme): boolean {
  if (scheme.compressible || !methodOf(scheme).moving) return false;
  return ![...ownNamesOf(scheme)].some((name) => /^[kc]post_/.test(name));
}

export interface WithoutPressure {
  readonly central: MomentValues;
  row(relaxation: Relaxation): Relaxation;
  restored(populations: readonly Value[]): Value[];
}

export function withoutPressure(context: Context, cell: Cell): WithoutPressure {
  const { graph, scheme, route, input } = context;
  const excess = graph.difference(cell.rho, constant(ONE));
  const atRest = momentsOf(
    scheme.weights.map((weight) => Polynomial.from(weight)),
    scheme,
  );
  const raw: MomentValues = (monomial) =>
    monomial === ''
      ? constant(ONE)
      : graph.difference(cell.raw(monomial), scaled(atRest(monomial).constant ?? ZERO, excess));
  const { shifted } = shift(graph, raw, {
    axes: route.axes,
    speed: (axis) => negated(cell.velocity(axis)),
    first: (axis) => negated(graph.settle(scaled(HALF, input(`F${axis}`)))),
    note: namer(context, 'k', STAGES.central),
  });
  return {
    central: shifted,
    row(relaxation) {
      const share = toCentral(relaxation.polynomial, atRest).times(RHO.minus(1));
      const before = relaxation.before.minus(share);
      return {
        ...relaxation,
        before,
        after: relaxation.after === relaxation.before ? before : relaxation.after.minus(share),
      };
    },
    restored: (populations) =>
      populations.map((value, i) => graph.sum(value, graph.settle(scaled(scheme.weights[i], excess)))),
  };
}
