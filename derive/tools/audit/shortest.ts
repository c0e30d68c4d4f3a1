/**
 * Writes a residual in as few terms as it can find.
 *
 * In the density, the velocity and the other raw moments, which are independent, all that can cancel does. What is left
 * is then gathered into the names that the two sides use.
 */
import { cheapest } from '../../../common/collections.ts';
import { memo } from '../../../common/memo.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { HALF } from '../../algebra/rational.ts';
import { orthogonalBasis } from '../../method/basis.ts';
import { withAliases } from '../../method/binomial.ts';
import { perScheme } from '../../method/cache.ts';
import { conservedMoment, isConserved } from '../../method/conserved.ts';
import { fromProjections } from '../../method/source.ts';
import { forceIn, moment } from '../../method/symbols.ts';
import { type Axis, momentOf } from '../../scheme/monomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { agreeInValue, type Identities, onLattice, sizeAfter } from './identities.ts';
import { residualOf, type Sides } from './verdict.ts';
import { vocabularyOf } from './vocabulary.ts';

/** The most terms that writing a formula out may make, and the most that are worth gathering. */
const MOST_WRITTEN = 5_000;
const MOST_GATHERED = 120;

type Meanings = (name: string) => Polynomial;

function writtenOut(polynomial: Polynomial, meaningOf: Meanings): Polynomial | undefined {
  return sizeAfter(polynomial, meaningOf) <= MOST_WRITTEN ? polynomial.substitute(meaningOf) : undefined;
}

/** Each name in the independent ones. What the collision itself computes, such as a g, stays as it is. */
const independent: (scheme: Scheme) => Meanings = perScheme((scheme) => {
  const raw = withAliases(scheme, (monomial) => {
    if (!isConserved(scheme, monomial)) return moment('m', monomial);
    const kick = monomial.length === 1 ? forceIn(scheme, monomial as Axis).times(HALF) : 0;
    return conservedMoment(scheme, monomial).minus(kick);
  });
  const populations = fromProjections(
    scheme,
    orthogonalBasis(scheme).map(({ polynomial }) => momentOf(polynomial, raw)),
  );
  const meaningOf: Meanings = memo((name) => {
    const [, direction, monomial] = /^(?:f(\d+)|m_(0|[xyz]+))$/.exec(name) ?? [];
    if (direction) return populations[Number(direction)];
    if (monomial) return raw(monomial.replace('0', ''));
    const formula = /^(rho|u[xyz])$/.test(name) ? undefined : vocabularyOf(scheme).get(name);
    const isOpen = formula?.variables.every((inner) => !/^omega\d/.test(inner));
    return (formula && isOpen && writtenOut(formula, meaningOf)) || Polynomial.variable(name);
  });
  return meaningOf;
});

/** Puts a name in the place of the terms that it stands for, for as long as that shortens the residual. */
function gathered(residual: Polynomial, names: readonly string[], meaningOf: Meanings): Polynomial {
  const { length } = residual.terms;
  const places = new Set(residual.terms.map(({ powers }) => `${powers}`));
  const isThere = ({ terms: [{ powers }] }: Polynomial): boolean => places.has(`${powers}`);
  const moves = names.flatMap((name) => {
    const { terms } = meaningOf(name);
    if (terms.length < 2 || terms.length >= 2 * length) return [];
    const [zero, pivot] = [Polynomial.variable(name).minus(meaningOf(name)), Polynomial.of([terms[0]]).pow(-1)];
    return residual.terms
      .map((term) => Polynomial.of([term]).times(pivot))
      .filter(({ terms: [{ powers }] }) => powers.every(([other, power]) => power > 0 || other === 'rho'))
      .filter((factor) => isThere(factor.times(Polynomial.of(terms.slice(-1)))))
      .map((factor) => residual.plus(zero.times(factor)));
  });
  const best = cheapest([residual, ...moves], ({ terms }) => terms.length);
  return best === residual ? residual : gathered(best, names, meaningOf);
}

/** If a shorter residual is found, the derived side becomes the written one less that, and so is in its names. */
export function inFewestTerms(scheme: Scheme, subject: string, sides: Sides, identities: Identities): Sides {
  const residual = residualOf(sides);
  if (residual.terms.length < 2) return sides;
  const isFree = (name: string): boolean => !identities(name) && vocabularyOf(scheme).get(name) !== undefined;
  const meaningOf: Meanings = (name) => (isFree(name) ? Polynomial.variable(name) : independent(scheme)(name));
  const used = sides.written.variables;
  const inOwnNames = (polynomial: Polynomial): Polynomial =>
    polynomial.substitute((name) => {
      const synonym = !used.includes(name) && used.find((own) => meaningOf(own).equals(Polynomial.variable(name)));
      return synonym ? Polynomial.variable(synonym) : undefined;
    });

  const open = writtenOut(residual, meaningOf);
  const names = [...new Set([...used, ...sides.derived.variables])];
  const candidates = [
    onLattice(scheme, residual),
    ...(open && open.terms.length <= MOST_GATHERED ? [gathered(open, names, meaningOf)] : []),
  ].filter(({ terms }) => terms.length < residual.terms.length);
  const valid = candidates
    .map(inOwnNames)
    .filter((shorter) => !shorter.variables.includes(subject))
    .filter((shorter) => agreeInValue(scheme, { written: shorter, derived: residual }, identities));
  const best = cheapest([residual, ...valid], ({ terms }) => terms.length);
  return best === residual ? sides : { ...sides, derived: sides.written.minus(best) };
}
