/** The value of every name of a scheme in a uniform fluid at rest. */
import { type Arithmetic, REAL } from '../algebra/arithmetic.ts';
import { toNumber } from '../algebra/rational.ts';
import { type AcrossSets, acrossSets } from '../method/system.ts';
import type { Scalar, Scheme } from '../scheme/scheme.ts';
import { setsOf } from '../scheme/system.ts';
import { gaussianMoment } from '../scheme/weights.ts';

/** Where nothing says how much of a scalar there is. Formulas are often special at 0 and at 1. */
const SOME_SCALAR = 0.5;

/** What it has above its offset. */
function amountOf({ state }: Scheme, { symbol, offset }: Scalar): number {
  const value = state?.get(symbol);
  return value === undefined ? SOME_SCALAR : value - toNumber(offset);
}

export function temperatureOf({ state }: Scheme): number {
  return state?.get('temperature') ?? 1;
}

export function valuesAtRest(scheme: Scheme, omega: number, arithmetic: Arithmetic<number> = REAL): AcrossSets<number> {
  const sets = setsOf(scheme);
  const leaf: AcrossSets<number> = (set, name) => {
    const { weights, cs2 } = sets[set].scheme ?? scheme;
    const amount = set === 0 ? scheme.density : amountOf(scheme, scheme.system.scalars[set - 1]);
    const warmth = set === 0 ? temperatureOf(scheme) : 1;
    if (name === 'rho' || name === 'omega') return name === 'rho' ? amount : omega;
    const [, stem, monomial] = /^(m|k|kpost|c)_([xyz]+)$/.exec(name) ?? [];
    if (stem === 'c' && monomial.length > 2) return 0;
    if (stem) return amount * toNumber(gaussianMoment(monomial, cs2)) * warmth ** (monomial.length / 2);
    const direction = /^f(?:eq)?(\d+)$/.exec(name)?.[1];
    if (direction) return amount * toNumber(weights[Number(direction)]);
    return (
      scheme.parameters.get(name) ??
      scheme.state?.get(name) ??
      scheme.system.inputs.find(({ symbol }) => symbol === name)?.value ??
      0
    );
  };
  return acrossSets(scheme, arithmetic, leaf, (_, name) => (name.startsWith('neq_') ? 0 : undefined));
}
