/** The rates that make an error vanish at every viscosity, as entries for a scheme file. */
import type { Omega } from '../../common/rates.ts';
import { REAL } from '../algebra/arithmetic.ts';
import { calculate, simplestFraction } from '../algebra/calculation.ts';
import { degreeOf, Polynomial } from '../algebra/polynomial.ts';
import { lowestTerms } from '../algebra/ratio.ts';
import { isNegative, isUnit } from '../algebra/rational.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { ratesInFlow } from './linearise.ts';
import { shearRateOf } from './operating-point.ts';

const [OMEGA, RATE] = ['omega', 'rate'].map((name) => Polynomial.variable(name));

/** A longer line is of no use to a person. */
const LONGEST = 120;

/** `16 - 8*omega`, for whole coefficients. */
function ascending({ terms }: Polynomial): string {
  const parts = terms
    .toSorted((a, b) => degreeOf(a) - degreeOf(b))
    .map((term) => {
      const power = ['', 'omega'][degreeOf(term)] ?? `omega^${degreeOf(term)}`;
      const number = power && isUnit(term.coefficient) ? '' : term.coefficient.abs().toFraction();
      return `${isNegative(term.coefficient) ? '-' : '+'} ${[number, power].filter(Boolean).join('*')}`;
    });
  return parts.join(' ').replace(/^\+ /, '').replace(/^- /, '-');
}

function ratioText(top: Polynomial, bottom: Polynomial): string {
  if (bottom.equals(1)) return ascending(top);
  const above = top.terms.length > 1 ? `(${ascending(top)})` : ascending(top);
  return bottom.constant ? `${above}/${ascending(bottom)}` : `${above}/(${ascending(bottom)})`;
}

/** For each group of free rates in whose inverse the formula is linear: the rate that makes it 0, if that can be had. */
export function cancellingRates(scheme: Scheme, formula: Polynomial, omega: Omega): Record<string, string> {
  const [rates, given] = [ratesInFlow(scheme, omega), shearRateOf(scheme, omega)];
  const [usual, elsewhere] = [given, given / 2].map((shear) => ratesInFlow(scheme, shear));
  /** A rate as it depends on the viscosity. One that does so by a formula of its own keeps its name. */
  const asItVaries = (index: number): Polynomial | undefined => {
    if (rates[index] === given && elsewhere[index] === given / 2) return OMEGA;
    const isFixed = rates[index] !== usual[index] || rates[index] === elsewhere[index];
    return isFixed && rates[index] !== 0 && scheme.rates[index].role !== 'shear'
      ? Polynomial.from(simplestFraction(rates[index]))
      : undefined;
  };
  const groups = new Set(scheme.rates.flatMap(({ role, free, groups }) => (role === 'other' && free ? groups[0] : [])));
  const entries = [...groups].flatMap((group) => {
    const own = formula.substitute((name) => {
      if (name === 'omega') return OMEGA;
      const index = Number(name.slice('omega'.length));
      return scheme.rates[index].groups[0] === group ? RATE : asItVaries(index);
    });
    // It is slope/rate + rest.
    const slope = own.times(RATE).filter(({ powers }) => powers.every(([name]) => name !== 'rate'));
    const rest = own.minus(slope.times(RATE.pow(-1)));
    if ([slope, rest].some(({ isZero, variables }) => isZero || variables.some((name) => name !== 'omega'))) return [];
    const parts = lowestTerms(slope.times(-1), rest, 'omega');
    const [above, below] = parts.map((part) => calculate(part, REAL, () => given));
    const [top, bottom] = parts.map((part) => part.times(below < 0 ? -1 : 1));
    const text = ratioText(top, bottom);
    return above / below > 0 && above / below < 2 && text.length <= LONGEST ? [[group, text]] : [];
  });
  return Object.fromEntries(entries);
}
