/** The fast form of SRT and TRT. Opposite directions share an even part and an odd part. */
import type { Variant } from '../../../common/kernel.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { HALF, ONE } from '../../algebra/rational.ts';
import { hasTabledSources } from '../../method/forcing.ts';
import { relaxationsOf } from '../../method/relaxation.ts';
import { isStretched, oppositesOf } from '../../scheme/lattice.ts';
import { isThermal } from '../../scheme/moments.ts';
import { type Monomial, subscripted } from '../../scheme/monomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { constant, negated, type Program, scaled, type Value } from '../graph/graph.ts';
import { buildFactored } from '../graph/polynomial.ts';
import { enterFrame } from './frame.ts';
import { finishCollision } from './interface.ts';
import { populationsFromRaw } from './populations.ts';
import { STAGES } from './stages.ts';
import { contextOf, vocabulary } from './vocabulary.ts';

/** For any equilibrium: what a collision adds is put together in moments, where it is short, and then spread out. */
function throughMoments(scheme: Scheme, variant: Variant): Program {
  const context = contextOf(scheme, variant);
  const { graph } = context;
  const cell = enterFrame(context);
  const lookUp = vocabulary(context, cell);
  const name = (value: Value, text: string): Value => graph.label(value, text, STAGES.relax);
  const rates = scheme.rates.map((_, rate) => lookUp(`omega${rate}`));
  const keep = rates.map((omega, rate) => name(graph.difference(constant(ONE), omega), `keep${rate}`));
  const inTable = (monomial: Monomial, field: 'after' | 'source' | 'surplus'): Value => {
    const column = relaxationsOf(scheme).map((relaxation) => relaxation[field]);
    return buildFactored(graph, Polynomial.combination(scheme.inMoments(monomial), column), lookUp);
  };
  const gains = populationsFromRaw(graph, scheme, scheme.monomials, (monomial) => {
    const omega = rates[monomial.length % rates.length];
    const push = graph.difference(constant(ONE), scaled(HALF, omega));
    const gain = graph.sum(
      graph.product(omega, inTable(monomial, 'after')),
      graph.product(push, inTable(monomial, 'source')),
      inTable(monomial, 'surplus'),
    );
    return name(gain, subscripted('gain', monomial));
  });
  const populations = oppositesOf(scheme).map((opposite, index) => {
    const own = lookUp(`f${index}`);
    if (keep.length === 1) return graph.sum(graph.product(keep[0], own), gains[index]);
    const parts = keep.map((factor, odd) =>
      graph.product(graph.settle(scaled(HALF, factor)), graph.sum(own, scaled(odd ? -1 : 1, lookUp(`f${opposite}`)))),
    );
    return graph.sum(graph.sum(...parts), gains[index]);
  });
  return finishCollision(context, cell, populations);
}

/** For the second-order equilibrium, which has a shorter way. */
function secondOrder(scheme: Scheme, variant: Variant): Program {
  const { axes, cs2, velocities, weights } = scheme;
  const context = contextOf(scheme, variant);
  const { graph } = context;
  const cell = enterFrame(context);
  const input = vocabulary(context, cell);
  const name = (value: Value, text: string): Value => graph.label(value, text, STAGES.relax);

  const [u, force] = [axes.map(cell.velocity), axes.map((axis) => input(`F${axis}`))];
  const dot = (left: readonly Value[], right: readonly Value[]): Value =>
    graph.sum(...left.map((value, axis) => graph.product(value, right[axis])));
  const [uu, uF] = [name(dot(u, u), 'uu'), name(dot(u, force), 'uF')];
  const [even, odd] = [0, scheme.rates.length - 1].map((rate) => {
    const omega = input(`omega${rate}`);
    return {
      keep: name(graph.difference(constant(ONE), omega), `keep${rate}`),
      mass: name(graph.product(omega, cell.rho), `omega${rate}_rho`),
      push: name(graph.settle(graph.difference(constant(ONE), scaled(HALF, omega))), `push${rate}`),
    };
  });
  const kinetic = graph.sum(scaled(HALF, graph.product(even.mass, uu)), graph.product(even.push, uF));
  const isotropic = name(graph.sum(even.mass, negated(scaled(cs2.inverse(), kinetic))), 'isotropic');

  const populations = oppositesOf(scheme).map((opposite, index) => {
    const along = (vector: readonly Value[]): Value =>
      graph.sum(...vector.map((value, axis) => scaled(velocities[index][axis], value)));
    const [eu, eF] = [name(along(u), `eu${index}`), name(along(force), `eF${index}`)];
    // The weight goes into the factor that all directions of one speed share.
    const weighted = (factor: Value, power: number, value: Value): Value =>
      graph.product(graph.settle(scaled(weights[index].div(cs2.pow(power)), factor)), value);
    const bracket = graph.sum(weighted(scaled(HALF, even.mass), 2, eu), weighted(even.push, 2, eF));
    const evenPart = [weighted(isotropic, 0, constant(ONE)), graph.product(eu, bracket)];
    const oddPart = [weighted(odd.mass, 1, eu), weighted(odd.push, 1, eF)];
    const own = input(`f${index}`);
    const total = (parts: Value[], text: string): Value => name(graph.sum(...parts), `${text}${index}`);
    if (scheme.rates.length === 1) {
      return graph.sum(graph.product(even.keep, own), graph.sum(total(evenPart, 'even'), total(oddPart, 'odd')));
    }
    const kept = (keep: Value, sign: number): Value =>
      graph.product(graph.settle(scaled(HALF, keep)), graph.sum(own, scaled(sign, input(`f${opposite}`))));
    return graph.sum(total([...evenPart, kept(even.keep, 1)], 'even'), total([...oddPart, kept(odd.keep, -1)], 'odd'));
  });
  return finishCollision(context, cell, populations);
}

export function textbookForm(scheme: Scheme, variant: Variant): Program {
  const isUsual =
    !scheme.equilibrium &&
    !isThermal(scheme) &&
    scheme.compressible &&
    !scheme.corrections &&
    !isStretched(scheme) &&
    !hasTabledSources(scheme);
  return (isUsual ? secondOrder : throughMoments)(scheme, variant);
}
