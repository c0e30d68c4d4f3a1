/**
 * Splits a formula between the kernel and the runtime. What depends on the state of a cell is derived into the kernel,
 * and each part of it that depends on place or time alone becomes an input of every cell.
 */
import { within } from '../../../common/errors.ts';
import { type Expression, operandsOf, parseExpression } from '../../../common/expression.ts';
import { isVarying, type Varying } from '../../../runtime/grid/values.ts';
import type { Formula } from '../file/schema.ts';
import { compile } from './evaluate.ts';
import type { Scope } from './scope.ts';

export class KernelFormulas {
  readonly inputs: Record<string, Varying<number>> = {};
  readonly constants: Record<string, number> = {};
  private readonly scope: Scope;
  /** The names that the kernel computes, each with what 1 on the lattice is in the units of the case. */
  private readonly state: ReadonlyMap<string, number>;
  private readonly taken: readonly string[];
  private readonly known = new Map<string, Expression>();

  /** `taken` are the other names that the scheme has. A constant of the case may be called `rho`, and then wins. */
  constructor(scope: Scope, scalars: readonly string[], taken: readonly string[]) {
    const { axes, units, constants } = scope;
    const ofFlow = [['rho', units.density], ...axes.map((axis) => [`u${axis}`, units.velocity] as const)] as const;
    this.scope = scope;
    this.state = new Map([
      ...ofFlow.filter(([name]) => !constants.has(name)),
      ...scalars.map((name) => [name, 1] as const),
    ]);
    this.taken = [...scalars, ...taken];
  }

  usesState(field: string, formula: Formula): boolean {
    return typeof formula === 'string' && this.hasState(within(field, () => parseExpression(formula)));
  }

  /** The formula for `couple`, as a multiple of `unit`. */
  tree(field: string, formula: Formula, unit: number): Expression {
    const { constants, axes } = this.scope;
    return within(field, () => {
      const node = parseExpression(String(formula));
      // Unknown names and wrong calls are refused in the words of any other formula.
      compile(node, new Map([...constants, ...this.state]), [...axes, 't']);
      return this.scaled(this.split(field, node), '/', unit);
    });
  }

  private scaled(left: Expression, operator: '*' | '/', unit: number): Expression {
    return unit === 1 ? left : { kind: 'binary', operator, left, right: this.name('constants', unit) };
  }

  private hasState(node: Expression): boolean {
    return node.kind === 'name' ? this.state.has(node.name) : operandsOf(node).some((part) => this.hasState(part));
  }

  private name(kind: 'inputs' | 'constants', value: number | Varying<number>): Expression {
    let count = Object.keys(this[kind]).length + 1;
    const nameOf = (): string => `${kind.slice(0, -1)}${count}`;
    while (this.taken.includes(nameOf()) || nameOf() in this[kind]) count++;
    const name = nameOf();
    Object.assign(this[kind], { [name]: value });
    return { kind: 'name', name };
  }

  private split(field: string, node: Expression): Expression {
    if (!this.hasState(node)) {
      const [key, value] = [JSON.stringify(node), this.scope.numberField(field, node)];
      if (!this.known.has(key)) this.known.set(key, this.name(isVarying(value) ? 'inputs' : 'constants', value));
      return this.known.get(key) as Expression;
    }
    if (node.kind === 'name') return this.scaled(node, '*', this.state.get(node.name) as number);
    const operands = operandsOf(node).map((part) => this.split(field, part));
    if (node.kind === 'binary') return { ...node, left: operands[0], right: operands[1] };
    if (node.kind === 'negate') return { ...node, operand: operands[0] };
    return node.kind === 'call' ? { ...node, operands } : node;
  }
}
