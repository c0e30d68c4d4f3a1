/** Tells a rounded decimal from a misprint: could some numbers that round to those written make the formula right? */
import { Polynomial, type Term } from '../../algebra/polynomial.ts';
import { fromDecimal, HALF, ONE, type Rational, rational, total } from '../../algebra/rational.ts';
import { isDecimal } from './decimals.ts';

/** With fewer, a number is off by a percent or so, and as likely to be a mistake. */
const LEAST_DIGITS = 3;

/** However many digits it has, a decimal may be the print of a single-precision number. */
const SINGLE: Rational = rational(1, 2 ** 24);

/** Few formulas have more, and each one lengthens every term that it touches. */
const MOST_DECIMALS = 200;

/** The exact number over the written one lies between these. */
type Leeway = readonly [low: Rational, high: Rational];

/** Half a unit of the last place down, for rounding, and just under a whole one up, for cutting off. */
function leewayOf(text: string): Leeway | undefined {
  const digits = text.replace(/e.*|\./gi, '').replace(/^0+/, '');
  if (digits.length < LEAST_DIGITS) return undefined;
  const unit = rational(1, BigInt(digits));
  const atLeastSingle = (size: Rational): Rational => (size.lt(SINGLE) ? SINGLE : size);
  return [ONE.sub(atLeastSingle(unit.mul(HALF))), ONE.add(atLeastSingle(unit.mul(ONE.sub(SINGLE))))];
}

function extremeOf({ coefficient, powers }: Term, leeways: Map<string, Leeway>, direction: 1 | -1): Rational {
  return powers.reduce((product, [name, power]) => {
    const [low, high] = leeways.get(name) as Leeway;
    return product.mul((direction * power * coefficient.compare(0) > 0 ? high : low).pow(power));
  }, coefficient);
}

/** The decimals whose rounding explains every difference, or none if it does not. `typed` has them as names. */
export function roundedDecimals(typed: Polynomial, derived: Polynomial): string[] {
  const leeways = new Map<string, Leeway>();
  for (const name of typed.variables.filter(isDecimal)) {
    const leeway = leewayOf(name);
    if (leeway) leeways.set(name, leeway);
  }
  if (leeways.size === 0 || leeways.size > MOST_DECIMALS) return [];
  // From here on, the name of a decimal stands for the factor by which it is off.
  const residual = typed
    .substitute((name) =>
      isDecimal(name) ? Polynomial.variable(name, Number(leeways.has(name))).times(fromDecimal(name)) : undefined,
    )
    .minus(derived);
  const wrong = residual
    .collect((name) => !leeways.has(name))
    .map(({ cofactor }) => cofactor)
    .filter((cofactor) => !cofactor.evaluate(() => ONE).equals(0));
  const canVanish = ({ terms }: Polynomial): boolean =>
    total(terms.map((term) => extremeOf(term, leeways, -1))).lte(0) &&
    total(terms.map((term) => extremeOf(term, leeways, 1))).gte(0);
  return wrong.every(canVanish) ? [...new Set(wrong.flatMap(({ variables }) => variables))] : [];
}
