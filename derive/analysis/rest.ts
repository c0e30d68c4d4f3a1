/** What a scheme's own equilibrium is like near rest, which boundaries rely on and a typo upsets. */
import type { Kernel } from '../../common/kernel.ts';
import { REAL } from '../algebra/arithmetic.ts';
import { toNumber } from '../algebra/rational.ts';
import { plainFastForm } from '../compiler/forms/route.ts';
import { evaluate, outputsOf } from '../compiler/graph/evaluate.ts';
import { indexOfVelocity } from '../scheme/lattice.ts';
import { hasOwnEquilibrium, type Scheme } from '../scheme/scheme.ts';
import { fixedPoint, trueVelocities, uniformFlow } from './linearise.ts';
import { symmetriesOf } from './symmetry.ts';

/** Any will do that is not 1, where a missing density or rate would not show. */
const [DENSITY, OMEGA] = [1.1, 1.37];

function equilibriumAt(scheme: Scheme, density: number): number[] {
  const flow = uniformFlow(scheme, OMEGA, []);
  return fixedPoint(scheme, REAL, (name) => (name === 'rho' ? density : flow(name)));
}

function gap(left: readonly number[], right: readonly number[]): number {
  return Math.max(...left.map((value, index) => Math.abs(value - right[index])));
}

export function pressureAt(scheme: Scheme, density: number): number {
  const velocities = trueVelocities(scheme);
  return equilibriumAt(scheme, density).reduce((sum, f, index) => sum + f * velocities[index][0] ** 2, 0);
}

/** Whether the pressure is cs2 times the density. */
function hasUsualPressure(scheme: Scheme): boolean {
  const isUsualAt = (density: number): boolean =>
    Math.abs(pressureAt(scheme, density) - density * toNumber(scheme.cs2)) < 1e-12;
  return !hasOwnEquilibrium(scheme) || [1, DENSITY].every(isUsualAt);
}

/** Whether the fourth moments of a gas at rest follow its temperature as a Maxwellian's do. They make its heat flux. */
export function conductsHeat(scheme: Scheme): boolean {
  const [velocities, flow] = [trueVelocities(scheme), uniformFlow(scheme, OMEGA, [])];
  const f = fixedPoint(scheme, REAL, (name) => ({ rho: 1, temperature: DENSITY })[name] ?? flow(name));
  const flux = f.reduce((sum, value, i) => sum + value * (velocities[i][0] * Math.hypot(...velocities[i])) ** 2, 0);
  return Math.abs(flux - (scheme.axes.length + 2) * (DENSITY * toNumber(scheme.cs2)) ** 2) < 1e-9;
}

/** A scalar, or a scheme with a pressure of its own, is taken to mean it, and is held to its own state at rest. */
export function restObjection(scheme: Scheme): string | undefined {
  if (!hasOwnEquilibrium(scheme) || scheme.sources.size > 0 || scheme.system.scalars.length > 0) return undefined;
  const collision = plainFastForm(scheme, { shearOnly: true, forced: false });
  const flow = uniformFlow(scheme, OMEGA, []);
  const isMeant = (f: readonly number[]): boolean =>
    !hasUsualPressure(scheme) &&
    !(Math.abs(pressureAt(scheme, 1e-6)) > 1e-4) &&
    symmetriesOf(scheme).every(
      (turn) =>
        gap(
          f,
          scheme.velocities.map((e) => f[indexOfVelocity(scheme.velocities, turn(e))]),
        ) < 1e-12,
    );
  for (const density of [1, DENSITY]) {
    const own = equilibriumAt(scheme, density);
    const f = scheme.carried || isMeant(own) ? own : scheme.weights.map((weight) => density * toNumber(weight));
    const change = gap(
      f,
      outputsOf(evaluate(collision, REAL, (name) => (/^f\d/.test(name) ? f[Number(name.slice(1))] : flow(name)))),
    );
    if (!(change < 1e-12)) {
      return `the state at rest is no fixed point: at the density ${density}, one collision moves a population by ${change.toPrecision(2)}`;
    }
  }
  return undefined;
}

/** They need the equilibrium of a flow. */
export function unfitBoundaries({ carried }: Scheme): NonNullable<Kernel['unfit']> {
  const reason = 'which is a scalar; give it to a flow under "scalars"';
  return carried ? { moving: reason, outlet: reason } : {};
}
