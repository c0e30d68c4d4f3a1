/** What a user should know about a scheme that is valid but may not be what they want. */
import { range } from '../../common/collections.ts';
import { isNegative, type Rational, rational } from '../algebra/rational.ts';
import type { Scheme } from './scheme.ts';
import { isotropyOf, weightsOf } from './weights.ts';

const NAVIER_STOKES_ISOTROPY = 4;

/** A simple fraction for cs2 that gives positive weights and Navier–Stokes, if there is one. */
function betterSoundSpeed(scheme: Scheme): Rational | undefined {
  const candidates = [3, 1, 2, 4].flatMap((d) => range(4 * d).map((n) => rational(n + 1, d)));
  return candidates.find((cs2) => {
    const weights = weightsOf(scheme, scheme.moments, cs2);
    return weights.every((weight) => weight.gt(0)) && isotropyOf(scheme, weights, cs2) >= NAVIER_STOKES_ISOTROPY;
  });
}

export function warningsOf(scheme: Scheme): string[] {
  const { weights, velocities, isotropy, cs2 } = scheme;
  const warnings: string[] = [];
  const negative = weights.findIndex(isNegative);
  if (negative >= 0) {
    warnings.push(
      `some weights are negative, such as ${weights[negative].toFraction()} at [${velocities[negative].join(', ')}], ` +
        'which tends to make a scheme unstable',
    );
  }
  if (isotropy < NAVIER_STOKES_ISOTROPY) {
    warnings.push(
      `this lattice cannot give Navier–Stokes with cs2 = ${cs2.toFraction()}: its weights are isotropic to order ` +
        `${isotropy}, and that takes ${NAVIER_STOKES_ISOTROPY}`,
    );
  }
  const better = warnings.length > 0 && betterSoundSpeed(scheme);
  return better ? warnings.map((warning) => `${warning}; try cs2: ${better.toFraction()}`) : warnings;
}
