/** What each set's program is fed with, in any arithmetic, once the sets are joined. */
import type { Variant } from '../../../common/kernel.ts';
import type { Arithmetic } from '../../algebra/arithmetic.ts';
import { type Calculation, simplestFraction } from '../../algebra/calculation.ts';
import { ZERO } from '../../algebra/rational.ts';
import type { AcrossSets } from '../../method/system.ts';
import type { Axis } from '../../scheme/monomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { derivativeName, inCode, originOf, setsOf } from '../../scheme/system.ts';

export interface Feeds<T> {
  readonly arithmetic: Arithmetic<T>;
  /** An input of the whole program. */
  given(name: string): T;
  /** Any name of any set. */
  readonly value: AcrossSets<T>;
  /** With the scheme's own. */
  force(axis: Axis): T;
  /** The inverse of this relaxation time. */
  rate(time: Calculation): T;
}

export function inputsOfSets<T>(scheme: Scheme, { forced }: Variant, feeds: Feeds<T>): AcrossSets<T> {
  const [{ system, rates }, sets] = [scheme, setsOf(scheme)];
  const { arithmetic, given } = feeds;
  return (set, name) => {
    if (/^f\d/.test(name)) return given(`f${sets[set].first + Number(name.slice(1))}`);
    const origin = originOf(scheme, set, name);
    if (origin) return feeds.value(...origin);
    if (/^F[xyz]$/.test(name)) return feeds.force(name[1] as Axis);
    const isShear = name === 'omega' || rates[Number(/^omega(\d+)$/.exec(name)?.[1])]?.role === 'shear';
    if (isShear && system.relaxationTime) return feeds.rate(system.relaxationTime);
    const input = system.inputs.find(({ symbol }) => symbol === name);
    if (input) return forced ? given(inCode(input.name)) : arithmetic.constant(simplestFraction(input.value));
    const derivative = system.derivatives.find(({ symbol }) => symbol === name);
    if (derivative) return forced ? given(derivativeName(system, derivative)) : arithmetic.constant(ZERO);
    return given(name);
  };
}
