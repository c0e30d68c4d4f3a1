/** Parses a user's arithmetic into a small tree. An expression is data: nothing here or downstream runs it as code. */
import type { ConstantNode, FunctionNode, MathNode, OperatorNode, ParenthesisNode, SymbolNode } from 'mathjs';
import { InputError } from './errors.ts';
import { parse } from './mathjs.ts';
import { quote } from './text.ts';

export type Operator = '+' | '-' | '*' | '/' | '^';

export type Expression =
  /** `text` is the decimal as it was typed, as in `0.250` or `1e-7`. */
  | { readonly kind: 'number'; readonly text: string }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'negate'; readonly operand: Expression }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Expression[] };

export function operandsOf(node: Expression): readonly Expression[] {
  if (node.kind === 'binary') return [node.left, node.right];
  return node.kind === 'negate' ? [node.operand] : node.kind === 'call' ? node.operands : [];
}

/** These keep the parser, and whatever walks its tree, far from the end of the stack. */
const expressionLimits = { length: 20_000, operators: 2_000, nesting: 64 } as const;

/** A mistake at `offset` in the text of an expression, counted from 0. */
export class ExpressionError extends InputError {
  readonly reason: string;
  readonly offset: number;

  constructor(reason: string, offset: number) {
    super(`${reason} (at character ${offset + 1})`);
    this.reason = reason;
    this.offset = offset;
  }
}

/** Respells what people paste, character for character, so that offsets still hold. mathjs reads `1./3` as `1 ./ 3`. */
function respell(text: string): string {
  return text
    .replace(/[−–]/g, '-')
    .replace(/[×·⋅∗]/g, '*')
    .replace(/\s/g, ' ')
    .replace(/(?<![\w.])(\d+)\.(?=[*/^])/g, '$1 ')
    .replaceAll('**', '^ ');
}

function checkBrackets(text: string): void {
  const open: { offset: number; call: boolean }[] = [];
  for (const { 0: mark, index } of text.matchAll(/[(),]/g)) {
    if (mark === '(') open.push({ offset: index, call: /\w/.test(text[index - 1] ?? '') });
    if (open.length > expressionLimits.nesting) {
      throw new ExpressionError(`brackets nest more than ${expressionLimits.nesting} deep`, index);
    }
    if (mark === ')' && !open.pop())
      throw new ExpressionError('this ")" closes nothing; remove it or add a "("', index);
    if (mark === ',' && !open.at(-1)?.call) {
      const decimal = /^\d,\d$/.test(text.slice(index - 1, index + 2));
      throw new ExpressionError(decimal ? 'this looks like a decimal comma; write a point' : 'unexpected comma', index);
    }
  }
  const unclosed = open.pop();
  if (unclosed) throw new ExpressionError('this "(" is never closed; add a ")"', unclosed.offset);
}

function checkText(text: string): void {
  if (text.trim() === '') throw new ExpressionError('the expression is empty', 0);
  const operators = text.match(/[-+*/^]/g)?.length ?? 0;
  if (text.length > expressionLimits.length || operators > expressionLimits.operators) {
    const { length, operators } = expressionLimits;
    throw new ExpressionError(`the expression is too long: at most ${length} characters and ${operators} operators`, 0);
  }
  const stray = /[^\w+\-*/^()., ]/u.exec(text);
  if (stray) {
    throw new ExpressionError(`unexpected ${quote(stray[0])}; use numbers, names, brackets and + - * / ^`, stray.index);
  }
  checkBrackets(text);
  // mathjs would multiply here, and so hide a lost sign.
  const gap = /[\w.] +(?=[\w.])|\) *(?=[\w.(])|(?<![\w.])[\d.]+(?:e[-+]?\d+)? *(?=\(|(?!e[-+]?\d)[a-z_])/i.exec(text);
  if (gap) throw new ExpressionError('an operator is missing here; write * to multiply', gap.index + gap[0].length);
}

/** `numbers` holds the typed numbers that are still to come. mathjs drops their trailing zeros. */
function convert(node: MathNode, numbers: string[]): Expression {
  const child = (operand: MathNode): Expression => convert(operand, numbers);
  if (node.type === 'ParenthesisNode') return child((node as ParenthesisNode).content);
  if (node.type === 'SymbolNode') return { kind: 'name', name: (node as SymbolNode).name };
  if (node.type === 'ConstantNode') {
    const text = String((node as ConstantNode).value);
    return /^\d/.test(text) ? { kind: 'number', text: numbers.shift() ?? text } : { kind: 'name', name: text };
  }
  if (node.type === 'FunctionNode' && (node as FunctionNode).fn.type === 'SymbolNode') {
    const { fn, args } = node as FunctionNode;
    return { kind: 'call', name: fn.name, operands: args.map(child) };
  }
  if (node.type === 'OperatorNode' && '+-*/^'.includes((node as OperatorNode).op)) {
    const { op, args } = node as OperatorNode;
    const [left, right] = args.map(child);
    if (right) return { kind: 'binary', operator: op as Operator, left, right };
    return op === '-' ? { kind: 'negate', operand: left } : left;
  }
  throw new ExpressionError(`${quote(node.toString())} is not plain arithmetic`, 0);
}

/** Takes `^` or `**`, a Unicode minus and line breaks. Names and functions are left for the caller to judge. */
export function parseExpression(source: string): Expression {
  const text = respell(source);
  checkText(text);
  let node: MathNode;
  try {
    node = parse(text);
  } catch (error) {
    const { message, char = 1 } = error as Error & { char?: number };
    const reason = /Value expected|Unexpected end/.test(message)
      ? 'a number, a name or "(" should come here'
      : message.replace(/ \(char \d+\)$/, '').replace(/^./, (letter) => letter.toLowerCase());
    throw new ExpressionError(reason, Math.min(char - 1, text.trimEnd().length));
  }
  return convert(node, text.match(/(?<![\w.])(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/gi) ?? []);
}

/** Where a name first stands in the text of an expression, for a message about it. */
export function offsetOfName(source: string, name: string): number {
  return [...source.matchAll(/(?<![\w.])[a-z_]\w*/gi)].find((match) => match[0] === name)?.index ?? 0;
}
