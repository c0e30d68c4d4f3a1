/** Tells a rounded decimal from a misprint: could some numbers that round to those written make the formula right? */
import { InputError } from '../../common/errors.ts';
import type { Expression } from '../../common/expression.ts';
import { expand } from '../algebra/expand.ts';
import { Polynomial, type Term } from '../algebra/polynomial.ts';
import { fromDecimal, HALF, ONE, type Rational, rational, total } from '../algebra/rational.ts';
import { type Substitution, substituted } from './identities.ts';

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
  if (digits.length < LEAST_DIGITS || fromDecimal(text).d === 1n) return undefined;
  const unit = rational(1, BigInt(digits));
  const atLeastSingle = (size: Rational): Rational => (size.lt(SINGLE) ? SINGLE : size);
  return [ONE.sub(atLeastSingle(unit.mul(HALF))), ONE.add(atLeastSingle(unit.mul(ONE.sub(SINGLE))))];
}

/** Multiplies each decimal by a symbol, named by its text, that stands for its error. */
function withErrors(node: Expression, leeways: Map<string, Leeway>): Expression {
  if (node.kind === 'negate') return { ...node, operand: withErrors(node.operand, leeways) };
  if (node.kind === 'binary') {
    const right = node.operator === '^' ? node.right : withErrors(node.right, leeways);
    return { ...node, left: withErrors(node.left, leeways), right };
  }
  const leeway = node.kind === 'number' && leewayOf(node.text);
  if (!leeway) return node;
  leeways.set(node.text, leeway);
  return { kind: 'binary', operator: '*', left: node, right: { kind: 'name', name: node.text } };
}

function extremeOf({ coefficient, powers }: Term, leeways: Map<string, Leeway>, direction: 1 | -1): Rational {
  return powers.reduce((product, [name, power]) => {
    const [low, high] = leeways.get(name) as Leeway;
    return product.mul((direction * power * coefficient.compare(0) > 0 ? high : low).pow(power));
  }, coefficient);
}

/**
 * The decimals whose rounding explains every difference, or none if it does not.
 * `steps` are what brought the written formula and `derived` into the same names.
 */
export function roundedDecimals(expression: Expression, steps: readonly Substitution[], derived: Polynomial): string[] {
  const leeways = new Map<string, Leeway>();
  const uncertain = withErrors(expression, leeways);
  if (leeways.size === 0 || leeways.size > MOST_DECIMALS) return [];
  let residual: Polynomial;
  try {
    residual = substituted(expand(uncertain, Polynomial.variable), steps).minus(derived);
  } catch (error) {
    // A sum of decimals in a divisor is no longer one term.
    if (error instanceof InputError) return [];
    throw error;
  }
  const wrong = residual
    .collect((name) => !leeways.has(name))
    .map(({ cofactor }) => cofactor)
    .filter((cofactor) => !cofactor.evaluate(() => ONE).equals(0));
  const canVanish = ({ terms }: Polynomial): boolean =>
    total(terms.map((term) => extremeOf(term, leeways, -1))).lte(0) &&
    total(terms.map((term) => extremeOf(term, leeways, 1))).gte(0);
  return wrong.every(canVanish) ? [...new Set(wrong.flatMap(({ variables }) => variables))] : [];
}
