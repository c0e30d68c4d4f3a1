/** Finds the cheapest route through the fast form, by trying one choice at a time. */
import { cheapest, permutations } from '../../common/collections.ts';
import type { Variant } from '../../common/kernel.ts';
import { rational } from '../algebra/rational.ts';
import { operationsOf, type Program } from '../graph/graph.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { fastForm } from './fast.ts';
import { plainRoute, type Route } from './frame.ts';

export function cheapestFastForm(scheme: Scheme, variant: Variant): Program {
  const attempt = (route: Route): { route: Route; program: Program } => ({
    route,
    program: fastForm(scheme, variant, route),
  });
  const plain = attempt(plainRoute(scheme));
  // With every rate free, no moment is 0 or a product, and the choices have nothing to work on.
  if (!variant.shearOnly) return plain.program;
  const choices: Partial<Route>[][] = [
    [{ factorize: true }],
    scheme.axes.map((_, index) => ({ divisor: rational(2 ** (index + 1)) })),
    permutations(scheme.axes)
      .slice(1)
      .map((axes) => ({ axes })),
  ];
  return choices.reduce(
    (best, changes) =>
      cheapest([best, ...changes.map((change) => attempt({ ...best.route, ...change }))], ({ program }) =>
        operationsOf(program),
      ),
    plain,
  ).program;
}
