/** The derivatives of a kernel's fields, as a program of their values in the neighbours. */
import type { Derivative, Neighbours } from '../../../common/kernel.ts';
import { stencilLength } from '../../../common/parts.ts';
import { fromDecimal, HALF, type Rational } from '../../algebra/rational.ts';
import { Graph, type Program, scaled } from '../../compiler/graph/graph.ts';
import type { Blueprint } from './blueprint.ts';

function exactly(weight: number): Rational {
  return fromDecimal(String(Math.abs(weight))).mul(Math.sign(weight) || 1);
}

/**
 * Its inputs `f0` … are each field along each velocity and in the cell itself, and `post0` … are the derivatives. Opposite
 * links go together, so that a gradient takes their difference alone. A uniform field gives exactly 0.
 */
export function stencilForm(
  { facts, opposites }: Blueprint,
  derivatives: readonly Pick<Derivative, 'field' | 'weights'>[] = (facts.neighbours as Neighbours).derivatives,
): Program {
  const [graph, length] = [new Graph(), stencilLength(facts)];
  const outputs = derivatives.map(({ field, weights }, index) => {
    const along = (direction: number) => graph.input(`f${field * length + direction}`);
    const own = along(length - 1);
    const terms = weights.flatMap((weight, i) => {
      const back = opposites[i];
      if (back < 0) return scaled(exactly(weight), graph.difference(along(i), own));
      if (back <= i) return [];
      const [there, behind] = [weight, weights[back]].map((value) => exactly(value).mul(HALF));
      const even = graph.sum(graph.difference(along(i), own), graph.difference(along(back), own));
      return [scaled(there.add(behind), even), scaled(there.sub(behind), graph.difference(along(i), along(back)))];
    });
    return [`post${index}`, graph.sum(...terms)] as const;
  });
  return graph.finish(outputs, ['Differences between neighbours']);
}
