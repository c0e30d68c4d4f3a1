/**
 * Cuts a collision in two, so that a loop can start on the next cells before it finishes the last. Between density and
 * equilibrium lies a long chain of dependent operations, during which a processor would otherwise have nothing to do.
 */
import type { Line } from './listing.ts';
import { namesRead, type Tree } from './statements.ts';

export interface Halves {
  /** It has every load of a population, and no store. */
  readonly first: readonly Line[];
  readonly second: readonly Line[];
  /** The values that the second takes from the first. Those that are `kept` are known at its end. */
  readonly carried: readonly string[];
}

function hasRoot(tree: Tree): boolean {
  if (tree.kind === 'call') return tree.name === 'sqrt' || tree.operands.some(hasRoot);
  return tree.kind === 'negate' ? hasRoot(tree.operand) : 'left' in tree && (hasRoot(tree.left) || hasRoot(tree.right));
}

/** Cuts just after the last root, whose result is slow to come; or else between two stages, as near the middle as it can. */
export function halvesOf(body: readonly Line[], kept: readonly string[]): Halves {
  const earliest = body.findLastIndex((line) => line.kind === 'load' && line.array === 'f') + 1;
  const latest = body.findIndex(({ kind }) => kind === 'store');
  const offCentre = (index: number): number => Math.abs(index - body.length / 2);
  const [middle = latest] = [...body.keys()]
    .filter((index) => index >= earliest && index <= latest && body[index].kind === 'comment')
    .sort((a, b) => offCentre(a) - offCentre(b));
  // The line after a root mostly divides by it.
  const afterRoot = body.findLastIndex((line) => 'tree' in line && hasRoot(line.tree)) + 2;
  const cut = afterRoot > earliest && afterRoot < middle ? afterRoot : middle;
  const [first, second] = [body.slice(0, cut), body.slice(cut)];
  const read = new Set([...kept, ...second.flatMap((line) => ('tree' in line ? namesRead(line.tree) : []))]);
  return { first, second, carried: first.flatMap((line) => ('name' in line && read.has(line.name) ? line.name : [])) };
}
