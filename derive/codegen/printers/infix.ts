/** Prints a listing in a language that writes arithmetic as mathematics does. */
import { InputError } from '../../../common/errors.ts';
import { isNegative, toNumber } from '../../algebra/rational.ts';
import type { Line, Slot } from './listing.ts';
import type { Tree } from './statements.ts';

/** What is left out is as in C. */
export interface Dialect {
  /** What goes before the name in a definition. */
  readonly keyword: string;
  number(value: number): string;
  /** The expression for an input, or nothing if it already stands under its own name. */
  load(slot: Slot, name: string): string | undefined;
  store(index: number): string;
  call?(name: string, operands: readonly string[]): string;
  rename?(name: string): string;
  /** Sees the right-hand side of each definition and store. */
  finish?(text: string, tree: Tree): string;
  readonly comment?: string;
  readonly end?: string;
  /** What ends a line that goes on. */
  readonly continuation?: string;
  /** Whether a minus sign may not follow an operator. */
  readonly bracketsSigns?: boolean;
}

const WIDTH = 112;
const PRECEDENCE = { '+': 1, '-': 1, '*': 2, '/': 2, negate: 3, number: 4, name: 4, call: 4 } as const;

/** With a point or an exponent, so that it is never a whole number's literal. */
export function floating(value: number): string {
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
}

/** Refuses a number that would be infinite in f32. */
export function inSingle(value: number): number {
  const objection = objectionInSingle(value);
  if (objection) throw new InputError(objection);
  return value;
}

export function objectionInSingle(value: number): string | undefined {
  if (Number.isFinite(Math.fround(value))) return undefined;
  const constant = Number(Math.abs(value).toPrecision(6));
  return `a formula has the constant ${constant}, and f32 ends at 3.4e+38; use f64, or rescale it, as by moving a factor into an exponent`;
}

/** A call as C and JavaScript write it. `named` gives the name of a function in their libraries. */
export function libraryCalls(named: (name: string) => string, number: Dialect['number']): Required<Dialect>['call'] {
  return (name, operands) =>
    name === 'step' ? `(${operands[0]} < 0 ? ${number(0)} : ${number(1)})` : `${named(name)}(${operands.join(', ')})`;
}

export const nameInC = (name: string): string => (/^(abs|min|max)$/.test(name) ? `f${name}` : name);

/** Brackets keep the exact order of the operations, since rounding depends on it. */
function printTree(tree: Tree, dialect: Dialect): string {
  const operand = (child: Tree, least: number, follows: boolean): string => {
    const text = printTree(child, dialect);
    const isSigned = follows && text.startsWith('-') && (dialect.bracketsSigns || tree.kind === 'negate');
    return PRECEDENCE[child.kind] < least || isSigned ? `(${text})` : text;
  };
  if (tree.kind === 'name') return dialect.rename?.(tree.name) ?? tree.name;
  if (tree.kind === 'number') return (isNegative(tree.value) ? '-' : '') + dialect.number(toNumber(tree.value.abs()));
  if (tree.kind === 'negate') return `-${operand(tree.operand, PRECEDENCE.name, true)}`;
  if (tree.kind === 'call') {
    const operands = tree.operands.map((child) => printTree(child, dialect));
    return dialect.call?.(tree.name, operands) ?? `${tree.name}(${operands.join(', ')})`;
  }
  const level = PRECEDENCE[tree.kind];
  return `${operand(tree.left, level, false)} ${tree.kind} ${operand(tree.right, level + 1, true)}`;
}

/** Breaks a long statement before a plus or a minus, and if it must before other operators. */
export function wrap(statement: string, continuation: string): string {
  const lines = [''];
  for (const piece of statement
    .split(/(?= [-+] )/)
    .flatMap((term) => (term.length > WIDTH ? term.split(/(?= [*/] )/) : term))
    .flatMap((factor) => (factor.length > WIDTH ? factor.split(/(?<=,)(?= )/) : factor))) {
    // Python takes no space before a statement.
    if (lines[0] !== '' && lines[lines.length - 1].length + piece.length > WIDTH) lines.push(' ');
    lines[lines.length - 1] += piece;
  }
  return lines.join(`${continuation}\n`);
}

export function printLines(lines: readonly Line[], dialect: Dialect): string {
  const { keyword, comment = '//', end = ';', continuation = '' } = dialect;
  const assign = (left: string, right: string): string => wrap(`${left} = ${right}${end}`, continuation);
  const declared = (name: string): string => `${keyword} ${dialect.rename?.(name) ?? name}`.trimStart();
  const value = (tree: Tree): string => dialect.finish?.(printTree(tree, dialect), tree) ?? printTree(tree, dialect);
  const printed = lines.flatMap((line, index) => {
    if (line.kind === 'comment') return `${index > 0 ? '\n' : ''}${comment} ${line.text}`;
    if (line.kind === 'define') return assign(declared(line.name), value(line.tree));
    if (line.kind === 'store') return assign(dialect.store(line.index), value(line.tree));
    const slot = dialect.load(line, line.name);
    return slot ? assign(declared(line.name), slot) : [];
  });
  return printed.join('\n');
}

/** The names that these lines give values to. */
export function namesDefined(lines: readonly Line[]): string[] {
  return lines.flatMap((line) => ('name' in line ? line.name : []));
}

/** Items with commas between, in lines that are short enough for any language. */
export function inLines(items: readonly (string | number)[]): string[] {
  const lines: string[] = [];
  for (const [index, item] of items.entries()) {
    const text = index < items.length - 1 ? `${item},` : `${item}`;
    if (index > 0 && lines[lines.length - 1].length + text.length < 92) lines[lines.length - 1] += ` ${text}`;
    else lines.push(text);
  }
  return lines;
}

export function indented(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

/** Each line of the text as a comment, broken between words where it is long. */
export function commented(text: string, marker: string): string {
  return text
    .split('\n')
    .flatMap((line) => (line.length > 116 ? (line.match(/\S.{0,114}(?= |$)|\S+/g) ?? []) : line))
    .map((line) => `${marker} ${line}`.trimEnd())
    .join('\n');
}
