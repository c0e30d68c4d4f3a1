/** Sums of terms, in which the rules of faces are written, and the parts in space and time of what a user prescribes. */
import { range } from '../../common/collections.ts';
import type { Vector } from '../grid/box.ts';
import { isVarying, type Product, sample, type Varying } from '../grid/values.ts';

/** A number that is asked for again at every step. Terms that share one have it asked only once. */
export type Clock = (time: number) => number;

/** `factor` times whichever of the others it has. `source` and `by` are values of one cell, as a `Rule` numbers them. */
export interface Term {
  readonly factor: number;
  readonly at?: Clock;
  readonly source?: number;
  readonly by?: number;
}

export type Sum = readonly Term[];

export const constant = (factor: number): Sum => (factor === 0 ? [] : [{ factor }]);
export const timed = (at: Clock): Sum => [{ factor: 1, at }];
export const read = (source: number): Sum => [{ factor: 1, source }];

export function sum(...sums: readonly Sum[]): Sum {
  const all: Term[] = [];
  for (const term of sums.flat()) {
    const like = all.findIndex(({ at, source, by }) => at === term.at && source === term.source && by === term.by);
    if (like < 0) all.push(term);
    else all[like] = { ...term, factor: all[like].factor + term.factor };
  }
  return all.filter(({ factor }) => factor !== 0);
}

export function scaled(factor: number, terms: Sum): Sum {
  return factor === 1 ? terms : product(constant(factor), terms);
}

export function difference(left: Sum, right: Sum): Sum {
  return sum(left, scaled(-1, right));
}

function remembered<K extends object, V>(known: WeakMap<K, V>, key: K, compute: () => V): V {
  if (!known.has(key)) known.set(key, compute());
  return known.get(key) as V;
}

const clockProducts = new WeakMap<Clock, WeakMap<Clock, Clock>>();

function together(a?: Clock, b?: Clock): Clock | undefined {
  if (!a || !b) return a ?? b;
  const withA = remembered(clockProducts, a, () => new WeakMap<Clock, Clock>());
  return remembered(withA, b, () => (time) => a(time) * b(time));
}

/** At most one of the two may have sources, and likewise `by`. */
export function product(left: Sum, right: Sum): Sum {
  return left.flatMap((a) =>
    right.map((b) => ({
      factor: a.factor * b.factor,
      at: together(a.at, b.at),
      source: a.source ?? b.source,
      by: a.by ?? b.by,
    })),
  );
}

export type Quantity = number | Vector | Varying<number | Vector>;

/** A quantity as a steady part plus some products. If it is no such sum, `steady` is all of it and `isFleeting`. */
export interface Parts {
  steady(point: Vector, time: number): Vector;
  readonly products: readonly Product[];
  readonly isFleeting: boolean;
}

const asList = (value: number | Vector): Vector => (typeof value === 'number' ? [value] : value);

/** A quantity without products. */
export function whole(at: Parts['steady'], isFleeting: boolean): Parts {
  return { steady: at, products: [], isFleeting };
}

function takeApart(quantity: Quantity, width: number, offset: number): Parts {
  const at: Parts['steady'] = (point, time) => asList(sample(quantity, point, time)).map((value) => value - offset);
  if (!isVarying(quantity) || quantity.varies === 'space') return whole(at, false);
  if (quantity.varies === 'time') {
    const products = range(width).map((component) => ({
      component,
      space: () => 1,
      time: (time: number) => at([], time)[component],
    }));
    return { steady: () => [], products, isFleeting: false };
  }
  const { products } = quantity;
  if (!products) return whole(at, true);
  if (offset === 0) return { steady: () => [], products, isFleeting: false };
  // The products may be as large as the offset, which would cost digits in f32. What they gain after step 1 is not.
  const gains = products.map((part) => {
    const start = part.time(1);
    return { ...part, time: (time: number) => part.time(time) - start };
  });
  return { steady: (point) => at(point, 1), products: gains, isFleeting: false };
}

const knownParts = new WeakMap<object, Map<string, Parts>>();

/** Of what a quantity with so many components has above `offset`. The same quantity always has the same clocks. */
export function partsOf(quantity: Quantity, width: number = 1, offset: number = 0): Parts {
  if (!isVarying(quantity)) return takeApart(quantity, width, offset);
  const [known, key] = [remembered(knownParts, quantity, () => new Map<string, Parts>()), `${width} ${offset}`];
  if (!known.has(key)) known.set(key, takeApart(quantity, width, offset));
  return known.get(key) as Parts;
}

/** Σ aᵢ bᵢ over the components of `a`. */
export function dot(a: Vector, b: Vector): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The components of a quantity at a point, weighted by `factors` and added. */
export function weighted({ steady, products, isFleeting }: Parts, point: Vector, factors: Vector): Sum {
  if (isFleeting) return timed((time) => dot(steady(point, time), factors));
  const used = products.filter(({ component }) => factors[component] !== 0);
  return sum(
    constant(dot(steady(point, 0), factors)),
    used.map(({ component, space, time }) => ({ factor: factors[component] * space(point), at: time })),
  );
}
