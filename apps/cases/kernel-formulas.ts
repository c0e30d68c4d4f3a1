/**
 * Splits a formula between the kernel and the runtime. What depends on the scalars is derived into the kernel, and each
 * part of it that depends on place or time alone becomes an input of every cell.
 */
import { InputError, within } from '../../common/errors.ts';
import { type Expression, parseExpression } from '../../common/expression.ts';
import { listOf } from '../../common/text.ts';
import { FUNCTIONS } from '../../derive/algebra/arithmetic.ts';
import { isVarying, type Varying } from '../../runtime/grid/values.ts';
import { compile } from './evaluate.ts';
import type { Formula } from './schema.ts';
import type { Scope } from './scope.ts';

/** Functions that a kernel lacks, by those that it has. */
const REWRITTEN: Readonly<Record<string, (...operands: string[]) => string>> = {
  ln: (a) => `log(${a})`,
  log10: (a) => `log(${a})/log(10)`,
  hypot: (...all) => `sqrt(${all.map((a) => `(${a})^2`).join(' + ')})`,
  sinh: (a) => `(exp(${a}) - exp(-(${a})))/2`,
  cosh: (a) => `(exp(${a}) + exp(-(${a})))/2`,
  tanh: (a) => `1 - 2/(1 + exp(2*min(${a}, 20)))`,
};

function operandsOf(node: Expression): readonly Expression[] {
  if (node.kind === 'binary') return [node.left, node.right];
  return node.kind === 'negate' ? [node.operand] : node.kind === 'call' ? node.operands : [];
}

export class KernelFormulas {
  readonly inputs: Record<string, Varying<number>> = {};
  readonly constants: Record<string, number> = {};
  private readonly scope: Scope;
  private readonly scalars: readonly string[];
  private readonly known = new Map<string, string>();

  constructor(scope: Scope, scalars: readonly string[]) {
    this.scope = scope;
    this.scalars = scalars;
  }

  usesScalars(field: string, formula: Formula): boolean {
    return typeof formula === 'string' && this.hasScalar(within(field, () => parseExpression(formula)));
  }

  /** The text for `couple`, as a multiple of `unit`. */
  text(field: string, formula: Formula, unit: number): string {
    const { constants, axes } = this.scope;
    return within(field, () => {
      const node = parseExpression(String(formula));
      // Unknown names and wrong calls are refused in the words of any other formula.
      compile(node, new Map([...constants, ...this.scalars.map((name) => [name, 1] as const)]), [...axes, 't']);
      const text = this.write(field, node);
      return unit === 1 ? text : `(${text})/${this.name('constants', unit)}`;
    });
  }

  private hasScalar(node: Expression): boolean {
    return node.kind === 'name'
      ? this.scalars.includes(node.name)
      : operandsOf(node).some((part) => this.hasScalar(part));
  }

  private name(kind: 'inputs' | 'constants', value: number | Varying<number>): string {
    let count = Object.keys(this[kind]).length + 1;
    const nameOf = (): string => `${kind.slice(0, -1)}${count}`;
    while (this.scalars.includes(nameOf()) || nameOf() in this[kind]) count++;
    const name = nameOf();
    Object.assign(this[kind], { [name]: value });
    return name;
  }

  private write(field: string, node: Expression): string {
    if (!this.hasScalar(node)) {
      const [key, value] = [JSON.stringify(node), this.scope.numberField(field, node)];
      if (!this.known.has(key)) this.known.set(key, this.name(isVarying(value) ? 'inputs' : 'constants', value));
      return this.known.get(key) as string;
    }
    if (node.kind === 'name') return node.name;
    const operands = operandsOf(node).map((part) => this.write(field, part));
    const [left, right] = operands.map((text) => (/^\w+$/.test(text) ? text : `(${text})`));
    if (node.kind === 'binary') return `${'+-'.includes(node.operator) ? operands[0] : left} ${node.operator} ${right}`;
    if (node.kind !== 'call') return `-${left}`;
    if (Object.hasOwn(FUNCTIONS, node.name)) return `${node.name}(${operands.join(', ')})`;
    if (Object.hasOwn(REWRITTEN, node.name)) return REWRITTEN[node.name](...operands);
    throw new InputError(
      `${node.name} cannot take a scalar; those that can are ${listOf(Object.keys({ ...FUNCTIONS, ...REWRITTEN }), 'and')}`,
    );
  }
}
