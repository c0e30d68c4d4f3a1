/** A scheme's own force, where it depends on the velocity that it changes. */
import { InputError } from '../../../common/errors.ts';
import { calculate } from '../../algebra/calculation.ts';
import { type Dual, duals } from '../../algebra/dual.ts';
import { HALF, ONE, ZERO } from '../../algebra/rational.ts';
import { type AcrossSets, acrossSets, degreeInVelocity } from '../../method/system.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { constant, type Graph, NOTHING, scaled, type Value } from '../graph/graph.ts';
import { eliminate } from '../graph/linear.ts';

/** With F = given + b + A u, the velocity solves (rho − A/2) u = Σ f e + (given + b)/2. This gives that F. */
export function solvedForce(graph: Graph, scheme: Scheme, given: readonly Value[], value: AcrossSets<Value>): Value[] {
  const { axes, system, compressible } = scheme;
  const linear = duals(graph.arithmetic, axes.length);
  const flat = linear.constant(ZERO).slopes;
  const atRest = acrossSets<Dual<Value>>(
    scheme,
    linear,
    (_, name) => ({ value: NOTHING, slopes: axes.map((axis) => (name === `u${axis}` ? constant(ONE) : NOTHING)) }),
    (set, name) => (degreeInVelocity(scheme)(set, name) === 0 ? { value: value(set, name), slopes: flat } : undefined),
  );
  const rows = (system.force ?? []).map((formula, axis) => {
    const own = calculate(formula, linear, (name) => atRest(0, name));
    return { slopes: own.slopes, still: graph.sum(given[axis], own.value) };
  });
  const inertia = compressible ? value(0, 'rho') : constant(ONE);
  // The diagonal holds the density, so no rows need be exchanged.
  const velocity = eliminate(
    graph,
    rows.map(({ slopes, still }, a) => [
      ...slopes.map((slope, b) => graph.difference(a === b ? inertia : NOTHING, scaled(HALF, slope))),
      graph.sum(value(0, `m_${axes[a]}`), scaled(HALF, still)),
    ]),
  );
  if (!velocity) throw new InputError('force: it cancels the inertia, so that no velocity solves for it');
  return rows.map(({ slopes, still }) =>
    graph.sum(still, ...slopes.map((slope, b) => graph.product(slope, velocity[b]))),
  );
}
