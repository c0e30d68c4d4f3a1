/** What a user should know about a scheme that is valid but may not be what they want. */
import { range } from '../../common/collections.ts';
import { formatNumber } from '../algebra/format.ts';
import { isNegative, type Rational, rational } from '../algebra/rational.ts';
import { conductsHeat, restObjection } from '../analysis/rest.ts';
import { atRest, transportOf } from '../analysis/transport.ts';
import { fixedValueOf, namesUsedBy } from '../method/meanings.ts';
import { mostIsotropic } from '../scheme/best-cs2.ts';
import { isStretched } from '../scheme/lattice.ts';
import { isThermal } from '../scheme/moments.ts';
import { takesForce } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { isotropyOf, weightsOf } from '../scheme/weights.ts';

/** Navier–Stokes takes isotropy to fourth order. A scalar needs less, and so do stretched cells, which are corrected. */
function neededIsotropy(scheme: Scheme): number {
  return scheme.carried || isStretched(scheme) ? 2 : 4;
}

/** A simple fraction for cs2 that gives positive weights and enough isotropy, if there is one. */
function betterSoundSpeed(scheme: Scheme): Rational | undefined {
  const candidates = [3, 1, 2, 4, 8].flatMap((d) => range(4 * d).map((n) => rational(n + 1, d)));
  return candidates.find((cs2) => {
    const weights = weightsOf(scheme, scheme.moments, cs2);
    return weights.every((weight) => weight.gt(0)) && isotropyOf(scheme, weights, cs2) >= neededIsotropy(scheme);
  });
}

function latticeWarnings(scheme: Scheme): string[] {
  const { weights, velocities, isotropy, cs2 } = scheme;
  const warnings: string[] = [];
  const negative = weights.findIndex(isNegative);
  if (negative >= 0) {
    warnings.push(
      `some weights are negative, such as ${formatNumber(weights[negative])} at [${velocities[negative].join(', ')}], ` +
        'which tends to make a scheme unstable',
    );
  }
  if (isotropy < neededIsotropy(scheme)) {
    warnings.push(
      `this lattice cannot give ${scheme.carried ? 'diffusion' : 'Navier–Stokes'} with cs2 = ${formatNumber(cs2)}: its ` +
        `weights are isotropic to order ${isotropy}, and that takes ${neededIsotropy(scheme)}`,
    );
  }
  // The default suits speeds of 1, and a wider lattice that keeps it has most likely not been given a thought.
  const isIdle =
    !scheme.carried && cs2.equals(rational(1, 3)) && velocities.flat().some((speed) => Math.abs(speed) > 1);
  const best = (warnings.length > 0 || isIdle) && mostIsotropic(scheme);
  if (best && warnings.length === 0) {
    return [
      `the weights are isotropic to order ${isotropy}; cs2: ${best.text} gives the highest isotropy, to order ${best.isotropy}`,
    ];
  }
  const better = warnings.length > 0 && (betterSoundSpeed(scheme)?.toFraction() ?? undefined);
  const highest =
    best && best.text !== better ? `${best.text}, which gives the highest isotropy, to order ${best.isotropy}` : '';
  const advice = [better, highest].filter(Boolean).join(', or ');
  return warnings.map((warning) => (advice ? `${warning}; try cs2: ${advice}` : warning));
}

/** The correction reaches only what is made of the strain rate, and a lattice may alias the rotation into the stress. */
function stretchWarnings(scheme: Scheme): string[] {
  const transport = isStretched(scheme) && !scheme.carried ? transportOf(scheme) : undefined;
  const left = transport?.stressErrors.find(({ error }) => !atRest(transport.atoms, error).isZero);
  if (!left) return [];
  return [
    `on these cells the viscosity depends on the direction: the stress ${left.component} keeps an error that is not made ` +
      'of the strain rate; use a lattice with diagonals in every face, such as d3q19 or d3q27',
  ];
}

function heatWarnings(scheme: Scheme): string[] {
  if (!isThermal(scheme) || conductsHeat(scheme)) return [];
  return [
    "it conserves energy, but the fourth moments of its equilibrium are not a Maxwellian's, so its heat flux is wrong; " +
      'that takes a lattice such as d2q37',
  ];
}

function frozenRates(scheme: Scheme): string[] {
  const groups = scheme.rates.flatMap(({ role, formula, groups }) =>
    role !== 'conserved' && fixedValueOf(scheme, formula) === 0 ? groups[0] : [],
  );
  return [...new Set(groups)].map(
    (group) =>
      `a moment of the group ${group} has the rate 0, and so is conserved too; the transport coefficients do not allow for that`,
  );
}

function lostForces(scheme: Scheme): string[] {
  return [...scheme.sources].flatMap(([index, source]) => {
    const { order, polynomial } = scheme.moments[index];
    const [axis] = polynomial.variables;
    const isLost = order === 1 && takesForce(scheme) && !namesUsedBy(scheme, [source]).has(`F${axis}`);
    return isLost
      ? `sources.${axis}: it takes the place of the force, which then does not act; add F${axis} to it`
      : [];
  });
}

export function warningsOf(scheme: Scheme): string[] {
  return [
    ...scheme.remarks,
    ...latticeWarnings(scheme),
    ...stretchWarnings(scheme),
    ...heatWarnings(scheme),
    ...frozenRates(scheme),
    ...lostForces(scheme),
    ...[scheme.undefinedAtRest ?? restObjection(scheme) ?? []].flat(),
  ];
}
