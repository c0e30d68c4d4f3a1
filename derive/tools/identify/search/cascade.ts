/** Reads a user's collision as the paper's cascade, to name a fault as a term of a g, or as one of the errata. */
import { memo } from '../../../../common/memo.ts';
import { Polynomial } from '../../../algebra/polynomial.ts';
import { toNumber } from '../../../algebra/rational.ts';
import { orthogonalBasis } from '../../../method/basis.ts';
import { perScheme } from '../../../method/cache.ts';
import { kernelMoments } from '../../../method/cascade.ts';
import { hasCascade } from '../../../method/definition.ts';
import { momentOf } from '../../../scheme/monomial.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { type Misprint, misprints } from '../../audit/misprints.ts';
import { vocabularyOf } from '../../audit/vocabulary.ts';
import type { Estimate } from '../cells/estimate.ts';
import { type Column, combine, leastSquares, rms } from '../cells/fit.ts';
import type { Sample } from '../cells/sample.ts';
import type { Inquiry } from './balance.ts';
import { type Candidate, listedMoments, paperFor } from './candidates.ts';

/** The paper's names in cells without a force. Each g is the code's own: its change of the populations, along K. */
export function cascadeColumns(scheme: Scheme, sample: Sample): (name: string) => Column {
  const changes = sample.after.map((after, i) => combine([1, -1], [after, sample.before[i]]));
  return (name) => {
    if (name.startsWith('omega')) return new Float64Array(sample.size).fill(1);
    if (name.startsWith('sigma')) return new Float64Array(sample.size);
    if (!/^g\d/.test(name)) return sample.column(name.replace('eta', 'm'));
    const { values, squaredNorm } = orthogonalBasis(scheme)[Number(name.slice(1))];
    return combine(
      values.map((value) => toNumber(value.div(squaredNorm))),
      changes,
    );
  };
}

/** What a g of 1 adds to its own moment. */
export function weightOfG(scheme: Scheme, index: number): number {
  const felt = momentOf(scheme.moments[index].polynomial, kernelMoments(scheme));
  return toNumber(felt.derivative(`g${index}`).evaluate(() => scheme.cs2));
}

export function isCascade({ scheme, fluid }: Candidate): boolean {
  return fluid === 'compressible' && hasCascade(scheme);
}

const isPapers = perScheme((scheme) => {
  const paper = paperFor(scheme);
  return paper !== undefined && `${listedMoments(paper).moments}` === `${listedMoments(scheme).moments}`;
});

/** Each lattice of the paper has its own. */
const errataOf = memo((q: number) => misprints().filter(({ id }) => id.startsWith(`D3Q${q}.`)));

export function mayHaveErrata(candidate: Candidate): boolean {
  const { scheme, equilibrium } = candidate;
  return isCascade(candidate) && !equilibrium && isPapers(scheme) && errataOf(scheme.velocities.length).length > 0;
}

/** The errata that make up the whole gap in a moment, if some do, and the rate that goes with them. */
export function errataIn({
  candidate,
  sample,
  index,
  balance,
  tolerance,
}: Inquiry): { errata: Misprint[]; rate: Estimate } | undefined {
  const [{ scheme }, { change, excess }] = [candidate, balance];
  if (!excess || !mayHaveErrata(candidate)) return undefined;
  const g = vocabularyOf(scheme).get(`g${index}`) as Polynomial;
  const lookUp = memo(cascadeColumns(scheme, sample));
  const weight = weightOfG(scheme, index);
  const suspects = errataOf(scheme.velocities.length).flatMap((misprint) => {
    const [, name] = misprint.id.split('.');
    const isOwn = name === `g${index}`;
    // The code's g's are taken as they came out, so a misprint in an earlier one is not felt again.
    if (!isOwn && /^g\d/.test(name)) return [];
    const spoiled = g.substitute((other) =>
      other === name ? Polynomial.variable(name).plus(misprint.effect) : undefined,
    );
    const effect = sample.evaluateWith(isOwn ? misprint.effect : spoiled.minus(g), lookUp);
    return rms(effect) > 0 ? { misprint, isOwn, column: combine([weight], [effect]) } : [];
  });
  const { coefficients, leeways, residual } = leastSquares([excess, ...suspects.map(({ column }) => column)], change);
  const [rate, ...shares] = coefficients;
  const isNear = (k: number, value: number): boolean =>
    Math.abs(Math.abs(shares[k]) - value) <= leeways[k + 1] * tolerance;
  // An attractor is multiplied by the rate, and the terms in earlier g's are not.
  const found = suspects.filter(({ isOwn }, k) => isNear(k, isOwn ? 1 : rate));
  if (residual > tolerance || found.length === 0) return undefined;
  if (!suspects.every((suspect, k) => found.includes(suspect) || isNear(k, 0))) return undefined;
  return { errata: found.map(({ misprint }) => misprint), rate: { value: rate, error: (leeways[0] * tolerance) / 8 } };
}
