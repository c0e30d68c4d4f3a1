/** Finds the order of a code's velocities: from what it conserves, and from how it answers a force or a velocity. */
import { cheapest, range } from '../../../../common/collections.ts';
import { seededRandom } from '../../../../common/random.ts';
import { toNumber } from '../../../algebra/rational.ts';
import { symmetriesOf } from '../../../analysis/symmetry.ts';
import type { Velocity } from '../../../scheme/monomial.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import {
  type Column,
  columnsOf,
  combine,
  dot,
  fitter,
  leastSquares,
  minus,
  orthonormal,
  remainder,
  rms,
  times,
} from '../cells/fit.ts';
import type { Batch } from '../cells/questions.ts';
import { FLOORS, MARGIN, type Replies } from '../cells/replies.ts';
import { assign, orderFromChanges } from './embedding.ts';

type Order = readonly Velocity[];

/** A batch of cells, with a column for each population. */
interface Table {
  readonly before: readonly Column[];
  readonly rho: Column;
  /** Without a force, and without what a built-in force or a fault in the mass accounts for. */
  readonly changes: readonly Column[];
  /** The force or the velocity, and what that adds to the populations. */
  readonly drive: readonly Column[];
  readonly responses: readonly Column[];
  /** Takes out of any column what was taken out of the changes. */
  cleaned(column: Column): Column;
}

/** The misfit that an order may have beside that of a random one. The best of very many must do better than the given. */
const CONTRAST = { given: 0.25, found: 0.05 } as const;

/** A smaller part of the force may be noise. */
const SLIGHT = 0.02;

/** Exchanging all pairs of populations in turn takes too long with more. */
const MOST_SWAPPED = 40;

function tableOf({ asked, cellsOf }: Replies, batch: Batch, count = batch.forced.length): Table | undefined {
  const [q, unforced, forced] = [
    asked.velocities.length,
    cellsOf(batch.unforced.slice(0, count)),
    cellsOf(batch.forced.slice(0, count)),
  ];
  if (unforced.length + forced.length < 2 * count) return undefined;
  const before = columnsOf(
    unforced.map(({ f }) => f),
    q,
  );
  const [after, driven] = [unforced, forced].map((cells) =>
    columnsOf(
      cells.map(({ post }) => post),
      q,
    ),
  );
  const changes = after.map((column, i) => minus(column, before[i]));
  const [rho, gain] = [before, changes].map((columns) => combine(Array(q).fill(1), columns));
  const units = orthonormal([rho.map(() => 1), rho, gain]);
  const cleaned = (column: Column): Column => remainder(column, units);
  return {
    before,
    rho,
    changes: changes.map(cleaned),
    drive: columnsOf(
      forced.map(({ force }) => force),
      asked.axes.length,
    ),
    responses: driven.map((column, i) => minus(column, after[i])),
    cleaned,
  };
}

const componentsOf = (order: Order): number[][] => order[0].map((_, a) => order.map((velocity) => velocity[a]));

/** What the best combination of some columns leaves of a moment's change, as a part of its size. */
function unexplained(table: Table, factors: readonly number[], change: Column, columns: readonly Column[]): number {
  const size = Math.hypot(...factors.map((factor, i) => factor * rms(table.changes[i])));
  return (rms(remainder(table.cleaned(change), orthonormal(columns.map(table.cleaned)))) / size) ** 2 || 0;
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** In the right order, momentum and shear change by multiples of themselves and of their equilibria, and a typo adds little. */
function misfitAsFlow(table: Table, order: Order): number {
  const { before, changes, rho } = table;
  const e = componentsOf(order);
  const j = e.map((factors) => combine(factors, before));
  const misfitOf = (factors: readonly number[], ...own: readonly Column[]): number =>
    unexplained(table, factors, combine(factors, changes), [...j, ...own]);
  const perDensity = (column: Column): Column => column.map((value, x) => value / rho[x]);
  const ofShear = (factors: readonly number[], flux: Column): number =>
    misfitOf(factors, combine(factors, before), flux, perDensity(flux));
  const shears = e.flatMap((_, a) =>
    range(a).flatMap((b) => [
      ofShear(
        e[a].map((speed, i) => speed * e[b][i]),
        times(j[a], j[b]),
      ),
      ofShear(
        e[a].map((speed, i) => speed ** 2 - e[b][i] ** 2),
        minus(times(j[a], j[a]), times(j[b], j[b])),
      ),
    ]),
  );
  return mean([...e.map((factors, a) => misfitOf(factors, perDensity(j[a]))), ...shears]);
}

/** In the right order, a scalar's flux relaxes towards rho u. The velocity alone allows for departures from rest. */
function misfitAsScalar(table: Table, order: Order): number {
  const { before, changes, responses, drive, rho } = table;
  return mean(
    componentsOf(order).map((factors, a) => {
      const change = combine([...factors, ...factors], [...changes, ...responses]);
      return unexplained(table, factors, change, [minus(times(rho, drive[a]), combine(factors, before)), drive[a]]);
    }),
  );
}

/** A force or a velocity mostly adds to each population along its own direction. It is clear if it does so to all. */
function orderFromResponses(
  { velocities, weights }: Scheme,
  { drive, responses }: Table,
): { order: Order; isClear: boolean } {
  const fit = fitter(drive);
  const shapeOf = (vectors: readonly (readonly number[])[]): number[][] => {
    const lengths = vectors.map((vector) => Math.hypot(...vector));
    const longest = Math.max(...lengths);
    // Direction counts most. The length tells apart two speeds along one line, and the population at rest has none.
    return vectors.map((vector, i) => [
      ...vector.map((value) => value / (lengths[i] + longest / 50) || 0),
      lengths[i] / longest / 4 || 0,
    ]);
  };
  const expected = velocities.map((velocity, i) => velocity.map((speed) => speed * Math.abs(toNumber(weights[i]))));
  const { places, gaps } = assign(shapeOf(responses.map((column) => fit(column).coefficients)), shapeOf(expected));
  const isClear = gaps.filter((gap, i) => gap > 0.3 && velocities[places[i]].some(Boolean)).length === 0;
  return { order: places.map((k) => velocities[k]), isClear };
}

/** Exchanges two populations for as long as that helps. */
function descend(start: Order, misfitOf: (order: Order) => number): Order {
  let [order, least, isMoving] = [start, misfitOf(start), start.length <= MOST_SWAPPED];
  while (isMoving) {
    isMoving = false;
    for (const [i, k] of order.flatMap((_, i) => range(i).map((k) => [i, k]))) {
      const other = order.with(i, order[k]).with(k, order[i]);
      const misfit = misfitOf(other);
      if (misfit < 0.99 * least) [order, least, isMoving] = [other, misfit, true];
    }
  }
  return order;
}

/** The middling misfit of orders that are drawn at random. */
function byChance(order: Order, misfitOf: (order: Order) => number): number {
  const random = seededRandom(1);
  const misfits = range(15).map(() => {
    const keys = new Map(order.map((velocity) => [velocity, random()]));
    return misfitOf(order.toSorted((a, b) => Number(keys.get(a)) - Number(keys.get(b))));
  });
  return misfits.sort((a, b) => a - b)[7];
}

/** Of the turns of an order, that in which the force pushes along itself. Without one, that most like the scheme's. */
function oriented(scheme: Scheme, { drive, responses }: Table, order: Order): Order {
  const gainsOf = (turned: Order): number[] =>
    componentsOf(turned).map((factors, a) => dot(combine(factors, responses), drive[a]) / dot(drive[a], drive[a]));
  const likenessOf = (turned: Order): number =>
    turned.reduce((sum, velocity, i) => sum + (`${velocity}` === `${scheme.velocities[i]}` ? 0.9 ** i : 0), 0);
  const pushOf = (turned: Order): number =>
    gainsOf(turned).reduce((sum, gain) => sum + (Math.abs(gain) > SLIGHT ? gain : 0), 0);
  const turns = symmetriesOf(scheme).map((turn) => order.map((velocity) => turn(velocity).map((speed) => speed + 0)));
  const best = cheapest(turns, (turned) => -pushOf(turned) - likenessOf(turned) / 1000);
  // A force that is right along one axis, and no better along another for being mirrored, has a typo there.
  const isRight = (gain: number): boolean => Math.abs(gain - 1) < SLIGHT;
  const isTypo = order === scheme.velocities && gainsOf(order).some(isRight) && !gainsOf(best).every(isRight);
  return isTypo ? order : best;
}

export interface Ordering {
  readonly velocities: Order;
  /** Whether the flux is known to relax as a scalar's does. */
  readonly isScalar: boolean;
}

/** Undefined if no order makes sense of the answers. */
export function orderOf(replies: Replies): Ordering | undefined {
  const { asked: scheme, questions, noise } = replies;
  const given = scheme.velocities;
  const tolerance = Math.max(MARGIN * noise, FLOORS[0]) * Math.max(...given.flat().map(Math.abs));
  const wild = tableOf(replies, questions.wild) as Table;
  // A clamp may spoil the wild cells. The others serve only if their changes stand clear of the noise.
  const others = [tableOf(replies, questions.level), tableOf(replies, questions.graded, given.length + 12)].filter(
    (table): table is Table => table?.changes.every((change) => rms(change) > 4 * tolerance) ?? false,
  );
  const tables = [wild, ...others];
  const asFlow = (order: Order): Ordering => ({ velocities: oriented(scheme, wild, order), isScalar: false });

  const guesses: Order[] = [];
  for (const { changes } of tables) {
    const keepsMomentum = (order: Order): boolean =>
      componentsOf(order).every((factors) => rms(combine(factors, changes)) <= tolerance);
    if (keepsMomentum(given)) return asFlow(given);
    const guess = orderFromChanges(given, changes);
    if (keepsMomentum(guess)) return asFlow(guess);
    guesses.push(guess);
  }

  if (wild.responses.some((response) => rms(response) > tolerance)) {
    const pushed = tables.map((table) => orderFromResponses(scheme, table));
    const misfitOf = (order: Order): number => misfitAsScalar(wild, order);
    const isExact = (order: Order): boolean => Math.sqrt(misfitOf(order)) < 100 * tolerance;
    const start = cheapest([given, ...pushed.map(({ order }) => order)], misfitOf);
    const best = isExact(start) || misfitOf(start) > 1 ? start : descend(start, misfitOf);
    if (isExact(best)) {
      const [factors] = componentsOf(best);
      const [slope] = leastSquares(
        [combine(factors, wild.before)].map(wild.cleaned),
        combine(factors, wild.changes),
      ).coefficients;
      return { velocities: best, isScalar: slope < -0.01 };
    }
    const clear = pushed.find(
      ({ order, isClear }) => isClear && Math.min(misfitOf(order), misfitAsFlow(wild, order)) < CONTRAST.found,
    );
    if (clear) return { velocities: clear.order, isScalar: false };
    if (scheme.carried) return misfitOf(best) < CONTRAST.found ? { velocities: best, isScalar: false } : undefined;
    guesses.push(best);
  }
  if (scheme.carried) return undefined;

  const misfitOf = (order: Order): number => misfitAsFlow(wild, order);
  const best = descend(cheapest([given, ...guesses], misfitOf), misfitOf);
  const chance = byChance(given, misfitOf);
  // A typo in an index may make a neighbouring order look a little better.
  if (misfitOf(best) < Math.min(CONTRAST.found * chance, misfitOf(given) / 2)) return asFlow(best);
  const keepsSome = componentsOf(given).some((factors) => rms(combine(factors, wild.changes)) <= tolerance);
  return keepsSome || misfitOf(given) < CONTRAST.given * chance ? asFlow(given) : undefined;
}
