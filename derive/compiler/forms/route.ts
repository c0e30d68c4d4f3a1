/** Finds the cheapest route through the fast form, by trying one choice at a time. */
import { cheapest, permutations } from '../../../common/collections.ts';
import type { Variant } from '../../../common/kernel.ts';
import { rational } from '../../algebra/rational.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { operationsOf, type Program } from '../graph/graph.ts';
import { plainRoute, type Route } from './context.ts';
import { fastForm } from './fast.ts';
import { canPartPressure } from './pressure.ts';
import { textbookForm } from './textbook.ts';

/** The fast form with no search, for those who want its value and do not mind its cost. */
export function plainFastForm(scheme: Scheme, variant: Variant): Program {
  return methodOf(scheme).parts ? textbookForm(scheme, variant) : fastForm(scheme, variant, plainRoute(scheme));
}

export function cheapestFastForm(scheme: Scheme, variant: Variant): Program {
  const attempt = (route: Route): { route: Route; program: Program } => ({
    route,
    program: fastForm(scheme, variant, route),
  });
  const plain = { route: plainRoute(scheme), program: plainFastForm(scheme, variant) };
  // With every rate free, no moment is 0 or a product, and the choices have nothing to work on.
  if (!variant.shearOnly || methodOf(scheme).parts) return plain.program;
  const choices: Partial<Route>[][] = [
    canPartPressure(scheme) ? [{ partsPressure: true }] : [],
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
