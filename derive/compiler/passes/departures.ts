/**
 * Rewrites a collision to take and give departures from rest, f − w, which keeps a weak force from drowning in f32.
 *
 * Each value is split into its exact value at rest and a departure. The parts at rest cancel here, once and exactly,
 * and are added back only where a value multiplies another.
 */

import type { Arithmetic } from '../../algebra/arithmetic.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { isZero, ONE, type Rational, rational, ZERO } from '../../algebra/rational.ts';
import { evaluate } from '../graph/evaluate.ts';
import {
  constant,
  Graph,
  isSetting,
  NOTHING,
  negated,
  type Program,
  scaled,
  type Value,
  vanishes,
} from '../graph/graph.ts';

interface Split {
  readonly rest: Rational;
  readonly departure: Value;
  /** Set where there is a shorter way to the whole value than adding the two parts. */
  readonly whole?: Value;
  /** Whether it has a rate, a parameter or a function in it. Then `rest` need not be anywhere near its value. */
  readonly adrift?: boolean;
  /**
   * The whole value, where it holds the square of something that is not 0 at rest. Such a square is a difference once it
   * is split, and may round to below 0, which a root or a quotient cannot bear.
   */
  readonly unsplit?: () => Value;
  readonly drift?: Drift;
}

/**
 * A departure may itself be large at rest, as that of ω ρ is ω. It is then these multiples of values that are adrift, plus
 * a small remainder. Where the multiples cancel, as in (1 − ω) f + ω feq, the remainder serves alone.
 */
interface Drift {
  readonly multiples: Polynomial;
  readonly remainder: () => Value;
}

const driftOf = ({ drift, departure }: Split): Drift =>
  drift ?? { multiples: Polynomial.ZERO, remainder: () => departure };

function lazy(build: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= build();
    return value;
  };
}

const SMALL = rational(1, 64);

export function inDepartures(program: Program, weights: readonly Rational[]): Program {
  const graph = new Graph();
  const whole = (split: Split): Value => split.whole ?? graph.sum(constant(split.rest), split.departure);
  const operandOf = (split: Split): Value => split.unsplit?.() ?? whole(split);
  function unsplitOf(operation: 'sum' | 'difference' | 'product', a: Split, b: Split): Split['unsplit'] {
    const isSquare = operation === 'product' && a === b && !isZero(a.rest);
    if (!isSquare && !a.unsplit && !b.unsplit) return undefined;
    return lazy(() => graph[operation](operandOf(a), operandOf(b)));
  }
  let drifting = 0;
  const newDrift = (): Drift => ({ multiples: Polynomial.variable(`v${drifting++}`), remainder: () => NOTHING });
  const adrift = (departure: Value): Split => ({ rest: ZERO, departure, adrift: true, drift: newDrift() });

  function combined(operation: 'sum' | 'difference', a: Split, b: Split): Split {
    const [left, right, sign] = [driftOf(a), driftOf(b), operation === 'sum' ? 1 : -1];
    const multiples = left.multiples.plus(right.multiples.times(sign));
    const remainder = lazy(() => graph[operation](left.remainder(), right.remainder()));
    return {
      rest: a.rest.add(b.rest.mul(sign)),
      departure: multiples.isZero ? remainder() : graph[operation](a.departure, b.departure),
      adrift: a.adrift || b.adrift,
      unsplit: unsplitOf(operation, a, b),
      drift: multiples.isZero ? undefined : { multiples, remainder },
    };
  }
  function driftOfProduct(a: Split, b: Split): Drift | undefined {
    if (a.drift && b.drift) return newDrift();
    const [factor, other] = a.drift ? [a, b] : [b, a];
    const { drift } = factor;
    if (!drift || isZero(other.rest)) return undefined;
    return {
      multiples: drift.multiples.times(other.rest),
      remainder: lazy(() =>
        graph.settle(graph.sum(graph.product(whole(factor), other.departure), scaled(other.rest, drift.remainder()))),
      ),
    };
  }
  const arithmetic: Arithmetic<Split> = {
    constant: (rest) => ({ rest, departure: NOTHING }),
    add: (a, b) => combined('sum', a, b),
    subtract: (a, b) => combined('difference', a, b),
    multiply(a, b) {
      const [first, second] = isZero(b.rest) || vanishes(a.departure) ? [b, a] : [a, b];
      const departure = graph.sum(graph.product(first.departure, whole(second)), scaled(first.rest, second.departure));
      return {
        rest: a.rest.mul(b.rest),
        departure: graph.settle(departure),
        adrift: a.adrift || b.adrift,
        unsplit: unsplitOf('product', a, b),
        drift: driftOfProduct(a, b),
      };
    },
    reciprocal(value) {
      // Only of a density is it known that it stays near its value at rest.
      if (value.adrift || value.rest.abs().lt(SMALL)) return adrift(graph.reciprocal(operandOf(value)));
      const inverse = graph.reciprocal(whole(value));
      const rest = value.rest.inverse();
      return { rest, whole: inverse, departure: scaled(rest, graph.product(negated(value.departure), inverse)) };
    },
    call: (name, operands) => adrift(graph.call(name, operands.map(operandOf))),
  };
  const weightOf = (name: string, stem: string): Rational | undefined =>
    name.startsWith(stem) ? weights[Number(name.slice(stem.length))] : undefined;

  const results = evaluate(
    program,
    arithmetic,
    (name): Split => {
      const value = graph.input(name);
      if (name === 'rho') return { rest: ONE, departure: graph.difference(value, constant(ONE)), whole: value };
      return isSetting(name) ? adrift(value) : { rest: weightOf(name, 'f') ?? ZERO, departure: value };
    },
    (node, split) => {
      const label = program.labels.get(node);
      graph.relabel(split.departure, label, isZero(split.rest) ? '' : 'd_');
      graph.relabel(whole(split), label);
    },
  );
  const outputs = [...results].map(([name, split]): [string, Value] => {
    const weight = weightOf(name, 'post');
    return [name, weight ? graph.sum(split.departure, constant(split.rest.sub(weight))) : whole(split)];
  });
  return graph.finish(outputs, program.stages);
}
