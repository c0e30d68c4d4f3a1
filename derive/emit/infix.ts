/** Prints a listing in a language of the C family. */
import { isNegative, toNumber } from '../algebra/rational.ts';
import type { Line, Slot } from './listing.ts';
import type { Tree } from './statements.ts';

export interface Dialect {
  /** What goes before the name in a definition. */
  readonly keyword: string;
  number(value: number): string;
  /** The expression for an input, or nothing if it already stands under its own name. */
  load(slot: Slot, name: string): string | undefined;
  store(index: number): string;
  rename?(name: string): string;
}

const WIDTH = 112;
const PRECEDENCE = { '+': 1, '-': 1, '*': 2, '/': 2, negate: 3, number: 4, name: 4 } as const;

/** With a point or an exponent, so that it is never a whole number's literal. */
export function floating(value: number): string {
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
}

/** Brackets keep the exact order of the operations, since rounding depends on it. */
function printTree(tree: Tree, dialect: Dialect): string {
  const operand = (child: Tree, least: number): string =>
    PRECEDENCE[child.kind] < least ? `(${printTree(child, dialect)})` : printTree(child, dialect);
  if (tree.kind === 'name') return dialect.rename?.(tree.name) ?? tree.name;
  if (tree.kind === 'number') return (isNegative(tree.value) ? '-' : '') + dialect.number(toNumber(tree.value.abs()));
  if (tree.kind === 'negate') return `-${operand(tree.operand, PRECEDENCE.name)}`;
  const level = PRECEDENCE[tree.kind];
  return `${operand(tree.left, level)} ${tree.kind} ${operand(tree.right, level + 1)}`;
}

/** Breaks a long statement before a plus or a minus. */
function wrap(statement: string): string {
  const lines = [''];
  for (const piece of statement.split(/(?= [-+] )/)) {
    if (lines[lines.length - 1].length + piece.length > WIDTH) lines.push(' ');
    lines[lines.length - 1] += piece;
  }
  return lines.filter((line) => line !== '').join('\n');
}

export function printLines(lines: readonly Line[], dialect: Dialect): string {
  const define = (name: string, text: string): string =>
    wrap(`${dialect.keyword} ${dialect.rename?.(name) ?? name} = ${text};`);
  const printed = lines.flatMap((line, index) => {
    if (line.kind === 'comment') return `${index > 0 ? '\n' : ''}// ${line.text}`;
    if (line.kind === 'define') return define(line.name, printTree(line.tree, dialect));
    if (line.kind === 'store') return wrap(`${dialect.store(line.index)} = ${printTree(line.tree, dialect)};`);
    const slot = dialect.load(line, line.name);
    return slot ? define(line.name, slot) : [];
  });
  return printed.join('\n');
}
