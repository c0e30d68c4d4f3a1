/**
 * Splits a formula between the kernel and the runtime. What depends on the scalars is derived into the kernel, and each
 * part of it that depends on place or time alone becomes an input of every cell.
 */
import { within } from '../../../common/errors.ts';
import { type Expression, parseExpression } from '../../../common/expression.ts';
import { isVarying, type Varying } from '../../../runtime/grid/values.ts';
import type { Formula } from '../file/schema.ts';
import { compile } from './evaluate.ts';
import type { Scope } from './scope.ts';

function operandsOf(node: Expression): readonly Expression[] {
  if (node.kind === 'binary') return [node.left, node.right];
  return node.kind === 'negate' ? [node.operand] : node.kind === 'call' ? node.operands : [];
}

export class KernelFormulas {
  readonly inputs: Record<string, Varying<number>> = {};
  readonly constants: Record<string, number> = {};
  private readonly scope: Scope;
  private readonly scalars: readonly string[];
  private readonly known = new Map<string, Expression>();

  constructor(scope: Scope, scalars: readonly string[]) {
    this.scope = scope;
    this.scalars = scalars;
  }

  usesScalars(field: string, formula: Formula): boolean {
    return typeof formula === 'string' && this.hasScalar(within(field, () => parseExpression(formula)));
  }

  /** The formula for `couple`, as a multiple of `unit`. */
  tree(field: string, formula: Formula, unit: number): Expression {
    const { constants, axes } = this.scope;
    return within(field, () => {
      const node = parseExpression(String(formula));
      // Unknown names and wrong calls are refused in the words of any other formula.
      compile(node, new Map([...constants, ...this.scalars.map((name) => [name, 1] as const)]), [...axes, 't']);
      const left = this.split(field, node);
      return unit === 1 ? left : { kind: 'binary', operator: '/', left, right: this.name('constants', unit) };
    });
  }

  private hasScalar(node: Expression): boolean {
    return node.kind === 'name'
      ? this.scalars.includes(node.name)
      : operandsOf(node).some((part) => this.hasScalar(part));
  }

  private name(kind: 'inputs' | 'constants', value: number | Varying<number>): Expression {
    let count = Object.keys(this[kind]).length + 1;
    const nameOf = (): string => `${kind.slice(0, -1)}${count}`;
    while (this.scalars.includes(nameOf()) || nameOf() in this[kind]) count++;
    const name = nameOf();
    Object.assign(this[kind], { [name]: value });
    return { kind: 'name', name };
  }

  private split(field: string, node: Expression): Expression {
    if (!this.hasScalar(node)) {
      const [key, value] = [JSON.stringify(node), this.scope.numberField(field, node)];
      if (!this.known.has(key)) this.known.set(key, this.name(isVarying(value) ? 'inputs' : 'constants', value));
      return this.known.get(key) as Expression;
    }
    const operands = operandsOf(node).map((part) => this.split(field, part));
    if (node.kind === 'binary') return { ...node, left: operands[0], right: operands[1] };
    if (node.kind === 'negate') return { ...node, operand: operands[0] };
    return node.kind === 'call' ? { ...node, operands } : node;
  }
}
