/** What is said of one formula, whether it is the paper's or a user's. */
import { format, groupsOf } from '../../algebra/format.ts';
import { Polynomial, type Powers } from '../../algebra/polynomial.ts';
import { ONE } from '../../algebra/rational.ts';
import { formatTyped, isDecimal } from './decimals.ts';

/** `erratum` is a known misprint of the paper, and `rounded` a formula that is right to the digits of its decimals. */
export type Status = 'match' | 'erratum' | 'rounded' | 'mismatch';

/** Terms that should be equal and are not. A side that lacks them is "0". */
export interface Difference {
  readonly written: string;
  readonly derived: string;
}

export interface Verdict {
  /** `g16` in a user's file, and `D3Q27.g16` in the paper. */
  readonly id: string;
  /** In the user's file, or in the manuscript. */
  readonly line: number;
  readonly status: Status;
  /** The written formula minus the derived one. */
  readonly residual: string;
  readonly written: string;
  readonly differences: readonly Difference[];
  /** The whole right-hand side as it should be, unless it matches. */
  readonly corrected?: string;
  /** The rate that the formula has built in, if it has one: a number, or `omega`. */
  readonly rate?: number | string;
  readonly notes: readonly string[];
}

/** Two polynomials in the same symbols. */
export interface Sides {
  readonly written: Polynomial;
  readonly derived: Polynomial;
}

export const NO_DIFFERENCE: Pick<Verdict, 'residual' | 'differences'> = { residual: '0', differences: [] };

export function residualOf({ written, derived }: Sides): Polynomial {
  return written.minus(derived);
}

/** One difference for each bracket of the paper's layout that has a wrong term. `typed` has the decimals as names. */
export function contrast(sides: Sides, typed: Polynomial = sides.written): Pick<Verdict, 'residual' | 'differences'> {
  const spell = (powers: Powers): string => powers.filter(([name]) => !isDecimal(name)).join(' ');
  const partsAt = (wrong: Polynomial): Polynomial[] => {
    const places = new Set(wrong.terms.map(({ powers }) => spell(powers)));
    return [typed, sides.derived].map((side) => side.filter(({ powers }) => places.has(spell(powers))));
  };
  const residual = residualOf(sides);
  const differences = groupsOf(residual).map(({ key, cofactor }) => {
    const [written, derived] = partsAt(cofactor.times(Polynomial.of([{ coefficient: ONE, powers: key }])));
    return { written: formatTyped(written), derived: format(derived) };
  });
  const [written, derived] = partsAt(residual);
  return { residual: formatTyped(written.minus(derived)), differences };
}
