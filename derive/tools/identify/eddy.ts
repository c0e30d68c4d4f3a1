/** Recognises a shear rate that follows the stress in the cell, as Smagorinsky's does. */
import { memo } from '../../../common/memo.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { HALF, toNumber } from '../../algebra/rational.ts';
import { force, moment, RHO, velocity } from '../../method/symbols.ts';
import type { Axis } from '../../scheme/monomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import type { Evidence } from './evidence.ts';
import { estimateOf } from './explain.ts';
import { type Column, leastSquares } from './fit.ts';
import type { Sample } from './sample.ts';
import { shortest } from './terms.ts';

/** How far a second moment is from equilibrium, half-way through the force. */
function nonEquilibrium({ cs2 }: Scheme, inertia: Polynomial, a: Axis, b: Axis): Polynomial {
  const source = force(a)
    .times(velocity(b))
    .plus(force(b).times(velocity(a)));
  return moment('m', [a, b].sort().join(''))
    .minus(Polynomial.product([inertia, velocity(a), velocity(b)]))
    .minus(a === b ? RHO.times(cs2) : 0)
    .plus(source.times(HALF));
}

/** The `stress` of the built-in model. */
function stressOf(scheme: Scheme, inertia: Polynomial, sample: Sample): Column {
  const parts = scheme.axes.flatMap((a) =>
    scheme.axes.map((b) => sample.evaluate(nonEquilibrium(scheme, inertia, a, b).times(inertia.pow(-1)))),
  );
  return parts[0].map((_, x) => Math.SQRT2 * Math.hypot(...parts.map((part) => part[x])));
}

/** The evidence with the model, if each cell's relaxation time solves tau² = tau0 tau + Cs² stress / (2 cs2²). */
export function withEddyViscosity(scheme: Scheme, evidence: Evidence): Evidence | undefined {
  const cs2 = toNumber(scheme.cs2);
  const [a, b = a] = scheme.axes;
  for (const fluid of ['compressible', 'incompressible'] as const) {
    const inertia = fluid === 'compressible' ? RHO : Polynomial.ONE;
    const sample = evidence.sample(fluid, 'unforced');
    const own = sample.evaluate(nonEquilibrium(scheme, inertia, a, b));
    const change = sample.evaluate(moment('m', a + b).minus(moment('mpost', a + b)));
    const stress = stressOf(scheme, inertia, sample);
    // Multiplied through by the square of the change, so that a cell with little of it counts for little.
    const columns = [own.map((value, x) => value * change[x]), stress.map((value, x) => value * change[x] ** 2)];
    const tolerance = 2 * evidence.noise;
    const fit = leastSquares(
      columns,
      own.map((value) => value ** 2),
    );
    const [tau0, slope] = fit.coefficients;
    if (!(fit.residual <= tolerance && tau0 > 0 && slope > fit.leeways[1] * evidence.threshold)) continue;
    const { error } = estimateOf(fit, 1, Math.max(8 * fit.residual, evidence.noise));
    const Cs = cs2 * Math.sqrt(2 * slope);
    const pace = memo((cells: Sample) =>
      stressOf(scheme, inertia, cells).map((value) => 2 / (1 + Math.sqrt(1 + (4 * slope * value) / tau0 ** 2))),
    );
    return { ...evidence, eddy: { Cs: shortest({ value: Cs, error: (Cs * error) / slope }), pace } };
  }
  return undefined;
}
