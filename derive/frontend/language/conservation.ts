/** Refuses an equilibrium that does not keep what the scheme conserves. */
import { InputError, within } from '../../../common/errors.ts';
import { memo } from '../../../common/memo.ts';
import { seededRandom } from '../../../common/random.ts';
import { REAL } from '../../algebra/arithmetic.ts';
import { Atoms } from '../../algebra/atoms.ts';
import { type Calculation, calculate } from '../../algebra/calculation.ts';
import { format } from '../../algebra/format.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { orthogonalBasis } from '../../method/basis.ts';
import { type Moments, toCentral, withAliases } from '../../method/binomial.ts';
import { conservedMoment, isConserved } from '../../method/conserved.ts';
import { meaningsOf } from '../../method/meanings.ts';
import { equilibriumPopulations } from '../../method/populations.ts';
import { fromProjections } from '../../method/source.ts';
import { moment } from '../../method/symbols.ts';
import { momentOf, momentsOf, polynomialOf } from '../../scheme/monomial.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';

/** Where roots and the like cancel in ways that polynomials cannot see, numbers decide. */
export function checkConservation(scheme: Scheme, place: string): void {
  const moments = momentsOf(equilibriumPopulations(scheme) ?? [], scheme);
  const random = seededRandom(1);
  const cells = [0, 1, 2].map(() => {
    const valueFor: (name: string) => number = memo((name: string) => {
      const meaning = spelled(name);
      if (meaning) return calculate(meaning, REAL, valueFor);
      const scale = scheme.parameters.get(name) || (name === 'rho' || name === 'omega' ? 1 : 0.1);
      return scale * (0.8 + 0.4 * random());
    });
    return valueFor;
  });
  // A moment of the cell is drawn at random, so central moments and populations count as the raw moments that make them.
  const spelled = (name: string): Calculation | undefined => {
    const [, stem, monomial] = /^([km])_([xyz]+)$/.exec(name) ?? [];
    if (stem === 'k') return toCentral(polynomialOf(monomial), raw);
    if (/^f\d+$/.test(name)) return populations()[Number(name.slice(1))];
    return stem && isConserved(scheme, monomial) ? conservedMoment(scheme, monomial) : meaningsOf(scheme)(name);
  };
  const populations = (): Polynomial[] =>
    fromProjections(
      scheme,
      orthogonalBasis(scheme).map(({ polynomial }) => momentOf(polynomial, withAliases(scheme, raw))),
    );
  const raw: Moments = (monomial) =>
    isConserved(scheme, monomial) ? conservedMoment(scheme, monomial) : moment('m', monomial);
  for (const { polynomial, order, role } of scheme.moments) {
    // In moment space a further moment is conserved whatever the equilibrium is.
    if (role !== 'conserved' || (order > 1 && !methodOf(scheme).parts)) continue;
    const residual = momentOf(polynomial, moments).minus(momentOf(polynomial, raw));
    if (cells.every((cell) => Math.abs(calculate(residual, REAL, cell)) < 1e-14)) continue;
    const atoms = new Atoms(cells[0]);
    const expanded: (name: string) => Polynomial = memo((name: string) => {
      const meaning = spelled(name);
      return meaning ? calculate(meaning, atoms.arithmetic, expanded) : Polynomial.variable(name);
    });
    const written = within(place, () => calculate(residual, atoms.arithmetic, expanded));
    if (written.isZero) continue;
    const what = ['mass', 'momentum'][order] ?? format(polynomial);
    const sum = order === 0 ? 'feq' : `feq*${order === 1 ? format(polynomial) : `(${format(polynomial)})`}`;
    const text = atoms.format(written);
    throw new InputError(
      `${place}: it does not keep ${what}: the residual, sum(${sum}) - ${order > 1 ? `(${format(momentOf(polynomial, raw))})` : format(momentOf(polynomial, raw))}, is ` +
        (text.length > 400 ? `${text.slice(0, 400)}…` : text),
    );
  }
}
