/** A pattern of streaming is a pair of accessors: where a cell reads each population, and where it writes it. */

/** In cells, with a component for each axis. */
export type Offset = readonly number[];

/** A slot of the cell at an offset. */
export interface Place {
  readonly slot: number;
  readonly offset: Offset;
}

/** The direction `i`, which moves by `e`, and the index of its reverse. */
export interface Direction {
  readonly i: number;
  readonly e: Offset;
  readonly back: number;
}

type Accessor = (direction: Direction, odd: boolean) => Place;

export interface Pattern {
  /** What the name stands for. */
  readonly title: string;
  /** If so there is one array, and even and odd steps differ. */
  readonly inPlace: boolean;
  readonly read: Accessor;
  readonly write: Accessor;
  /** Whether a step fetches what has bounced from a wall. If not, the step before has put it where this one reads. */
  fetches(odd: boolean): boolean;
}

export const reversed = (offset: Offset): Offset => offset.map((step) => 0 - step);
const here = (slot: number, e: Offset): Place => ({ slot, offset: e.map(() => 0) });
export const turned = ({ i, e, back }: Direction): Direction => ({ i: back, e: reversed(e), back: i });

const readAA: Accessor = ({ i, e, back }, odd) => (odd ? { slot: back, offset: reversed(e) } : here(i, e));

/** Both populations of a link lie in the cell that its first direction leads to. */
const readEsoteric: Accessor = ({ i, e, back }, odd) =>
  i > back ? { slot: odd ? back : i, offset: reversed(e) } : here(odd ? back : i, e);

/** A cell writes each population to where it read the reverse, so no two cells touch one place. */
function inPlace(title: string, read: Accessor, fetches: Pattern['fetches']): Pattern {
  return { title, inPlace: true, read, write: (direction, odd) => read(turned(direction), odd), fetches };
}

export const PATTERNS = {
  push: {
    title: 'A cell reads its own populations, and pushes them to its neighbours.',
    inPlace: false,
    read: ({ i, e }) => here(i, e),
    write: ({ i, e }) => ({ slot: i, offset: e }),
    fetches: () => false,
  },
  pull: {
    title: 'A cell pulls its populations from its neighbours, and keeps them after the collision.',
    inPlace: false,
    read: ({ i, e }) => ({ slot: i, offset: reversed(e) }),
    write: ({ i, e }) => here(i, e),
    fetches: () => true,
  },
  aa: inPlace('The populations stream in place by the AA pattern (Bailey and others, 2009).', readAA, (odd) => odd),
  esoteric: inPlace('The populations stream in place by esoteric pull (Lehmann, 2022).', readEsoteric, () => false),
} satisfies Record<string, Pattern>;

export type Stream = keyof typeof PATTERNS;

export const STREAMS = Object.keys(PATTERNS) as [Stream, ...Stream[]];

/** A place, and another that stands in for it if the cell at the end of `link` is solid. */
export interface Way extends Place {
  readonly bounce?: Place & { readonly link: Offset };
}

/** Bounce-back follows from the accessors: on a cut link, what one step writes is what the next reads as the reverse. */
export function wayOf(pattern: Pattern, side: 'read' | 'write', direction: Direction, odd: boolean): Way {
  const { e, back } = direction;
  const place = pattern[side](direction, odd);
  const bounces = side === 'read' ? pattern.fetches(odd) : !pattern.fetches(!odd);
  if (!bounces || back < 0 || !e.some(Boolean)) return place;
  const other = pattern[side === 'read' ? 'write' : 'read'](turned(direction), !odd);
  return { ...place, bounce: { ...other, link: side === 'read' ? reversed(e) : e } };
}
