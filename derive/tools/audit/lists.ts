/** The formulas that are lists: rows of the matrix K, and the populations that a raw moment adds (A) or subtracts (B). */
import { InputError } from '../../../common/errors.ts';
import { ExpressionError, parseExpression } from '../../../common/expression.ts';
import { quote } from '../../../common/text.ts';
import { expand } from '../../algebra/expand.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { type Rational, rational } from '../../algebra/rational.ts';
import { orthogonalBasis } from '../../method/basis.ts';
import { perScheme } from '../../method/cache.ts';
import { indexed } from '../../method/symbols.ts';
import { valueAt } from '../../scheme/monomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import type { Sides } from './verdict.ts';

export interface List {
  readonly kind: 'row' | 'column' | 'set';
  readonly entries: readonly Rational[];
}

export const listsOf: (scheme: Scheme) => ReadonlyMap<string, List> = perScheme((scheme) => {
  const { velocities, monomials } = scheme;
  const lists = new Map<string, List>();
  for (const [index, monomial] of monomials.entries()) {
    const withSign = (sign: number): Rational[] =>
      velocities.flatMap((velocity, i) => (valueAt(monomial, velocity).compare(0) === sign ? rational(i) : []));
    lists.set(`Krow${index}`, { kind: 'row', entries: orthogonalBasis(scheme).map(({ values }) => values[index]) });
    lists.set(`A${index}`, { kind: 'set', entries: withSign(1) });
    lists.set(`B${index}`, { kind: 'set', entries: withSign(-1) });
  }
  return lists;
});

export function formatList({ entries }: List): string {
  return `[${entries.map((entry) => entry.toFraction()).join(', ')}]`;
}

/** Takes any brackets or none, and commas, ampersands or spaces between the entries. */
export function parseList(text: string): Rational[] {
  return [...text.matchAll(/[^\s,&()[\]{}]+/g)].map(({ 0: entry, index }) => {
    if (!/^[-+−–]?\d+(\.\d*|\/\d+)?$/.test(entry)) {
      throw new ExpressionError(`${quote(entry)} is not a number; write a list such as [1, 0, -2]`, index);
    }
    return expand(parseExpression(entry), Polynomial.variable).constant as Rational;
  });
}

/** As polynomials, so that lists compare as other formulas do: a row is Σ entry · K, a column Σ entry · f, and a set Σ f. */
export function listSides(written: readonly Rational[], { kind, entries }: List): Sides {
  if (kind === 'row' && written.length !== entries.length) {
    throw new InputError(`a row of K has ${entries.length} entries, not ${written.length}`);
  }
  const stray = written.find(({ s, d }) => s < 0n || d !== 1n);
  if (kind === 'set' && stray) throw new InputError(`${stray.toFraction()} is not the index of a population`);
  const termOf = (entry: Rational, column: number): Polynomial =>
    kind === 'set' ? Polynomial.variable(`f${entry.n}`) : indexed(kind === 'row' ? 'K' : 'f', column).times(entry);
  return { written: Polynomial.sum(written.map(termOf)), derived: Polynomial.sum(entries.map(termOf)) };
}
