/**
 * Looks for a cheaper way to each value from the others that the program has anyway, as logic synthesis does.
 *
 * Values are compared by fingerprint, so one search finds common subexpressions however they were bracketed, known
 * moments, common factors and scale factors that cancel.
 */
import type { Program } from '../graph/graph.ts';
import { modulo, signBetween, unsigned } from './fingerprint.ts';
import { AT_ZERO, attach, createGate, detach, type Gate, Netlist, PRINTS, type Recipe } from './netlist.ts';

const WAYS = ['add', 'subtract', 'multiply'] as const;
type Way = (typeof WAYS)[number];

/** A recipe of two operations ends with one of this many gates near the target. */
const NEIGHBOURS = 8;

/** The search is quadratic in the number of gates, so larger programs get recipes of one operation only. */
const SMALL_PROGRAM = 450;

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
  /** Nearly every look-up misses, and this says so faster than the map. */
  private readonly sieve = new Uint8Array(0x10000);

  constructor(gates: readonly Gate[]) {
    this.gates = gates;
    this.byValue = new Map(gates.map((gate) => [unsigned(gate.print[0]), gate] as const).reverse());
    for (const key of this.byValue.keys()) this.sieve[key & 0xffff] = 1;
  }

  gateWith(value: number): Gate | undefined {
    const key = unsigned(value);
    return this.sieve[key & 0xffff] ? this.byValue.get(key) : undefined;
  }

  /** The pairs that one operation may turn into the value. */
  pairsFor(value: number): [Gate, Gate][] {
    const pairs: [Gate, Gate][] = [];
    for (const left of this.gates) {
      for (let way = 0; way < WAYS.length; way++) {
        const right = this.gateWith(partner(value, left, way));
        if (right) pairs.push([left, right]);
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

function copies(target: Gate, index: Index, usable: (gate: Gate) => boolean): Recipe[] {
  const twin = index.gateWith(target.print[0]) as Gate;
  const sign = usable(twin) && signBetween(target.print, twin.print);
  return sign ? [{ kind: 'copy', operands: [{ gate: twin, sign }] }] : [];
}

function shortRecipes(target: Gate, index: Index, usable: (gate: Gate) => boolean): Recipe[] {
  return index
    .pairsFor(target.print[0])
    .flatMap(([left, right]) => (usable(left) && usable(right) ? combinations(target, left, right) : []));
}

function longRecipes(target: Gate, index: Index, usable: (gate: Gate) => boolean): Recipe[] {
  const gatesFor = (value: number): Gate[] =>
    index
      .pairsFor(value)
      .filter((pair) => pair.every(usable))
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

function dependsOn(target: Gate): (gate: Gate) => boolean {
  const known = new Map<Gate, boolean>([[target, true]]);
  const depends = (gate: Gate): boolean => {
    if (!known.has(gate))
      known.set(
        gate,
        gate.recipe.operands.some((operand) => depends(operand.gate)),
      );
    return known.get(gate) as boolean;
  };
  return depends;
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
  const index = new Index(gates);
  let saved = 0;
  for (const target of gates) {
    if (target.uses === 0 || target.recipe.kind === 'leaf') continue;
    const before = detach(target.recipe);
    const circular = dependsOn(target);
    // The nth search finds recipes of n operations, which help only if the present one takes more.
    const searches = [copies, shortRecipes, longRecipes].slice(
      0,
      Math.min(before, gates.length > SMALL_PROGRAM ? 2 : 3),
    );
    let least = before;
    for (const recipe of searches.flatMap((search) => search(target, index, (gate) => !circular(gate)))) {
      if (cancels(target, recipe)) continue;
      const cost = price(recipe);
      if (cost < least) [target.recipe, least] = [recipe, cost];
    }
    saved += before - attach(target.recipe);
  }
  return saved;
}

export function resubstitute(program: Program): Program {
  const netlist = new Netlist(program);
  while (sweep(netlist) > 0);
  return netlist.toProgram();
}
