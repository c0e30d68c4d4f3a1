/** The populations that a collision leaves alone, and those that a flow starts from. */
import { memo } from '../../../common/memo.ts';
import type { Polynomial } from '../../algebra/polynomial.ts';
import { HALF } from '../../algebra/rational.ts';
import { type Moments, toRaw } from '../../method/binomial.ts';
import { perScheme } from '../../method/cache.ts';
import { conservedMoment } from '../../method/conserved.ts';
import { correctionsOf, maxwellian } from '../../method/matching.ts';
import { namesUsedBy } from '../../method/meanings.ts';
import { relaxationsOf } from '../../method/relaxation.ts';
import { force } from '../../method/symbols.ts';
import { isThermal } from '../../scheme/moments.ts';
import { type Axis, momentOf, polynomialOf } from '../../scheme/monomial.ts';
import { isBeforeMoment } from '../../scheme/names.ts';
import { methodOf } from '../../scheme/options.ts';
import { hasOwnEquilibrium, type Scheme } from '../../scheme/scheme.ts';
import { NOTHING, type Program, type Value } from '../graph/graph.ts';
import { buildFactored } from '../graph/polynomial.ts';
import type { Cell, Context } from './context.ts';
import { enterFrame, leaveFrame } from './frame.ts';
import { populationsFromRaw } from './populations.ts';
import { STAGES } from './stages.ts';
import { contextOf, vocabulary } from './vocabulary.ts';

/** The Maxwellian's central moments, with −F/2 at first order. */
function lagging(scheme: Scheme): Moments {
  return (monomial) =>
    maxwellian(scheme)(monomial).minus(monomial.length === 1 ? force(monomial as Axis).times(HALF) : 0);
}

export function maxwellianCell({ graph, scheme, input }: Context): Cell {
  const temperature = isThermal(scheme) ? graph.input('temperature') : undefined;
  const build = (formula: Polynomial): Value =>
    buildFactored(graph, formula, (name) => (name === 'temperature' && temperature) || input(name));
  const raw: Cell['raw'] = memo((monomial) => build(toRaw(polynomialOf(monomial), lagging(scheme))));
  let populations: Value[] | undefined;
  return {
    rho: input('rho'),
    temperature,
    velocity: (axis) => input(`u${axis}`),
    central: (monomial) => build(lagging(scheme)(monomial)),
    raw,
    population(direction) {
      populations ??= populationsFromRaw(graph, scheme, scheme.monomials, raw);
      return populations[direction];
    },
  };
}

/** The populations whose moments are `targets`. Any moments of the cell that these use are those of `cell`. */
function populationsAt(context: Context, targets: readonly Polynomial[], moving: boolean, cell: Cell): Value[] {
  const { graph, scheme } = context;
  const lookUp = vocabulary(context, cell, (monomial) => exit.moments(monomial));
  const build = (formula: Polynomial): Value => buildFactored(graph, formula, lookUp);
  const equations = scheme.moments.map(({ polynomial }, index) => ({
    polynomial,
    moment: () => build(targets[index]),
  }));
  const momentum = (axis: Axis): Value => build(conservedMoment(scheme, axis).minus(force(axis).times(HALF)));
  const exit = leaveFrame(
    context,
    equations,
    moving ? cell.velocity : () => NOTHING,
    scheme.carried ? undefined : momentum,
  );
  return exit.populations();
}

function finish({ graph }: Context, populations: readonly Value[]): Program {
  return graph.finish(
    populations.map((value, index) => [`post${index}`, value]),
    Object.values(STAGES),
  );
}

/** Whether the attractors of the moments up to this order use those of the cell before the collision. */
export function feedsBack(scheme: Scheme, order: number = Number.POSITIVE_INFINITY): boolean {
  const attractors = [...scheme.attractors].flatMap(([index, attractor]) =>
    scheme.moments[index].order <= order ? attractor : [],
  );
  return [...namesUsedBy(scheme, [...attractors, ...(scheme.equilibrium ?? [])])].some(isBeforeMoment);
}

/**
 * Every moment at its attractor, less half its share of the force. Attractors that use the cell's own moments get the
 * Maxwellian's, and then those of that first result. Its inputs are `rho`, `ux` …, any `temperature`, `omega`, the
 * parameters and, if it is `forced`, `Fx` …. Its outputs are `post0` ….
 */
export function equilibriumForm(scheme: Scheme, forced: boolean = false): Program {
  return equilibria(scheme)(forced);
}

const equilibria = perScheme((scheme) => memo((forced: boolean) => buildEquilibrium(scheme, forced)));

function buildEquilibrium(scheme: Scheme, forced: boolean): Program {
  const context = contextOf(scheme, { shearOnly: true, forced: forced || scheme.carried });
  const targets = relaxationsOf(scheme).map(({ after, source }, index) =>
    after.minus(source.minus(correctionsOf(scheme)[index]).times(HALF)),
  );
  const settle = (cell: Cell): Value[] => populationsAt(context, targets, methodOf(scheme).moving ?? false, cell);
  const guess = maxwellianCell(context);
  const first = settle(guess);
  return finish(
    context,
    feedsBack(scheme)
      ? settle({
          ...enterFrame(context, first),
          rho: guess.rho,
          velocity: guess.velocity,
          temperature: guess.temperature,
        })
      : first,
  );
}

/** A scheme of named options starts from the Maxwellian, as the paper's do, and any other from its own equilibrium. */
export const startForm: (scheme: Scheme) => Program = perScheme((scheme) => {
  if (hasOwnEquilibrium(scheme) || !scheme.compressible || scheme.carried || isThermal(scheme))
    return equilibriumForm(scheme, true);
  const context = contextOf(scheme, { shearOnly: true, forced: true });
  const targets = scheme.moments.map(({ polynomial, order }) =>
    momentOf(polynomial, order === 1 ? lagging(scheme) : maxwellian(scheme)),
  );
  return finish(context, populationsAt(context, targets, true, maxwellianCell(context)));
});
