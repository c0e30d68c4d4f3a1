/** Turns a parsed side into arithmetic in our names: sums over the lattice are written out, and vectors have components. */
import { range } from '../../../../common/collections.ts';
import { InputError } from '../../../../common/errors.ts';
import type { Expression, Operator } from '../../../../common/expression.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { listsOf } from '../lists.ts';
import { ANY, MATRICES } from './known.ts';
import type { Symbols } from './notation.ts';
import { isLetter, keyOf, type MathSymbol, spelled } from './symbols.ts';
import { splitAt, type Tokens, textOf } from './tokens.ts';
import { type Factor, isSum, type Node, parseSide } from './tree.ts';

/** A number, or the components of a vector. */
export type Value = Expression | Expression[];

export interface Setting {
  /** The value of each index. */
  readonly indices?: Readonly<Record<string, string>>;
  /** That of an index of a velocity which has none, as in a ket. */
  readonly velocity?: string;
  /** What a `\sum` without a body acts on. */
  readonly operand?: Node;
  /** Whether `a/bc` is a/(bc). */
  readonly tight?: boolean;
}

export class UnknownSymbol extends InputError {
  constructor(symbol: MathSymbol) {
    super(`${spelled(symbol)} is not a known symbol`);
  }
}

/** The symbol would be known if its index had one of these values. */
export class FreeIndex extends UnknownSymbol {
  readonly letter: string;
  readonly values: readonly string[];

  constructor(symbol: MathSymbol, letter: string, values: readonly string[]) {
    super(symbol);
    this.letter = letter;
    this.values = values;
  }
}

/** Any other letter is a tag, as in `u_w` or `T_c`, unless a sum runs over it. */
const INDEX = /^([ijklaq]|\\alpha|\\beta|\\gamma|[αβγ])$/;

const MOST_STEPS = 100_000;
const MOST_DEFINITIONS = 20;

const numberOf = (value: number): Expression => ({ kind: 'number', text: String(value) });
const binary = (operator: Operator, left: Expression, right: Expression): Expression => ({
  kind: 'binary',
  operator,
  left,
  right,
});

/** By halves, so that a long sum is not a deep tree. */
function total(terms: readonly Expression[]): Expression {
  if (terms.length < 2) return terms[0] ?? numberOf(0);
  return binary('+', total(terms.slice(0, terms.length >> 1)), total(terms.slice(terms.length >> 1)));
}

export function scalar(value: Value): Expression {
  if (Array.isArray(value)) throw new InputError('a vector or a list stands where a number should');
  return value;
}

const mapped = (value: Value, change: (part: Expression) => Expression): Value =>
  Array.isArray(value) ? value.map(change) : change(value);

function added(values: readonly Value[]): Value {
  const [first] = values;
  if (!Array.isArray(first)) return total(values.map(scalar));
  if (values.some((value) => !Array.isArray(value) || value.length !== first.length))
    throw new InputError('it adds a number to a vector');
  return first.map((_, axis) => total(values.map((value) => (value as Expression[])[axis])));
}

function multiplied(left: Value, right: Value, isDotted: boolean): Value {
  if (!Array.isArray(left)) return mapped(right, (part) => binary('*', left, part));
  if (!Array.isArray(right)) return left.map((part) => binary('*', part, right));
  if (!isDotted || left.length !== right.length) throw new InputError('it has a tensor product');
  return total(left.map((part, axis) => binary('*', part, right[axis])));
}

export class Meaning {
  /** The paper's own abbreviations that have been written in. */
  readonly borrowed = new Set<string>();
  /** Whether a slash could be read in two ways. */
  isAmbiguous = false;

  private readonly scheme: Scheme;
  private readonly symbols: Symbols;
  private readonly definitionOf: (key: string) => Node | undefined;
  private readonly directions: readonly string[];
  private steps = 0;
  private open = 0;

  constructor(scheme: Scheme, symbols: Symbols, definitionOf: (key: string) => Node | undefined) {
    this.scheme = scheme;
    this.symbols = symbols;
    this.definitionOf = definitionOf;
    this.directions = range(scheme.velocities.length).map(String);
  }

  of(node: Node, setting: Setting = {}): Value {
    if (++this.steps > MOST_STEPS) throw new InputError('it is too large to write out');
    const part = (inner: Node): Expression => scalar(this.of(inner, setting));
    if (node.kind === 'number') return node;
    if (node.kind === 'symbol') return this.symbol(node, setting);
    if (node.kind === 'product') return this.contracted(node.factors, setting);
    if (node.kind === 'power') return this.power(node.base, part(node.exponent), setting);
    if (node.kind === 'series') return this.series(node.lower, node.upper, node.body ?? setting.operand, setting);
    if (node.kind === 'bracket') return this.bracket(node.parts, setting);
    if (node.kind === 'list') return node.entries.map(part);
    if (node.kind === 'call') {
      const operand = node.name === 'abs' && this.of(node.operands[0], setting);
      if (!Array.isArray(operand)) return { ...node, operands: node.operands.map(part) };
      return { kind: 'call', name: 'sqrt', operands: [scalar(multiplied(operand, operand, true))] };
    }
    if (node.kind === 'matrix') {
      if (node.rows.length > 1 && node.rows.some(({ entries }) => entries.length > 1))
        throw new InputError('it has a matrix');
      return node.rows.flatMap(({ entries }) => entries.map(part));
    }
    return added(
      node.terms.map(({ isNegative, node: term }) =>
        mapped(this.of(term, setting), (operand) => (isNegative ? { kind: 'negate', operand } : operand)),
      ),
    );
  }

  /** With its indices filled in, if it is not known as it stands. */
  private named(symbol: MathSymbol, { indices = {}, velocity }: Setting, power = 1): Expression | undefined {
    const filled = (index: readonly string[]): string[] => index.map((text) => indices[text] ?? text);
    const atVelocity = filled(symbol.index).map((text) => (velocity && INDEX.test(text) ? velocity : text));
    for (const index of [symbol.index, filled(symbol.index), atVelocity]) {
      const meaning = this.symbols.meaningOf({ ...symbol, index }, power);
      if (!meaning || MATRICES.includes(meaning) || listsOf(this.scheme).has(meaning)) continue;
      const isColumn = velocity && velocity !== ANY && /^[KT]\d+$/.test(meaning);
      return this.symbols.expressionOf(isColumn ? `${meaning}@${velocity}` : meaning);
    }
    return undefined;
  }

  /** A symbol is a vector if it is known with the subscript of each axis. */
  private lookUp(symbol: MathSymbol, setting: Setting): Value | undefined {
    const own = this.named(symbol, setting);
    if (own || /^[xyz]$/.test(symbol.index.at(-1) ?? '') || !this.symbols.mayBeVector(symbol)) return own;
    const components = this.scheme.axes.flatMap(
      (axis) => this.named({ ...symbol, index: [...symbol.index, axis] }, setting) ?? [],
    );
    if (components.length < this.scheme.axes.length) return undefined;
    return components.length === 1 ? components[0] : components;
  }

  private defined(key: string, name: MathSymbol, setting: Setting): Value | undefined {
    const definition = this.definitionOf(key);
    if (!definition || this.open >= MOST_DEFINITIONS) return undefined;
    this.open++;
    try {
      const value = this.of(definition, setting);
      this.borrowed.add(key);
      return value;
    } catch (error) {
      throw error instanceof InputError && !(error instanceof FreeIndex) ? new UnknownSymbol(name) : error;
    } finally {
      this.open--;
    }
  }

  private symbol(symbol: MathSymbol, setting: Setting): Value {
    const value = this.lookUp(symbol, setting) ?? this.defined(keyOf(symbol), symbol, setting);
    if (value) return value;
    const free = [...new Set(symbol.index.filter((text) => INDEX.test(text) && !setting.indices?.[text]))].slice(0, 4);
    for (const choice of range(2 ** free.length)) {
      const probes = free.map((letter, bit) => [letter, (choice >> bit) % 2 === 0 ? '1' : 'x']);
      if (free.length === 0 || !this.lookUp(symbol, { indices: { ...setting.indices, ...Object.fromEntries(probes) } }))
        continue;
      const [letter, probe] = probes.find(([, one]) => one === 'x') ?? probes[0];
      throw new FreeIndex(symbol, letter, probe === 'x' ? this.scheme.axes : this.directions);
    }
    throw new UnknownSymbol({ ...symbol, index: symbol.index.map((text) => setting.indices?.[text] ?? text) });
  }

  private power(base: Node, exponent: Expression, setting: Setting): Value {
    const count = exponent.kind === 'number' ? Number(exponent.text) : Number.NaN;
    const raised = (value: Expression, power: number): Expression =>
      power === 1 ? value : binary('^', value, numberOf(power));
    const size =
      exponent.kind === 'negate' && exponent.operand.kind === 'number' ? -Number(exponent.operand.text) : count;
    if (size % 2 !== 0) return binary('^', scalar(this.of(base, setting)), exponent);
    const square =
      base.kind === 'symbol' &&
      (this.named(base, setting, 2) ??
        (!this.lookUp(base, setting) && this.defined(`${keyOf(base)}^2`, base, setting)));
    if (square) return raised(scalar(square), size / 2);
    const value = this.of(base.kind === 'call' && base.name === 'abs' ? base.operands[0] : base, setting);
    return Array.isArray(value)
      ? raised(scalar(multiplied(value, value, true)), size / 2)
      : binary('^', value, exponent);
  }

  /** An axis whose index stands in two factors is summed over. */
  private contracted(factors: readonly Factor[], setting: Setting): Value {
    try {
      return this.product(factors, setting);
    } catch (error) {
      if (!(error instanceof FreeIndex) || error.values === this.directions) throw error;
      const { letter, values } = error;
      if (factors.filter(({ indices }) => indices.includes(letter)).length < 2) throw error;
      return added(values.map((axis) => this.contracted(factors, withIndex(setting, letter, axis))));
    }
  }

  private product(factors: readonly Factor[], setting: Setting): Value {
    const at = factors.findIndex(({ sign }) => sign === '\\otimes');
    if (at > 0) {
      const operand: Node = { kind: 'product', factors: factors.slice(at).with(0, { ...factors[at], sign: '' }) };
      if (!factors.slice(0, at).some(({ node }) => isSum(node))) throw new InputError('it has a tensor product');
      return this.product(factors.slice(0, at), { ...setting, operand });
    }
    if (factors.length > 200) throw new InputError('it is too large to write out');
    let [result, isDotted, isBelow] = [this.of(factors[0].node, setting), false, false];
    for (const { sign, node } of factors.slice(1)) {
      const value = this.of(node, setting);
      this.isAmbiguous ||= isBelow && sign === '';
      isBelow = sign === '/' || (isBelow && sign === '');
      isDotted ||= sign === '\\cdot';
      const divides = sign === '/' || (isBelow && setting.tight);
      const next = divides
        ? mapped(result, (part) => binary('/', part, scalar(value)))
        : multiplied(result, value, isDotted);
      [result, isDotted] = [next, isDotted && !Array.isArray(value)];
    }
    return result;
  }

  /** The values that the limits of a `\sum` give, unless it runs over all that its index may be. */
  private limits(first: string | undefined, upper: Tokens): readonly string[] | undefined {
    const last = textOf(upper);
    if (/^\d+$/.test(last) && /^\d+$/.test(first ?? '0'))
      return range(Math.min(Number(last) + 1, 1000))
        .slice(Number(first ?? 0))
        .map(String);
    const { node } = upper.length > 0 ? parseSide(upper) : { node: undefined };
    const set = node?.kind === 'symbol' && listsOf(this.scheme).get(this.symbols.meaningOf(node) ?? '');
    if (set) return set.entries.map((entry) => entry.toFraction());
    if (first === undefined || first === '0') return undefined;
    throw new InputError('the limits of a sum are not understood');
  }

  private series(lower: Tokens, upper: Tokens, body: Node | undefined, setting: Setting): Value {
    const [name, first] = splitAt(lower, '=');
    if (!body) throw new InputError('a sum has no terms');
    if (name.length > 1 || (name.length === 1 && !isLetter(name[0].text)))
      throw new InputError('the limits of a sum are not understood');
    const over = (values: readonly string[]): Value =>
      added(
        values.map((value) =>
          this.of(body, name.length === 0 ? { ...setting, velocity: value } : withIndex(setting, name[0].text, value)),
        ),
      );
    const values = this.limits(first && textOf(first), upper);
    try {
      return over(values ?? this.directions);
    } catch (error) {
      if (values || !(error instanceof UnknownSymbol) || error instanceof FreeIndex) throw error;
      try {
        return over(this.scheme.axes);
      } catch {
        throw error;
      }
    }
  }

  /** A ket is a polynomial in the velocity, and a bra with a ket a sum over the velocities. The ket of rho is 1. */
  private bracket(parts: readonly Node[], setting: Setting): Value {
    const at = (velocity: string): Expression =>
      parts
        .map((part) => scalar(this.of(part, { ...setting, velocity })))
        .map((part) => (part.kind === 'name' && part.name === 'rho' ? numberOf(1) : part))
        .reduce((left, right) => binary('*', left, right));
    return parts.length === 1 ? at(ANY) : total(this.directions.map(at));
  }
}

export function withIndex(setting: Setting, letter: string, value: string): Setting {
  return { ...setting, indices: { ...setting.indices, [letter]: value } };
}
