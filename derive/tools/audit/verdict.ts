/** What is said of one formula, whether it is the paper's or a user's. */
import { format, groupsOf } from '../../algebra/format.ts';
import { Polynomial, type Powers } from '../../algebra/polynomial.ts';
import { ONE } from '../../algebra/rational.ts';
import { formatTyped, isDecimal } from './decimals.ts';
import type { Names } from './names.ts';

/** `erratum` is a known misprint of the paper, and `rounded` a formula that is right to the digits of its decimals. */
export type Status = 'match' | 'erratum' | 'rounded' | 'mismatch';

/** Terms that should be equal and are not. A side that lacks them is "0". */
export interface Difference {
  readonly written: string;
  readonly derived: string;
}

export interface Place {
  /** In the user's file, or in the manuscript. */
  readonly line: number;
  /** In LaTeX: the label of the equation, and its file if that was taken in with `\input`. */
  readonly label?: string;
  readonly file?: string;
}

export interface Verdict extends Place {
  /** `g16` in a user's file, and `D3Q27.g16` in the paper. */
  readonly id: string;
  readonly status: Status;
  /** The written formula minus the derived one. */
  readonly residual: string;
  readonly written: string;
  readonly differences: readonly Difference[];
  /** The whole right-hand side as it should be, in the language that it was written in, unless it matches. */
  readonly corrected?: string;
  /** The rate that the formula has built in, if it has one: a number, or `omega`. */
  readonly rate?: number | string;
  readonly notes: readonly string[];
}

/** A statement or an equation that has no verdict. */
export interface Unjudged extends Place {
  /** Its left-hand side, and all the rest, as they are written. */
  readonly left: string;
  readonly written: string;
  readonly reason: string;
}

export interface Report {
  readonly formulas: Verdict[];
  readonly unjudged: Unjudged[];
}

/** How to read a user's text. */
export interface Selection {
  readonly names?: Names;
  /** The first and the last, counted from 1. */
  readonly lines?: readonly [from: number, to: number];
}

export type Finding = Omit<Verdict, 'id' | 'written' | keyof Place>;

/** Two polynomials in the same symbols. */
export interface Sides {
  readonly written: Polynomial;
  readonly derived: Polynomial;
}

export const MATCH: Finding = { status: 'match', residual: '0', differences: [], notes: [] };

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

/** For sides in which no identity holds. */
export function compareExactly(sides: Sides): Finding {
  return residualOf(sides).isZero ? MATCH : { status: 'mismatch', ...contrast(sides), notes: [] };
}
