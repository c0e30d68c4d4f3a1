/** The fast form of SRT and TRT. Opposite directions share an even part and an odd part. */
import type { Variant } from '../../common/kernel.ts';
import { HALF, ONE } from '../algebra/rational.ts';
import { constant, Graph, negated, type Program, scaled, type Value } from '../graph/graph.ts';
import { oppositesOf } from '../scheme/lattice.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { type Context, enterFrame, plainRoute } from './frame.ts';
import { finishCollision, inputOf } from './interface.ts';
import { STAGES } from './stages.ts';

export function textbookForm(scheme: Scheme, variant: Variant): Program {
  const { axes, cs2, velocities, weights } = scheme;
  const graph = new Graph();
  const input = (name: string): Value => inputOf(graph, scheme, variant, name);
  const context: Context = { graph, scheme, route: plainRoute(scheme), input };
  const cell = enterFrame(context);
  const name = (value: Value, text: string): Value => graph.label(value, text, STAGES.relax);

  const [u, force] = [axes.map(cell.velocity), axes.map((axis) => input(`F${axis}`))];
  const dot = (left: readonly Value[], right: readonly Value[]): Value =>
    graph.sum(...left.map((value, axis) => graph.product(value, right[axis])));
  const [uu, uF] = [name(dot(u, u), 'uu'), name(dot(u, force), 'uF')];
  const [even, odd] = [0, scheme.collision === 'trt' ? 1 : 0].map((rate) => {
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
    if (scheme.collision === 'srt') {
      return graph.sum(graph.product(even.keep, own), graph.sum(total(evenPart, 'even'), total(oddPart, 'odd')));
    }
    const kept = (keep: Value, sign: number): Value =>
      graph.product(graph.settle(scaled(HALF, keep)), graph.sum(own, scaled(sign, input(`f${opposite}`))));
    return graph.sum(total([...evenPart, kept(even.keep, 1)], 'even'), total([...oddPart, kept(odd.keep, -1)], 'odd'));
  });
  return finishCollision(context, cell, populations);
}
