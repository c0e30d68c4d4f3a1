/**
 * A collision as a table: for each moment, its rate, what it moves towards, and its source. A user's formulas fill it in
 * where there are any, and the named options fill in the rest. All that follows reads the table.
 */
import { Polynomial } from '../algebra/polynomial.ts';
import { methodOf } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { defaultAttractors, inMomentTerms } from './attractors.ts';
import { perScheme } from './cache.ts';
import { forceTerms } from './forcing.ts';
import { correctionsOf } from './matching.ts';

/** post = after + (1 − omega) (pre − before) + (1 − omega/2) source + surplus. */
export interface Relaxation {
  readonly polynomial: Polynomial;
  /** The index of its omega. */
  readonly rate: number;
  /** The two differ only for a cumulant, whose central moment also follows the lower ones. */
  readonly before: Polynomial;
  readonly after: Polynomial;
  readonly source: Polynomial;
  readonly surplus: Polynomial;
}

/** The moments are central for the `central` and `cumulant` collisions, and raw for the others. */
export const relaxationsOf: (scheme: Scheme) => readonly Relaxation[] = perScheme((scheme) => {
  const { parts } = methodOf(scheme);
  return scheme.moments.map((relaxed, index) => {
    const { polynomial, order, role } = relaxed;
    const attractor = scheme.attractors.get(index) ?? defaultAttractors(scheme)(relaxed);
    const [forced, own] = [forceTerms(scheme)[index], scheme.sources.get(index)];
    // A conserved moment gains its source in full. The velocity has half of the force alone, so that stays the source.
    const { source, surplus } = !own
      ? forced
      : role === 'conserved'
        ? { source: forced.source, surplus: own.minus(forced.source) }
        : { source: own, surplus: Polynomial.ZERO };
    return {
      polynomial,
      rate: parts ? order % parts.length : index,
      before: inMomentTerms(scheme, index, attractor, ''),
      after: inMomentTerms(scheme, index, attractor, 'post'),
      source: source.plus(correctionsOf(scheme)[index]),
      surplus,
    };
  });
});
