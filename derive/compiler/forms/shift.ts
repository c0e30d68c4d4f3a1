/** The binomial shift between raw and central moments, one axis at a time. */
import { range } from '../../../common/collections.ts';
import { memo } from '../../../common/memo.ts';
import { type Axis, type Monomial, powerOf, withPower } from '../../scheme/monomial.ts';
import { type Graph, NOTHING, type Value } from '../graph/graph.ts';
import type { MomentValues } from './raw-moments.ts';

/**
 * What a shift by `speed` adds to the moment that follows the `lower` ones on a line. `previous` is the last of those,
 * already shifted. This is Horner's scheme for a Taylor shift, with the last steps sharing one multiplication.
 */
function gainOnLine(graph: Graph, lower: readonly Value[], previous: Value, speed: Value): Value {
  let steps: Value[] = [];
  for (const moment of lower) {
    const next = [moment];
    for (const step of steps) next.push(graph.sum(next[next.length - 1], graph.product(speed, step)));
    steps = next;
  }
  return graph.product(speed, graph.sum(...steps.slice(0, -1), previous));
}

export function shiftLine(graph: Graph, line: readonly Value[], speed: Value): Value[] {
  const shifted: Value[] = [];
  for (const [power, moment] of line.entries()) {
    shifted.push(graph.sum(moment, gainOnLine(graph, line.slice(0, power), shifted.at(-1) ?? NOTHING, speed)));
  }
  return shifted;
}

export interface Shift {
  readonly shifted: MomentValues;
  /** What the shift adds to a moment, which takes only the lower moments. */
  readonly gain: MomentValues;
}

export interface ShiftPlan {
  readonly axes: readonly Axis[];
  speed(axis: Axis): Value;
  /** The shifted first moment, if it is known beforehand. */
  first?(axis: Axis): Value;
  /** Sees each moment after each axis, for naming. */
  note(value: Value, monomial: Monomial, axesDone: number): Value;
}

export function shift(graph: Graph, moments: MomentValues, { axes, speed, first, note }: ShiftPlan): Shift {
  const gains: MomentValues[] = [];
  const shifted = axes.reduce<MomentValues>((before, axis, index) => {
    const gain: MomentValues = memo((monomial) => {
      const lower = range(powerOf(monomial, axis)).map((power) => withPower(monomial, axis, power));
      return lower.length === 0
        ? NOTHING
        : gainOnLine(graph, lower.map(before), after(lower[lower.length - 1]), speed(axis));
    });
    const after: MomentValues = memo((monomial) => {
      if (!monomial.includes(axis)) return before(monomial);
      return note(
        monomial === axis && first ? first(axis) : graph.sum(before(monomial), gain(monomial)),
        monomial,
        index + 1,
      );
    });
    gains.push(gain);
    return after;
  }, moments);
  return { shifted, gain: (monomial) => graph.sum(...gains.map((gain) => gain(monomial))) };
}
