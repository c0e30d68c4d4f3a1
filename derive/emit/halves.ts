/**
 * Cuts a collision in two, so that a loop can start on the next cells before it finishes the last. Between density and
 * equilibrium lies a long chain of dependent operations, during which a processor would otherwise have nothing to do.
 */
import type { Line } from './listing.ts';
import type { Tree } from './statements.ts';

export interface Halves {
  /** It has every load of a population, and no store. */
  readonly first: readonly Line[];
  readonly second: readonly Line[];
  /** The values that the second takes from the first. The density is known at its end. */
  readonly carried: readonly string[];
}

function namesIn(tree: Tree): string[] {
  if (tree.kind === 'name') return [tree.name];
  if (tree.kind === 'number') return [];
  return tree.kind === 'negate' ? namesIn(tree.operand) : [...namesIn(tree.left), ...namesIn(tree.right)];
}

/** Cuts between two stages if it can, as near the middle as it can. */
export function halvesOf(body: readonly Line[]): Halves {
  const earliest = body.findLastIndex((line) => line.kind === 'load' && line.array === 'f') + 1;
  const latest = body.findIndex(({ kind }) => kind === 'store');
  const offCentre = (index: number): number => Math.abs(index - body.length / 2);
  const [cut = latest] = [...body.keys()]
    .filter((index) => index >= earliest && index <= latest && body[index].kind === 'comment')
    .sort((a, b) => offCentre(a) - offCentre(b));
  const [first, second] = [body.slice(0, cut), body.slice(cut)];
  const read = new Set(['rho', ...second.flatMap((line) => ('tree' in line ? namesIn(line.tree) : []))]);
  return { first, second, carried: first.flatMap((line) => ('name' in line && read.has(line.name) ? line.name : [])) };
}
