/** The programs of a whole scheme, before any pass: its collision, its other parts, and its equilibrium. */
import type { Variant } from '../../../common/kernel.ts';
import { ONE } from '../../algebra/rational.ts';
import { followingPopulations, midpointSources, reactingPopulations } from '../../method/system.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { inCode, isAlone } from '../../scheme/system.ts';
import { collisionOf, type Form } from '../collision.ts';
import { equilibriumForm, startForm } from '../forms/equilibrium.ts';
import { outputsOf } from '../graph/evaluate.ts';
import { constant, NOTHING, type Program, type Value, vanishes } from '../graph/graph.ts';
import { buildFactored } from '../graph/polynomial.ts';
import { formulasOf, type Part, variantOfSet } from './interface.ts';
import { Joiner } from './joiner.ts';

function numbered(stem: string, values: readonly Value[]): [string, Value][] {
  return values.map((value, index) => [`${stem}${index}`, value]);
}

/** Gives the program of one set's own collision. */
export type OfOneSet = (scheme: Scheme, variant: Variant, set: number) => Program;

export function inForm(form: Form): OfOneSet {
  return (scheme, variant, set) => collisionOf(scheme, variant, { form: set === 0 ? form : 'fast', departures: false });
}

export function joinedCollision(scheme: Scheme, variant: Variant, ofOneSet: OfOneSet): Program {
  const { scalars } = scheme.system;
  const joiner = new Joiner(scheme, variant, false);
  const { graph, value } = joiner;
  const programOf = (own: Scheme, set: number): Program => ofOneSet(own, variantOfSet(scheme, variant, set), set);
  const program = programOf(scheme, 0);
  const flow = joiner.run(0, program);
  const amounts = scalars.map((_, index) => value(index + 1, 'rho'));
  const sources = midpointSources(graph.arithmetic, amounts, (at) => {
    const lookUp = (name: string): Value => at[scalars.findIndex(({ symbol }) => symbol === name)] ?? value(0, name);
    return scalars.map(({ source }) => (source ? joiner.formula(source, lookUp) : NOTHING));
  });

  const carried = scalars.flatMap(({ name, scheme: own, aliases }, index) => {
    const [set, source] = [index + 1, sources[index]];
    const post = outputsOf(own ? joiner.run(set, programOf(own, set)) : flow);
    if (own && vanishes(source)) return post;
    const names = new Map([
      ['c', amounts[index]],
      ['source', source],
      ...numbered('post', post),
      ...numbered('g', joiner.populations(set)),
    ]);
    if (!own) {
      const keep = graph.difference(constant(ONE), value(0, aliases?.get('omega') as string));
      names.set('keep', graph.label(keep, `keep_${name}$`, joiner.stageOf(set)));
    }
    const formulas = own ? reactingPopulations(own) : followingPopulations(scheme);
    return formulas.map((formula) => buildFactored(graph, formula, (inner) => names.get(inner) ?? value(0, inner)));
  });
  return joiner.finish(
    [
      ...[...flow].filter(([name]) => !/^post\d+$/.test(name)),
      ...scalars.map(({ name, offset }, i) => [inCode(name), graph.sum(amounts[i], constant(offset))] as const),
      ...numbered('post', [...outputsOf(flow), ...carried]),
    ],
    program.stages,
  );
}

/** Its outputs are `value0` …. */
export function joinedPart(scheme: Scheme, variant: Variant, part: Part): Program {
  const joiner = new Joiner(scheme, variant, false);
  return joiner.finish(
    numbered(
      'value',
      formulasOf(scheme, part).map((formula) => joiner.formula(formula)),
    ),
  );
}

/** The populations to `start` from, or else those that the collision leaves alone where there is no force. */
export function joinedEquilibrium(scheme: Scheme, start: boolean): Program {
  const program = start ? startForm(scheme) : equilibriumForm(scheme);
  if (isAlone(scheme)) return program;
  const joiner = new Joiner(scheme, { shearOnly: true, forced: start || scheme.carried }, true);
  const flow = outputsOf(joiner.run(0, program));
  const carried = scheme.system.scalars.flatMap(({ scheme: own }, index) =>
    own
      ? outputsOf(joiner.run(index + 1, equilibriumForm(own)))
      : flow.map((population) => joiner.graph.product(joiner.value(index + 1, 'rho'), population)),
  );
  return joiner.finish(numbered('post', [...flow, ...carried]));
}
