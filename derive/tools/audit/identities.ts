/** Uses the scheme's own definitions, such as sigma_x = Fx, to compare formulas that are written in different names. */
import { memo } from '../../../common/memo.ts';
import { seededRandom } from '../../../common/random.ts';
import { Polynomial, type Powers, type Term } from '../../algebra/polynomial.ts';
import { type Rational, rational } from '../../algebra/rational.ts';
import { inverse, modulo, PRIME, residue } from '../../compiler/passes/fingerprint.ts';
import { perScheme } from '../../method/cache.ts';
import { momentOf } from '../../scheme/monomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { residualOf, type Sides } from './verdict.ts';
import { vocabularyOf } from './vocabulary.ts';

/** Gives what a name may be replaced by. A name that gives nothing is a free symbol. */
export type Identities = (name: string) => Polynomial | undefined;

/** The most terms that one substitution may make, and that all those tried for one formula may. */
const MOST_TERMS = 4_000;
const MOST_EFFORT = 100_000;

const SEEDS = [1, 2, 3];

function residueOf({ terms }: Polynomial, lookUp: (name: string) => number): number {
  let sum = 0;
  for (const { coefficient, powers } of terms) {
    let product = residue(coefficient);
    for (const [name, power] of powers) {
      const factor = power < 0 ? inverse(lookUp(name)) : lookUp(name);
      for (let count = Math.abs(power); count > 0; count--) product = modulo(product * factor);
    }
    sum = modulo(sum + product);
  }
  return sum;
}

/** A few random cells, modulo a prime. `free` gives a name a value of its own, whatever its formula. */
const cellsOf = perScheme((scheme) =>
  SEEDS.map((seed) => {
    const random = seededRandom(seed);
    const free = memo((_: string) => 1 + Math.floor(random() * (PRIME - 1)));
    const bound: (name: string) => number = memo((name) => {
      const formula = vocabularyOf(scheme).get(name);
      return formula ? residueOf(formula, bound) : free(name);
    });
    return { free, bound };
  }),
);

/** Every name in one cell, exactly. */
export const exactCellOf: (scheme: Scheme) => (name: string) => Rational = perScheme((scheme) => {
  const random = seededRandom(1);
  const valueFor: (name: string) => Rational = memo(
    (name: string) => vocabularyOf(scheme).get(name)?.evaluate(valueFor) ?? rational(1 + Math.floor(1e4 * random())),
  );
  return valueFor;
});

/** A polynomial in x, y and z with the lattice's aliases reduced. Any other is returned as it is. */
export function onLattice(scheme: Scheme, polynomial: Polynomial): Polynomial {
  const plain = polynomial.terms.every(({ powers }) =>
    powers.every(([name, power]) => /^[xyz]$/.test(name) && power > 0),
  );
  return plain && polynomial.terms.length <= MOST_TERMS ? momentOf(polynomial, scheme.reduce) : polynomial;
}

/** Whether the two sides take the same value in every cell, once the identities are followed to the populations. */
export function agreeInValue(scheme: Scheme, sides: Sides, identities: Identities): boolean {
  const residual = onLattice(scheme, residualOf(sides));
  return cellsOf(scheme).every(
    ({ free, bound }) => residueOf(residual, (name) => (identities(name) ? bound(name) : free(name))) === 0,
  );
}

/**
 * The identities that may be used for the formula of `subject`. A formula cannot lean on its own name. It may leave
 * out terms that are always 0, such as g0 … g3 in a population, but any that it does write must be right.
 */
export function identitiesFor(scheme: Scheme, subject: string, { written, derived }: Sides): Identities {
  const { get } = vocabularyOf(scheme);
  const stemOf = (name: string): string => name.replace(/[_\d].*/, '');
  const vanishing = ({ variables }: Polynomial): string[] => variables.filter((name) => get(name)?.isZero);
  const stems = new Set(vanishing(derived).map(stemOf));
  const free = new Set([subject, ...vanishing(written).filter((name) => stems.has(stemOf(name)))]);
  return (name) => (free.has(name) ? undefined : get(name));
}

export type Substitution = readonly [name: string, value: Polynomial];

/** At most this many terms come of a substitution. A sum has no reciprocal, and so cannot go in a divisor. */
export function sizeAfter({ terms }: Polynomial, replacement: Identities): number {
  const spread = ([name, power]: Powers[number]): number => {
    const length = replacement(name)?.terms.length ?? 1;
    return power < 0 && length !== 1 ? Number.POSITIVE_INFINITY : Math.max(1, length) ** Math.abs(power);
  };
  return terms.reduce((size, { powers }) => size + powers.reduce((count, power) => count * spread(power), 1), 0);
}

export function substituted(polynomial: Polynomial, substitutions: readonly Substitution[]): Polynomial {
  return substitutions.reduce((result, [name, value]) => {
    const mentions = ({ powers }: Term): boolean => powers.some(([other]) => other === name);
    const changed = result.filter(mentions).substitute((other) => (other === name ? value : undefined));
    return result.filter((term) => !mentions(term)).plus(changed);
  }, polynomial);
}

function bothSides({ written, derived }: Sides, substitutions: readonly Substitution[]): Sides {
  return { written: substituted(written, substitutions), derived: substituted(derived, substitutions) };
}

/** Takes every substitution that shortens the residual, until none does or the effort is spent. */
function shorten(original: Sides, identities: Identities): { sides: Sides; steps: Substitution[] } {
  const steps: Substitution[] = [];
  let [sides, residual, effort] = [original, residualOf(original), 0];
  for (let before = -1; before < steps.length; ) {
    before = steps.length;
    for (const name of residual.variables) {
      const value = identities(name);
      if (!value) continue;
      const replacement = (other: string): Polynomial | undefined => (other === name ? value : undefined);
      const size = sizeAfter(sides.written, replacement) + sizeAfter(sides.derived, replacement);
      if (size > MOST_TERMS || effort + size > MOST_EFFORT) continue;
      effort += size;
      const shorter = substituted(residual, [[name, value]]);
      if (shorter.terms.length >= residual.terms.length) continue;
      steps.push([name, value]);
      [sides, residual] = [bothSides(sides, [[name, value]]), shorter];
    }
  }
  return { sides, steps };
}

/** Brings the two sides as close as the identities allow, in the names that the user chose where there is a choice. */
export function reconcile(original: Sides, identities: Identities): { sides: Sides; steps: Substitution[] } {
  const { sides, steps } = shorten(original, identities);
  const used = original.written.variables;
  const renamings = steps.flatMap(([name, value]): Substitution[] => {
    const [other] = value.variables;
    const isSynonym = other !== undefined && value.equals(Polynomial.variable(other));
    return isSynonym && used.includes(name) && !used.includes(other) ? [[other, Polynomial.variable(name)]] : [];
  });
  return { sides: bothSides(sides, renamings), steps: [...steps, ...renamings] };
}
