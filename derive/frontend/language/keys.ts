/** Finds the moment that a key of `attractors`, `sources` or `rates` stands for. */
import { InputError } from '../../../common/errors.ts';
import { parseExpression } from '../../../common/expression.ts';
import { listOf, quote } from '../../../common/text.ts';
import { expand } from '../../algebra/expand.ts';
import { format } from '../../algebra/format.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { isZero, type Rational } from '../../algebra/rational.ts';
import { AXES, type Axis, tabulate } from '../../scheme/monomial.ts';
import type { Outline } from '../../scheme/scheme.ts';
import type { Piece } from './piece.ts';

/** The moment of which a key is a multiple. For a rate it is enough that the two are the same on the lattice. */
function momentNamed(
  key: string,
  outline: Outline,
  onLattice: boolean,
): { index: number; factor: Rational } | undefined {
  const polynomial = expand(parseExpression(key), (name) => {
    if (!AXES.includes(name as Axis)) throw new InputError(`${quote(name)} is not x, y or z`);
    return Polynomial.from(outline.axes.includes(name as Axis) ? Polynomial.variable(name) : 0);
  });
  if (polynomial.isZero || polynomial.terms.some(({ powers }) => powers.some(([, power]) => power < 0)))
    return undefined;
  const matches = (factorOf: (moment: Polynomial) => Rational | undefined): ReturnType<typeof momentNamed> =>
    outline.moments.flatMap(({ polynomial: moment }, index) => {
      const factor = factorOf(moment);
      return factor && !isZero(factor) ? { index, factor } : [];
    })[0];
  const values = tabulate(polynomial, outline);
  const alike = (moment: Polynomial): Rational | undefined => {
    const own = tabulate(moment, outline);
    const pivot = own.findIndex((value) => !isZero(value));
    const factor = values[pivot].div(own[pivot]);
    return own.every((value, index) => value.mul(factor).equals(values[index])) ? factor : undefined;
  };
  return matches((moment) => {
    const factor = alike(moment);
    return factor && (onLattice || moment.times(factor).equals(polynomial)) ? factor : undefined;
  });
}

function listMoments({ moments }: Outline): string {
  const texts = moments.filter(({ role }) => role !== 'conserved').map(({ polynomial }) => format(polynomial));
  return texts.length > 12 ? `${texts.slice(0, 12).join(', ')}, …` : listOf(texts, 'and');
}

/** A model's key that this lattice lacks is passed over. */
export function momentFor(
  piece: Piece,
  key: string,
  outline: Outline,
  what: 'attractor' | 'source' | 'rate',
): ReturnType<typeof momentNamed> {
  const found = momentNamed(key, outline, what === 'rate');
  if (!found && piece.model === undefined) {
    throw new InputError(
      `it is not one of the moments, which are ${listMoments(outline)}; list your own under "moments"`,
    );
  }
  if (found && what !== 'source' && outline.moments[found.index].role === 'conserved') {
    throw new InputError(`this moment is conserved, and so has no ${what}`);
  }
  return found;
}
