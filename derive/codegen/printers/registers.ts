/**
 * Reorders lines so that few values have to leave the 16 vector registers of AVX2. `schedule` finishes each stage before
 * the next, and so has every population alive at once. This search mixes the stages, by threshold accepting.
 */
import { range } from '../../../common/collections.ts';
import { seededRandom } from '../../../common/random.ts';
import type { Line } from './listing.ts';
import { namesRead } from './statements.ts';

/** What is left once constants and parts of expressions have theirs. */
const REGISTERS = 10;

/** A line moves past at most this many others. */
const REACH = 40;

/** So many moves for each line, but fewer in a large kernel, where each takes longer to judge. */
const EFFORT = { moves: 50, work: 6e6 } as const;

/** At first a move may cost so much, and at last nothing. */
const TOLERANCE = 10;

/** Values are numbered so that line i makes value i, and the rest are loaded. Each line has those that it reads. */
type Reads = readonly (readonly number[])[];

/** Gives the cost of an order: the values that find no register, added up over the lines. */
function crowding(reads: Reads, count: number): (order: Int32Array) => number {
  const readers = new Int32Array(count);
  for (const value of reads.flat()) readers[value]++;
  const left = readers.slice();
  return (order) => {
    left.set(readers);
    let cost = 0;
    for (let place = 0, alive = 0; place < order.length; place++) {
      const own = reads[order[place]];
      for (let k = 0; k < own.length; k++) {
        if (own[k] >= order.length && left[own[k]] === readers[own[k]]) alive++;
        if (--left[own[k]] === 0) alive--;
      }
      if (readers[order[place]] > 0) alive++;
      if (alive > REGISTERS) cost += alive - REGISTERS;
    }
    return cost;
  };
}

/** Moves the line at `from` to `to`, and takes along those in between that cannot be passed. */
function move(order: Int32Array, from: number, to: number, [reads, readers]: readonly Reads[]): void {
  const step = to < from ? -1 : 1;
  const [moved, bound] = [[] as number[], new Set([order[from]])];
  let free = from;
  for (let place = from; place !== to + step; place += step) {
    const line = order[place];
    if (bound.has(line)) {
      moved.push(line);
      for (const other of (step < 0 ? reads : readers)[line]) bound.add(other);
    } else {
      order[free] = line;
      free += step;
    }
  }
  for (const [k, line] of moved.entries()) order[free + k * step] = line;
}

function search(reads: Reads, count: number): Int32Array {
  const { length } = reads;
  const readers: number[][] = range(count).map(() => []);
  for (const [line, values] of reads.entries()) for (const value of values) readers[value].push(line);
  const [costOf, random] = [crowding(reads, count), seededRandom(1)];
  const [order, trial] = [Int32Array.from(reads.keys()), new Int32Array(length)];
  const moves = Math.min(EFFORT.moves * length, EFFORT.work / length);
  for (let left = moves, cost = costOf(order); left > 0 && cost > 0; left--) {
    const from = Math.floor(random() * length);
    const to = from + Math.round(REACH * random() * (2 * random() - 1));
    trial.set(order);
    move(trial, from, Math.max(0, Math.min(length - 1, to)), [reads, readers]);
    const own = costOf(trial);
    if (own > cost + (TOLERANCE * left) / moves) continue;
    order.set(trial);
    cost = own;
  }
  return order;
}

/** No store may change what a load gets, as each load goes just before its first use. Comments are dropped. */
export function forFewRegisters(lines: readonly Line[]): Line[] {
  const work = lines.filter((line) => 'tree' in line);
  const all = [...work, ...lines.filter(({ kind }) => kind === 'load')];
  const numbers = new Map(all.flatMap((line, index) => ('name' in line ? [[line.name, index] as const] : [])));
  const reads = work.map(({ tree }) => [...new Set(namesRead(tree))].flatMap((name) => numbers.get(name) ?? []));
  const order = new Set([...search(reads, all.length)].flatMap((line) => [...reads[line], line]));
  return [...new Set([...order, ...all.keys()])].map((index) => all[index]);
}
