/** Gives the names in a scheme's formulas their values in a graph. Each is built when it is first asked for. */
import type { Variant } from '../../../common/kernel.ts';
import { memo } from '../../../common/memo.ts';
import { explainedPart, partMoments } from '../../method/attractors.ts';
import { toCentral } from '../../method/binomial.ts';
import { moment } from '../../method/symbols.ts';
import { type Axis, polynomialOf } from '../../scheme/monomial.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { Graph, NOTHING, type Value } from '../graph/graph.ts';
import { buildCalculation, buildFactored, type LookUp } from '../graph/polynomial.ts';
import { type Cell, type Context, plainRoute, type Route } from './context.ts';
import { leaveFrame } from './frame.ts';
import { standInFor } from './interface.ts';
import type { MomentValues } from './raw-moments.ts';
import { STAGES } from './stages.ts';

/** An input, or a definition under its own name. `lookUp` gives the names that the definition uses. */
export function buildName(
  graph: Graph,
  scheme: Scheme,
  variant: Variant,
  name: string,
  lookUp?: LookUp,
  stage: string = STAGES.relax,
): Value {
  const standIn = standInFor(scheme, variant, name);
  if (typeof standIn === 'string') return graph.input(standIn);
  const value = buildCalculation(graph, standIn, lookUp ?? ((inner) => buildName(graph, scheme, variant, inner)));
  return name.startsWith('omega') ? value : graph.label(value, name, stage);
}

export function contextOf(scheme: Scheme, variant: Variant, route: Route = plainRoute(scheme)): Context {
  const graph = new Graph(route.divisor);
  return { graph, scheme, variant, route, input: (name) => buildName(graph, scheme, variant, name) };
}

/** `post` gives the moments after the collision, in the frame of the table. */
export function vocabulary(context: Context, cell: Cell, post?: MomentValues): LookUp {
  const { graph, scheme, variant, route } = context;
  const part = memo((stem: 'feq' | 'fshear'): Value[] => {
    const values = partMoments(scheme, stem).map((formula) => buildFactored(graph, formula, lookUp));
    const equations = scheme.moments.map(({ polynomial }, index) => ({ polynomial, moment: () => values[index] }));
    const speeds = new Map(scheme.axes.map((axis) => [axis, methodOf(scheme).moving ? cell.velocity(axis) : NOTHING]));
    // The way back would name its values as those after the collision.
    return graph.unlabelled(() => leaveFrame(context, equations, (axis) => speeds.get(axis) as Value).populations());
  });
  const lookUp: LookUp = memo((name) => {
    if (name === 'rho') return graph.settle(cell.rho, route.divisor);
    if (name === 'temperature' && cell.temperature) return cell.temperature;
    if (/^u[xyz]$/.test(name)) return cell.velocity(name[1] as Axis);
    const [, kind, direction] = /^(f|feq|fshear)(\d+)$/.exec(name) ?? [];
    if (kind === 'f') return cell.population(Number(direction));
    if (kind) return graph.label(part(kind as 'feq' | 'fshear')[Number(direction)], name, STAGES.relax);
    const [, stem, suffix, monomial = ''] = /^([mkc])(|post)_(?:0|([xyz]+))$/.exec(name) ?? [];
    if (!stem) return buildName(graph, scheme, variant, name, lookUp);
    if (stem === 'c') {
      const cumulant = moment(`k${suffix}`, monomial).minus(explainedPart(monomial, suffix as '' | 'post'));
      return graph.label(buildFactored(graph, cumulant, lookUp), name, STAGES.relax);
    }
    if (!suffix || !post) return (stem === 'm' ? cell.raw : cell.central)(monomial);
    if (stem === 'm' || methodOf(scheme).moving) return post(monomial);
    const central = toCentral(polynomialOf(monomial), (lower) => moment('mpost', lower));
    return graph.label(buildFactored(graph, central, lookUp), name, STAGES.relax);
  });
  return lookUp;
}
