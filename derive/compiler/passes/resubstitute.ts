/**
 * Looks for a cheaper way to each value from the others that the program has anyway, as logic synthesis does.
 *
 * Values are compared by fingerprint, so one search finds common subexpressions however they were bracketed, known
 * moments, common factors and scale factors that cancel.
 */
import { announce } from '../../../common/progress.ts';
import type { Program } from '../graph/graph.ts';
import { modulo, PRIME, signBetween, unsigned } from './fingerprint.ts';
import { AT_ZERO, attach, createGate, detach, type Gate, Netlist, PRINTS, type Recipe } from './netlist.ts';

const WAYS = ['add', 'subtract', 'multiply'] as const;
type Way = (typeof WAYS)[number];

/** A recipe of two operations ends with one of this many gates near the target. */
const NEIGHBOURS = 8;

/** The search is quadratic in the number of gates, so larger programs get recipes of one operation only. */
const SMALL_PROGRAM = 450;

/** In a program larger than this, one operand of a recipe is among the `WINDOW` gates on either side of the target. */
const LARGE_PROGRAM = 3000;
const WINDOW = 200;

function recipeOf(way: Way, left: Gate, right: Gate, sign = 1): Recipe {
  const second = { add: sign, subtract: -sign, multiply: 1 }[way];
  const operands = [
    { gate: left, sign },
    { gate: right, sign: second },
  ];
  return { kind: way === 'multiply' ? way : 'add', operands };
}

/** The ways to combine two gates into the target. */
function combinations(target: Gate, left: Gate, right: Gate): Recipe[] {
  return WAYS.flatMap((way) => {
    const sign = signBetween(target.print, PRINTS[way](left.print, right.print));
    return sign ? recipeOf(way, left, right, sign) : [];
  });
}

/** What the other operand would have to be, up to its sign, for one operation on `gate` to give `wanted`. */
function partner(wanted: number, gate: Gate, way: number): number {
  return unsigned(
    modulo(way === 2 ? wanted * gate.inverse : way === 1 ? wanted + gate.print[0] : wanted - gate.print[0]),
  );
}

/** Gates by the first entry of their fingerprints, up to its sign. */
class Index {
  private readonly gates: readonly Gate[];
  private readonly byValue: ReadonlyMap<number, Gate>;
  private readonly values: Int32Array;
  private readonly inverses: Float64Array;
  /** Nearly every look-up misses, and this says so faster than the map. It holds both signs of each value. */
  private readonly sieve: Uint8Array;

  constructor(gates: readonly Gate[]) {
    this.gates = gates;
    this.byValue = new Map(gates.map((gate) => [unsigned(gate.print[0]), gate] as const).reverse());
    this.values = Int32Array.from(gates, ({ print }) => print[0]);
    this.inverses = Float64Array.from(gates, ({ inverse }) => inverse);
    this.sieve = new Uint8Array(2 ** Math.ceil(Math.log2(64 * gates.length)));
    const mask = this.sieve.length - 1;
    for (const key of this.byValue.keys()) this.sieve[key & mask] = this.sieve[(PRIME - key) & mask] = 1;
  }

  gateWith(value: number): Gate | undefined {
    return this.byValue.get(unsigned(value));
  }

  /** The pairs that one operation may turn into the value. A derivation spends most of its time here. */
  pairsFor(value: number, place: number): [Gate, Gate][] {
    const { gates, values, inverses, sieve } = this;
    const reach = gates.length > LARGE_PROGRAM ? WINDOW : gates.length;
    const [mask, end] = [sieve.length - 1, Math.min(gates.length, place + reach)];
    // Under a test runner each use of an import is a call, which this loop cannot afford.
    const [prime, wrap] = [PRIME, modulo];
    const pairs: [Gate, Gate][] = [];
    for (let left = Math.max(0, place - reach); left < end; left++) {
      const difference = Math.abs(value - values[left]);
      const sum = Math.abs(value + values[left] - prime);
      if ((sieve[difference & mask] | sieve[sum & mask] | sieve[wrap(value * inverses[left]) & mask]) === 0) continue;
      for (let way = 0; way < WAYS.length; way++) {
        const wanted = partner(value, gates[left], way);
        const right = sieve[wanted & mask] ? this.gateWith(wanted) : undefined;
        if (right) pairs.push([gates[left], right]);
      }
    }
    return pairs;
  }
}

/** The gates below the target, nearest first. */
function neighboursOf(target: Gate): Gate[] {
  const found = new Set([target]);
  for (const { recipe } of found) {
    if (found.size > NEIGHBOURS) break;
    for (const { gate } of recipe.operands) found.add(gate);
  }
  return [...found].slice(1);
}

function copies(target: Gate, index: Index): Recipe[] {
  const twin = index.gateWith(target.print[0]) as Gate;
  const sign = twin !== target && signBetween(target.print, twin.print);
  return sign ? [{ kind: 'copy', operands: [{ gate: twin, sign }] }] : [];
}

function shortRecipes(target: Gate, index: Index, place: number): Recipe[] {
  return index
    .pairsFor(target.print[0], place)
    .flatMap(([left, right]) => (isRoundabout(target, left, right) ? [] : combinations(target, left, right)));
}

function longRecipes(target: Gate, index: Index, place: number): Recipe[] {
  const gatesFor = (value: number): Gate[] =>
    index
      .pairsFor(value, place)
      .filter(([left, right]) => !isRoundabout(target, left, right))
      .flatMap(([left, right]) =>
        WAYS.flatMap((way) => {
          const print = PRINTS[way](left.print, right.print);
          return unsigned(print[0]) === value ? createGate(print, recipeOf(way, left, right)) : [];
        }),
      );
  return neighboursOf(target).flatMap((outer) =>
    WAYS.flatMap((_, way) => gatesFor(partner(target.print[0], outer, way))).flatMap((inner) =>
      combinations(target, outer, inner),
    ),
  );
}

/** Whether a gate is the target or is made straight from it, which is so of most pairs that are found. */
function isRoundabout(target: Gate, ...gates: readonly Gate[]): boolean {
  return gates.some((gate) => gate === target || gate.recipe.operands.some((operand) => operand.gate === target));
}

function needs({ operands }: Recipe, target: Gate): boolean {
  const found = new Set(operands.map(({ gate }) => gate));
  for (const { recipe } of found) {
    if (found.has(target)) return true;
    for (const { gate } of recipe.operands) found.add(gate);
  }
  return false;
}

/** A departure made as the difference of two whole values would lose the digits that it is there to keep. */
function cancels({ print }: Gate, { kind, operands }: Recipe): boolean {
  if (kind === 'add' && print[AT_ZERO] === 0 && operands[0].gate.print[AT_ZERO] !== 0) return true;
  return operands.some(({ gate }) => !gate.origin && cancels(gate, gate.recipe));
}

function price(recipe: Recipe): number {
  attach(recipe);
  return detach(recipe);
}

/** Gives each gate its cheapest recipe, and returns the operations saved. */
function sweep(netlist: Netlist): number {
  const gates = netlist.gates().filter(({ recipe }) => recipe.kind !== 'copy');
  if (gates.length > LARGE_PROGRAM) announce(`simplifying ${gates.length} operations`);
  const index = new Index(gates);
  let saved = 0;
  for (const [place, target] of gates.entries()) {
    if (target.uses === 0 || target.recipe.kind === 'leaf') continue;
    const before = detach(target.recipe);
    // The nth search finds recipes of n operations, which help only if the present one takes more.
    const searches = [copies, shortRecipes, longRecipes].slice(
      0,
      Math.min(before, gates.length > SMALL_PROGRAM ? 2 : 3),
    );
    let least = before;
    for (const recipe of searches.flatMap((search) => search(target, index, place))) {
      if (cancels(target, recipe)) continue;
      const cost = price(recipe);
      if (cost < least && !needs(recipe, target)) [target.recipe, least] = [recipe, cost];
    }
    saved += before - attach(target.recipe);
  }
  return saved;
}

export function resubstitute(program: Program): Program {
  const netlist = new Netlist(program);
  // In a large program the last few operations are not worth a sweep of their own.
  const size = netlist.gates().length;
  while (sweep(netlist) > (size > LARGE_PROGRAM ? size / 50 : 0));
  return netlist.toProgram();
}
