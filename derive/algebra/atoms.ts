/** Any formula as a polynomial. What is not one, a call or a divisor that is a sum, becomes a variable of its own. */
import { type Arithmetic, REAL } from './arithmetic.ts';
import { type Calculation, calculate, called, formatCalculation } from './calculation.ts';
import { boundedProduct } from './expand.ts';
import { INFIX, type Notation } from './format.ts';
import { Polynomial } from './polynomial.ts';
import { HALF } from './rational.ts';

const MOST_PRODUCTS = 2_000_000;

export class Atoms {
  private readonly meanings = new Map<string, Calculation>();
  private readonly byText = new Map<string, string>();
  private readonly reference: (name: string) => number;
  readonly arithmetic: Arithmetic<Polynomial>;

  /** `min`, `max`, `abs` and `step` become the branch that they take where the names have their `reference` values. */
  constructor(reference: (name: string) => number) {
    this.reference = reference;
    this.arithmetic = {
      constant: (value) => Polynomial.from(value),
      add: (left, right) => left.plus(right),
      subtract: (left, right) => left.minus(right),
      multiply: boundedProduct(MOST_PRODUCTS),
      reciprocal: (value) => (value.terms.length === 1 ? value : this.atom(value)).pow(-1),
      call: (name, operands) => {
        const [first, second] = operands.map((operand) => this.numberAt(operand));
        if (name === 'abs' && first !== 0) return operands[0].times(first < 0 ? -1 : 1);
        if (name === 'step') return first < 0 ? Polynomial.ZERO : Polynomial.ONE;
        if (name === 'min' || name === 'max') return operands[first < second === (name === 'min') ? 0 : 1];
        const call = called(name, operands);
        return call instanceof Polynomial ? call : this.atom(call);
      },
    };
  }

  has(name: string): boolean {
    return this.meanings.has(name);
  }

  /** At the reference values, or at those that `at` gives. */
  numberAt(value: Calculation, at: (name: string) => number = this.reference): number {
    return calculate(value, REAL, (name) => {
      const meaning = this.meanings.get(name);
      return meaning ? this.numberAt(meaning, at) : at(name);
    });
  }

  substitute(value: Calculation, replacement: (name: string) => Polynomial | undefined): Polynomial {
    if (value instanceof Polynomial && !value.variables.some((name) => this.has(name)))
      return value.substitute(replacement);
    return calculate(value, this.arithmetic, (name) => {
      const meaning = this.meanings.get(name);
      return meaning ? this.substitute(meaning, replacement) : (replacement(name) ?? Polynomial.variable(name));
    });
  }

  /** By the chain rule. `abs` counts as flat at its kink. */
  derivative(value: Polynomial, variable: string): Polynomial {
    const inner = value.variables
      .filter((name) => this.has(name))
      .map((name) => value.derivative(name).times(this.slopeOf(name, variable)));
    return Polynomial.sum([value.derivative(variable), ...inner]);
  }

  format(value: Calculation, notation: Notation = INFIX): string {
    const power = (name: string, exponent: number): string => {
      const meaning = this.meanings.get(name);
      if (!meaning) return notation.power(name, exponent);
      const text = this.format(meaning, notation);
      const base = meaning instanceof Polynomial ? notation.bracket(text) : text;
      return exponent === 1 ? base : notation.raise(base, exponent);
    };
    return formatCalculation(value, { ...notation, power });
  }

  private atom(meaning: Calculation): Polynomial {
    const text = formatCalculation(meaning);
    const name = this.byText.get(text) ?? `@${this.meanings.size}`;
    this.byText.set(text, name);
    this.meanings.set(name, meaning);
    return Polynomial.variable(name);
  }

  private slopeOf(name: string, variable: string): Polynomial {
    const [meaning, atom] = [this.meanings.get(name) as Calculation, Polynomial.variable(name)];
    if (meaning instanceof Polynomial) return this.derivative(meaning, variable);
    const [first, second] = meaning.operands as Polynomial[];
    const slope = this.derivative(first, variable);
    const relative = (): Polynomial => (slope.isZero ? slope : slope.times(this.arithmetic.reciprocal(first)));
    if (meaning.kind !== 'call' || meaning.name === 'abs') return Polynomial.ZERO;
    if (meaning.name === 'sqrt') return slope.times(atom.pow(-1)).times(HALF);
    if (meaning.name === 'exp') return slope.times(atom);
    if (meaning.name === 'sin') return slope.times(this.arithmetic.call('cos', [first]));
    if (meaning.name === 'cos') return slope.times(this.arithmetic.call('sin', [first])).times(-1);
    if (meaning.name === 'log') return relative();
    const logarithm = this.arithmetic.call('log', [first]);
    return relative().times(second).plus(this.derivative(second, variable).times(logarithm)).times(atom);
  }
}
