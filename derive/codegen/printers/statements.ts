/** Turns a program into named statements. A value gets one if it has a name or several uses, and is inlined if not. */
import { isNegative, isUnit, isZero, ONE, type Rational } from '../../algebra/rational.ts';
import { isSetting, type Label, type Node, nodesOf, type Program } from '../../compiler/graph/graph.ts';

export type Tree =
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'number'; readonly value: Rational }
  | { readonly kind: 'negate'; readonly operand: Tree }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Tree[] }
  | { readonly kind: '+' | '-' | '*' | '/'; readonly left: Tree; readonly right: Tree };

export interface Statement {
  readonly name: string;
  readonly tree: Tree;
  /** The inputs and statements that it reads. */
  readonly reads: readonly string[];
  /** An index into the program's stages. */
  readonly stage: number;
}

/** Longer expressions are cut, for the sake of readers and of compilers. */
const MAX_INLINED = 300;

/** A tree that stands for a node or for its negative. */
interface Signed {
  readonly tree: Tree;
  readonly negative: boolean;
  readonly size: number;
}

function combine(node: Node, [left, right]: readonly Signed[]): Signed {
  if (node.kind === 'input') return { tree: { kind: 'name', name: node.name }, negative: false, size: 0 };
  if (node.kind === 'constant') return { tree: { kind: 'number', value: node.value }, negative: false, size: 0 };
  const size = 1 + left.size + (right?.size ?? 0);
  if (node.kind === 'call') {
    const operands = node.signs.map((sign, index) => {
      const { tree, negative } = index === 0 ? left : right;
      return negative === sign < 0 ? tree : opposite(tree);
    });
    return { tree: { kind: 'call', name: node.name, operands }, negative: false, size };
  }
  if (node.kind === 'reciprocal') {
    return {
      tree: { kind: '/', left: { kind: 'number', value: ONE }, right: left.tree },
      negative: left.negative,
      size,
    };
  }
  if (node.kind === 'multiply') {
    const swap = right.tree.kind === 'number' || (right.tree.kind === '*' && left.tree.kind === 'name');
    const [first, second] = swap ? [right, left] : [left, right];
    return {
      tree: { kind: '*', left: first.tree, right: second.tree },
      negative: left.negative !== right.negative,
      size,
    };
  }
  const other = { ...right, negative: right.negative !== (node.kind === 'subtract') };
  if (left.negative !== other.negative) {
    const [plus, minus] = left.negative ? [other, left] : [left, other];
    return { tree: { kind: '-', left: plus.tree, right: minus.tree }, negative: false, size };
  }
  // With the longer sum on the left, it needs no brackets.
  const swap = '+-'.includes(other.tree.kind) && !'+-'.includes(left.tree.kind);
  const [first, second] = swap ? [other, left] : [left, other];
  return { tree: { kind: '+', left: first.tree, right: second.tree }, negative: left.negative, size };
}

/** The negative of a tree, without a negation where a difference can be turned round. */
function opposite(tree: Tree): Tree {
  if (tree.kind === '-') return { kind: '-', left: tree.right, right: tree.left };
  if (tree.kind === 'number') return { kind: 'number', value: tree.value.neg() };
  if (tree.kind === 'negate') return tree.operand;
  if (tree.kind === '*') {
    const [left, right] = [opposite(tree.left), opposite(tree.right)];
    const rightIsBetter = right.kind === '-' || (left.kind === 'negate' && right.kind !== 'negate');
    return rightIsBetter ? { ...tree, right } : { ...tree, left };
  }
  return { kind: 'negate', operand: tree };
}

export function operandsOf(tree: Tree): readonly Tree[] {
  if (tree.kind === 'call') return tree.operands;
  if (tree.kind === 'negate') return [tree.operand];
  return 'left' in tree ? [tree.left, tree.right] : [];
}

export function namesRead(tree: Tree): string[] {
  return tree.kind === 'name' ? [tree.name] : operandsOf(tree).flatMap(namesRead);
}

export function callsIn(tree: Tree): string[] {
  return [...(tree.kind === 'call' ? [tree.name] : []), ...operandsOf(tree).flatMap(callsIn)];
}

/** A user's name ends in `_`, as no name of ours and no keyword of any target does. */
export function identifierOf(name: string): string {
  return name.includes('$') ? `${name.replace('$', '')}_` : name;
}

/** A variable that holds twice or a quarter of a quantity says so: `k_xy_x2`, `k_xy_over4`. */
function variableFor({ name, scale }: Label): string {
  if (isUnit(scale)) return name;
  return `${name}_${scale.d === 1n ? '' : `x${scale.d}`}${scale.n === 1n ? '' : `over${scale.n}`}`;
}

/** A node goes under its own heading, or under that of its first use if that is earlier. */
function stagesOf(program: Program, nodes: readonly Node[]): Map<Node, number> {
  const stages = new Map<Node, number>();
  for (const node of nodes.toReversed()) {
    const label = program.labels.get(node);
    const stage = Math.min(
      stages.get(node) ?? program.stages.length - 1,
      label ? program.stages.indexOf(label.stage) : Infinity,
    );
    stages.set(node, stage);
    for (const operand of node.operands) stages.set(operand, Math.min(stage, stages.get(operand) ?? stage));
  }
  return stages;
}

/** Numbers the temporaries in the order in which they now stand, and makes every name an identifier. */
export function renumbered(statements: readonly Statement[]): Statement[] {
  const names = new Map(
    statements.filter(({ name }) => /^t\d+$/.test(name)).map(({ name }, index) => [name, `t${index + 1}`]),
  );
  const rename = (name: string): string => names.get(name) ?? identifierOf(name);
  const visit = (tree: Tree): Tree => {
    if (tree.kind === 'name') return { ...tree, name: rename(tree.name) };
    if (tree.kind === 'number') return tree;
    if (tree.kind === 'call') return { ...tree, operands: tree.operands.map(visit) };
    if (tree.kind === 'negate') return { ...tree, operand: visit(tree.operand) };
    return { ...tree, left: visit(tree.left), right: visit(tree.right) };
  };
  return statements.map(({ name, tree, reads, stage }) => ({
    name: rename(name),
    tree: visit(tree),
    reads: reads.map(rename),
    stage,
  }));
}

/** Operands come first, and each output has a statement of its own name. */
export function statementsOf(program: Program): Statement[] {
  const nodes = nodesOf(program);
  const stages = stagesOf(program, nodes);
  const uses = new Map<Node, number>();
  for (const operand of nodes.flatMap(({ operands }) => operands)) uses.set(operand, (uses.get(operand) ?? 0) + 1);
  const outputOf = new Map([...program.outputs].map(([name, { node, scale }]) => [node, { name, scale }]));
  const taken = new Set([
    ...program.outputs.keys(),
    ...nodes.flatMap((node) => (node.kind === 'input' ? identifierOf(node.name) : [])),
  ]);

  const statements: Statement[] = [];
  const values = new Map<Node, Signed>();
  const define = (name: string, node: Node, negative: boolean): Signed => {
    const value = values.get(node) as Signed;
    const tree = value.negative === negative ? value.tree : opposite(value.tree);
    statements.push({ name, tree, reads: [...new Set(namesRead(tree))], stage: stages.get(node) as number });
    taken.add(identifierOf(name));
    return { tree: { kind: 'name', name }, negative, size: 0 };
  };

  // What is slow, and is the same in every cell, gets a statement so that it can stand outside the loop over cells.
  const settled = new Set<Node>();
  for (const node of nodes)
    if (node.kind === 'input' ? isSetting(node.name) : node.operands.every((operand) => settled.has(operand)))
      settled.add(node);
  const isHoisted = (node: Node): boolean => settled.has(node) && (node.kind === 'call' || node.kind === 'reciprocal');

  let temporaries = 0;
  for (const node of nodes) {
    const value = combine(
      node,
      node.operands.map((operand) => values.get(operand) as Signed),
    );
    values.set(node, value);
    if (node.operands.length === 0) continue;
    const [output, label] = [outputOf.get(node), program.labels.get(node)];
    if (output) values.set(node, define(output.name, node, isNegative(output.scale)));
    else if (label && !taken.has(identifierOf(variableFor(label))))
      values.set(node, define(variableFor(label), node, isNegative(label.scale)));
    else if (uses.get(node) !== 1 || value.size >= MAX_INLINED || isHoisted(node))
      values.set(node, define(`t${++temporaries}`, node, value.negative));
  }
  const defined = new Set(statements.map(({ name }) => name));
  for (const [name, { node, scale }] of program.outputs) {
    if (isZero(scale))
      statements.push({ name, tree: { kind: 'number', value: scale }, reads: [], stage: program.stages.length - 1 });
    else if (!defined.has(name)) define(name, node, isNegative(scale));
  }
  return statements;
}
