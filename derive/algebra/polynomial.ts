/** Immutable sparse polynomials over the rationals, in named variables. A power may be negative, as in 1/rho. */
import { isZero, ONE, type Rational, rational, ZERO } from './rational.ts';

/** Variables with their powers, sorted by name. No power is 0. */
export type Powers = readonly (readonly [name: string, power: number])[];

export interface Term {
  readonly coefficient: Rational;
  readonly powers: Powers;
}

/** Wherever a polynomial is taken, so is a rational or a whole number. */
export type Operand = Polynomial | Rational | number;

function keyOf(powers: Powers): string {
  let key = '';
  for (const [name, power] of powers) key += `${name}^${power} `;
  return key;
}

function multiplyPowers(left: Powers, right: Powers): Powers {
  if (left.length === 0 || right.length === 0) return left.length === 0 ? right : left;
  const merged: Powers[number][] = [];
  let next = 0;
  for (const entry of left) {
    while (next < right.length && right[next][0] < entry[0]) merged.push(right[next++]);
    if (right[next]?.[0] !== entry[0]) merged.push(entry);
    else if (entry[1] + right[next++][1] !== 0) merged.push([entry[0], entry[1] + right[next - 1][1]]);
  }
  while (next < right.length) merged.push(right[next++]);
  return merged;
}

export function degreeOf({ powers }: Term): number {
  return powers.reduce((degree, [, power]) => degree + power, 0);
}

export class Polynomial {
  static readonly ZERO: Polynomial = new Polynomial([]);
  static readonly ONE: Polynomial = Polynomial.from(1);

  /** No two have the same powers, and none has the coefficient 0. */
  readonly terms: readonly Term[];

  private constructor(terms: readonly Term[]) {
    this.terms = terms;
  }

  /** Collects like terms. */
  static of(terms: Iterable<Term>): Polynomial {
    const collected = new Map<string, Term>();
    for (const term of terms) {
      const key = keyOf(term.powers);
      const like = collected.get(key);
      collected.set(key, like ? { powers: term.powers, coefficient: like.coefficient.add(term.coefficient) } : term);
    }
    return new Polynomial([...collected.values()].filter(({ coefficient }) => !isZero(coefficient)));
  }

  static from(value: Operand): Polynomial {
    if (value instanceof Polynomial) return value;
    const coefficient = typeof value === 'number' ? rational(value) : value;
    return new Polynomial(isZero(coefficient) ? [] : [{ coefficient, powers: [] }]);
  }

  static variable(name: string, power = 1): Polynomial {
    return new Polynomial([{ coefficient: ONE, powers: power === 0 ? [] : [[name, power]] }]);
  }

  static sum(parts: readonly Operand[]): Polynomial {
    const terms: Term[] = [];
    for (const part of parts) for (const term of Polynomial.from(part).terms) terms.push(term);
    return Polynomial.of(terms);
  }

  static product(factors: readonly Operand[]): Polynomial {
    return factors.reduce<Polynomial>((product, factor) => product.times(factor), Polynomial.ONE);
  }

  /** Σ coefficients[i] · parts[i]. */
  static combination(coefficients: readonly Operand[], parts: readonly Polynomial[]): Polynomial {
    return Polynomial.sum(coefficients.map((coefficient, index) => parts[index].times(coefficient)));
  }

  get isZero(): boolean {
    return this.terms.length === 0;
  }

  /** The value, if there are no variables. */
  get constant(): Rational | undefined {
    if (this.isZero) return ZERO;
    return this.terms.length === 1 && this.terms[0].powers.length === 0 ? this.terms[0].coefficient : undefined;
  }

  get degree(): number {
    return this.terms.reduce((degree, term) => Math.max(degree, degreeOf(term)), 0);
  }

  get variables(): string[] {
    return [...new Set(this.terms.flatMap(({ powers }) => powers.map(([name]) => name)))];
  }

  plus(other: Operand): Polynomial {
    if (other instanceof Polynomial && (this.isZero || other.isZero)) return this.isZero ? other : this;
    return Polynomial.sum([this, other]);
  }

  minus(other: Operand): Polynomial {
    return this.plus(Polynomial.from(other).times(-1));
  }

  times(other: Operand): Polynomial {
    const { terms } = Polynomial.from(other);
    const products: Term[] = [];
    for (const right of terms) {
      for (const left of this.terms) {
        const coefficient = left.coefficient.mul(right.coefficient);
        products.push({ coefficient, powers: multiplyPowers(left.powers, right.powers) });
      }
    }
    // A single factor cannot make two terms alike.
    return terms.length === 1 ? new Polynomial(products) : Polynomial.of(products);
  }

  /** Only a single term has a negative power. */
  pow(exponent: number): Polynomial {
    if (exponent >= 0) return Polynomial.product(Array<Polynomial>(exponent).fill(this));
    if (this.terms.length !== 1) throw new RangeError('only a single term has a reciprocal');
    const [{ coefficient, powers }] = this.terms;
    const inverse: Term = { coefficient: coefficient.inverse(), powers: powers.map(([name, power]) => [name, -power]) };
    return new Polynomial([inverse]).pow(-exponent);
  }

  equals(other: Operand): boolean {
    return this.minus(other).isZero;
  }

  filter(keep: (term: Term) => boolean): Polynomial {
    return new Polynomial(this.terms.filter(keep));
  }

  /** Replaces, all at once, each variable for which `replacement` gives something. */
  substitute(replacement: (name: string) => Operand | undefined): Polynomial {
    const factor = ([name, power]: Powers[number]): Polynomial => {
      const value = replacement(name);
      return value === undefined ? Polynomial.variable(name, power) : Polynomial.from(value).pow(power);
    };
    return Polynomial.sum(this.terms.map((term) => Polynomial.product([term.coefficient, ...term.powers.map(factor)])));
  }

  derivative(variable: string): Polynomial {
    return Polynomial.of(
      this.terms.map(({ coefficient, powers }) => ({
        coefficient: coefficient.mul(powers.find(([name]) => name === variable)?.[1] ?? 0),
        powers: multiplyPowers(powers, [[variable, -1]]),
      })),
    );
  }

  evaluate(valueOfName: (name: string) => Rational): Rational {
    let sum = ZERO;
    for (const { coefficient, powers } of this.terms) {
      sum = sum.add(powers.reduce((product, [name, power]) => product.mul(valueOfName(name).pow(power)), coefficient));
    }
    return sum;
  }

  /** Writes the polynomial as Σ key · cofactor, where each key is a product of the chosen variables alone. */
  collect(isKey: (name: string) => boolean): { key: Powers; cofactor: Polynomial }[] {
    const groups = new Map<string, { key: Powers; terms: Term[] }>();
    for (const { coefficient, powers } of this.terms) {
      const key = powers.filter(([name]) => isKey(name));
      const group = groups.get(keyOf(key)) ?? { key, terms: [] };
      group.terms.push({ coefficient, powers: powers.filter(([name]) => !isKey(name)) });
      groups.set(keyOf(key), group);
    }
    return [...groups.values()].map(({ key, terms }) => ({ key, cofactor: new Polynomial(terms) }));
  }
}
