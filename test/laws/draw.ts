/** Deals the features of a case from a table of slots, so that a few cases between them have every line. */
import { Dice } from './dice.ts';
import { Sketch, type View } from './sketch.ts';

/** Traits are words. Each line has its name as one, and sees those of the lines in earlier slots. */
export interface Demands {
  readonly needs?: readonly string[];
  readonly not?: readonly string[];
}

export interface Line extends Demands {
  readonly name: string;
  readonly is?: readonly string[];
  /** How often it is dealt, beside the others of its slot. Default: 1. */
  readonly weight?: number;
  /** How much it slows the derivation of a kernel. These add up to no more than a limit. Default: 0. */
  readonly cost?: number;
  write?(sketch: Sketch, dice: Dice): void;
}

/** A case has one line of each slot, or none if none fits. */
export interface Slot {
  readonly name: string;
  /** Whether it goes into the kernel. Derivations are slow, so many flows share what these slots were dealt. */
  readonly ofKernel?: boolean;
  /** Whether its line is kept when a case that fails is made smaller. */
  readonly stays?: boolean;
  readonly lines: readonly Line[];
}

export interface Card {
  readonly slot: Slot;
  readonly line: Line;
  readonly seed: string;
}

export const traitsOf = (hand: readonly Card[]): string[] =>
  hand.flatMap(({ line }) => [line.name, ...(line.is ?? [])]);

export const costOf = (hand: readonly Card[]): number => hand.reduce((sum, { line }) => sum + (line.cost ?? 0), 0);

export function sketchOf(hand: readonly Card[], view: View = {}): Sketch {
  const sketch = new Sketch(view);
  for (const { line, seed } of hand) line.write?.(sketch, new Dice(seed));
  return sketch;
}

export function meets(hand: readonly Card[], { needs = [], not = [] }: Demands): boolean {
  const traits = traitsOf(hand);
  return needs.every((trait) => traits.includes(trait)) && !not.some((trait) => traits.includes(trait));
}

export class Dealer {
  private readonly dealt = new Set<Line>();
  private readonly table: readonly Slot[];

  constructor(table: readonly Slot[]) {
    this.table = table;
  }

  /** The lines that have not been dealt yet. */
  get left(): Line[] {
    return this.table.flatMap(({ lines }) => lines.filter((line) => !this.dealt.has(line)));
  }

  kernel(seed: string, mostCost: number): Card[] {
    return this.deal(seed, [], true, [], mostCost);
  }

  /** Fills the other slots, with lines that have none of the traits `without`. */
  flow(seed: string, kernel: readonly Card[], without: readonly string[]): Card[] {
    return this.deal(seed, kernel, false, without, Infinity);
  }

  private deal(
    seed: string,
    held: readonly Card[],
    ofKernel: boolean,
    without: readonly string[],
    mostCost: number,
  ): Card[] {
    const [hand, dice] = [[...held], new Dice(seed)];
    for (const slot of this.table.filter((one) => Boolean(one.ofKernel) === ofKernel)) {
      const cards = slot.lines
        .filter(({ cost = 0 }) => costOf(hand) + cost <= mostCost)
        .map((line) => ({ slot, line, seed: `${seed}/${slot.name}` }))
        .filter((card) => meets(hand, card.line) && meets([card], { not: without }));
      // A line that has not been dealt yet goes first. After that it is chance, lest slots fall into step.
      const fresh = cards.filter(({ line }) => !this.dealt.has(line));
      const deck = fresh.length > 0 ? fresh : cards.flatMap((card) => Array(card.line.weight ?? 1).fill(card));
      if (deck.length === 0) continue;
      const card = dice.pick(deck);
      this.dealt.add(card.line);
      hand.push(card);
    }
    return hand.sort((a, b) => this.table.indexOf(a.slot) - this.table.indexOf(b.slot));
  }
}

/** Drops one line after another, as long as the rest still fit together and still fail. The kernel stays as it is. */
export async function shrink(
  hand: readonly Card[],
  fails: (hand: readonly Card[]) => Promise<boolean>,
): Promise<readonly Card[]> {
  let least = hand;
  for (const card of hand.filter(({ slot }) => !slot.stays && !slot.ofKernel).reverse()) {
    const rest = least.filter((other) => other !== card);
    if (rest.every(({ line }) => meets(rest, { needs: line.needs })) && (await fails(rest))) least = rest;
  }
  return least;
}
