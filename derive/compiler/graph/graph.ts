/**
 * The expression graph, and constructors that simplify as they build.
 *
 * A value is a node times a rational. The factor is carried along rather than multiplied in, so that factors fold
 * together, signs cost nothing, and a − b is the same node as b − a. Equal nodes are built only once.
 */

import { cheapest, groupBy } from '../../../common/collections.ts';
import { InputError } from '../../../common/errors.ts';
import type { Primitive } from '../../../common/functions.ts';
import type { Arithmetic } from '../../algebra/arithmetic.ts';
import { isNegative, isUnit, isZero, ONE, type Rational, total, ZERO } from '../../algebra/rational.ts';

export type Operation = 'add' | 'subtract' | 'multiply' | 'reciprocal';

/** A node's id is larger than those of its operands. */
export type Node = { readonly id: number; readonly operands: readonly Node[] } & (
  | { readonly kind: 'input'; readonly name: string }
  | { readonly kind: 'constant'; readonly value: Rational }
  | { readonly kind: Operation }
  /** Each operand is taken with its sign, 1 or −1. */
  | { readonly kind: 'call'; readonly name: Primitive; readonly signs: readonly number[] }
);

export interface Value {
  readonly scale: Rational;
  readonly node: Node;
}

/** Says that the quantity `name` is `scale` times a node, and under which heading a reader should find it. */
export interface Label {
  readonly name: string;
  readonly scale: Rational;
  readonly stage: string;
}

/** A finished computation. Each output has the scale 1 or −1. */
export interface Program {
  readonly outputs: ReadonlyMap<string, Value>;
  readonly labels: ReadonlyMap<Node, Label>;
  /** The headings, in order. */
  readonly stages: readonly string[];
}

const UNIT: Node = { id: 0, kind: 'constant', value: ONE, operands: [] };

export function constant(value: Rational): Value {
  return { scale: value, node: UNIT };
}

export const NOTHING: Value = constant(ZERO);

export function isConstant({ node }: Value): boolean {
  return node === UNIT;
}

export function vanishes({ scale }: Value): boolean {
  return isZero(scale);
}

export function scaled(factor: Rational | number, { scale, node }: Value): Value {
  // mathjs is slow to read a number, and most factors here are signs.
  const product = factor === 1 ? scale : factor === -1 ? scale.neg() : scale.mul(factor);
  return isZero(product) ? NOTHING : { scale: product, node };
}

export function negated(value: Value): Value {
  return scaled(-1, value);
}

export function valueOfNode(node: Node): Value {
  return node.kind === 'constant' ? constant(node.value) : { scale: ONE, node };
}

export class Graph {
  private readonly nodes = new Map<string, Node>([['1', UNIT]]);
  private readonly labels = new Map<Node, Label>();
  private isNaming = true;

  /** Where a sum may carry either of two factors, it prefers this one. */
  private readonly favourite: Rational;

  constructor(favourite: Rational = ONE) {
    this.favourite = favourite;
  }

  input(name: string): Value {
    return valueOfNode(this.intern(`$${name}`, (id) => ({ id, kind: 'input', name, operands: [] })));
  }

  sum(...given: readonly Value[]): Value {
    const terms = given.filter((term) => !vanishes(term));
    if (terms.length < 2) return terms[0] ?? NOTHING;
    const collected = [...groupBy(terms, ({ node }) => node)]
      .map(([node, like]) => ({ node, scale: like.length > 1 ? total(like.map(({ scale }) => scale)) : like[0].scale }))
      .filter((term) => !vanishes(term));
    if (collected.length < 2) return collected[0] ?? NOTHING;
    // The commonest sum by far needs none of what follows.
    if (collected.length === 2 && !collected.some(isConstant) && haveOneSize(collected[0], collected[1])) {
      return this.combine(collected[0], collected[1]);
    }

    // Terms of one size share a multiplication, and a constant needs none.
    const variable = collected.filter((term) => !isConstant(term)).sort((a, b) => a.node.id - b.node.id);
    const groups = [...groupBy(variable, ({ scale }) => scale.abs().toFraction()).values()].map((like) =>
      like.reduce((left, right) => this.combine(left, right)),
    );
    const multiplications = (size: Rational): number =>
      groups.filter((group) => !this.hasSettled(scaled(size.inverse(), group))).length;
    const size = cheapest(
      groups.map(({ scale }) => scale.abs()),
      (size) => multiplications(size) + (size.equals(this.favourite) ? 0 : 0.5),
    );
    return [...groups, ...collected.filter(isConstant)]
      .map((part) => this.settle(part, size))
      .reduce((left, right) => this.combine(left, right));
  }

  difference(left: Value, right: Value): Value {
    return this.sum(left, negated(right));
  }

  product(...factors: readonly Value[]): Value {
    return factors.reduce((left, right) => {
      if (isConstant(left)) return scaled(left.scale, right);
      if (isConstant(right)) return scaled(right.scale, left);
      return { scale: left.scale.mul(right.scale), node: this.operation('multiply', left.node, right.node) };
    }, constant(ONE));
  }

  reciprocal({ scale, node }: Value): Value {
    if (isZero(scale)) throw new InputError('a formula of the scheme divides by something that is always 0');
    return { scale: scale.inverse(), node: node === UNIT ? UNIT : this.operation('reciprocal', node) };
  }

  call(name: Primitive, values: readonly Value[]): Value {
    const zero = (): Node => this.intern('0', (id) => ({ id, kind: 'constant', value: ZERO, operands: [] }));
    const operands = values.map((value) => (vanishes(value) ? zero() : this.settle(value).node));
    const signs = values.map(({ scale }) => (isNegative(scale) ? -1 : 1));
    const key = `${name} ${operands.map(({ id }) => id)} ${signs}`;
    return valueOfNode(this.intern(key, (id) => ({ id, kind: 'call', name, signs, operands })));
  }

  /** Builds in this graph whatever is evaluated with it. */
  get arithmetic(): Arithmetic<Value> {
    return {
      constant,
      add: (left, right) => this.sum(left, right),
      subtract: (left, right) => this.difference(left, right),
      multiply: (left, right) => this.product(left, right),
      reciprocal: (value) => this.reciprocal(value),
      call: (name, operands) => this.call(name, operands),
    };
  }

  /** One operation exactly as given, neither simplified nor shared, for code that should read like its formula. */
  verbatim(operator: '+' | '*', first: Value, second: Value): Value {
    const pair = [this.settle(first), this.settle(second)];
    // −a + b is b − a, so that a sum starts with a plus.
    const [left, right] =
      operator === '+' && isNegative(first.scale) && !isNegative(second.scale) ? pair.reverse() : pair;
    const kind = operator === '*' ? 'multiply' : left.scale.equals(right.scale) ? 'add' : 'subtract';
    const node = this.intern(`#${this.nodes.size}`, (id) => ({ id, kind, operands: [left.node, right.node] }));
    return { scale: operator === '*' ? left.scale.mul(right.scale) : left.scale, node };
  }

  /** The same value with the factor ±`size`, by multiplying the rest of its factor in. */
  settle(value: Value, size: Rational = ONE): Value {
    if (value.scale.n === size.n && value.scale.d === size.d) return value;
    const rest = value.scale.div(size).abs();
    if (isUnit(rest) || vanishes(value)) return value;
    const number = this.intern(rest.toFraction(), (id) => ({ id, kind: 'constant', value: rest, operands: [] }));
    const node = isConstant(value) ? number : this.operation('multiply', number, value.node);
    const label = this.labels.get(value.node);
    if (label && !isConstant(value) && !this.labels.has(node) && isSpeakable(label.scale.div(rest))) {
      this.labels.set(node, { ...label, scale: label.scale.div(rest) });
    }
    return { scale: isNegative(value.scale) ? size.neg() : size, node };
  }

  /** Names a value for the reader. The first name that a node is given stays. */
  label(value: Value, name: string, stage: string): Value {
    if (this.isNaming && value.node.operands.length > 0 && !this.labels.has(value.node) && isSpeakable(value.scale)) {
      this.labels.set(value.node, { name, scale: value.scale, stage });
    }
    return value;
  }

  /** Builds without the names that `build` would give. */
  unlabelled<T>(build: () => T): T {
    const before = this.isNaming;
    this.isNaming = false;
    const result = build();
    this.isNaming = before;
    return result;
  }

  /** Labels the counterpart of a labelled node from another graph. */
  relabel(value: Value, label: Label | undefined, prefix = ''): Value {
    if (label) this.label(scaled(label.scale, value), prefix + label.name, label.stage);
    return value;
  }

  finish(outputs: Iterable<readonly [string, Value]>, stages: readonly string[]): Program {
    const settled = [...outputs].map(([name, value]) => [name, this.settle(value)] as const);
    return { outputs: new Map(settled), labels: this.labels, stages };
  }

  private hasSettled({ scale, node }: Value): boolean {
    if (isUnit(scale)) return true;
    const number = this.nodes.get(scale.abs().toFraction());
    return number !== undefined && this.nodes.has(keyOf('multiply', [number, node].sort(byAge)));
  }

  /** Adds two values of the same size. */
  private combine(left: Value, right: Value): Value {
    const [first, second] = left.node.id <= right.node.id ? [left, right] : [right, left];
    const kind = first.scale.equals(second.scale) ? 'add' : 'subtract';
    return { scale: first.scale, node: this.operation(kind, first.node, second.node) };
  }

  private operation(kind: Operation, ...operands: Node[]): Node {
    operands.sort(byAge);
    return this.intern(keyOf(kind, operands), (id) => ({ id, kind, operands }));
  }

  private intern(key: string, create: (id: number) => Node): Node {
    const node = this.nodes.get(key) ?? create(this.nodes.size);
    this.nodes.set(key, node);
    return node;
  }
}

/** A label's scale becomes part of a name, and a rounded cs2 would give that dozens of digits. */
function isSpeakable({ n, d }: Rational): boolean {
  return n * d < 10n ** 12n;
}

function haveOneSize({ scale: left }: Value, { scale: right }: Value): boolean {
  return left.n === right.n && left.d === right.d;
}

function byAge(a: Node, b: Node): number {
  return a.id - b.id;
}

function keyOf(kind: Operation, [first, second]: readonly Node[]): string {
  return `${kind} ${first.id} ${second?.id}`;
}

/** The nodes that the outputs need, operands first. */
export function nodesOf({ outputs }: Pick<Program, 'outputs'>): Node[] {
  const needed = new Set([...outputs.values()].map(({ node }) => node));
  for (const node of needed) for (const operand of node.operands) needed.add(operand);
  return [...needed].sort(byAge);
}

/** Adds, multiplies, divisions and calls. A negation counts as nothing. */
export function operationsOf(program: Program): number {
  return nodesOf(program).filter(({ operands }) => operands.length > 0).length;
}

/** Whether an input is a rate or a parameter, and so the same in every cell. */
export function isSetting(name: string): boolean {
  return /^(omega\d*$|\$)/.test(name);
}
