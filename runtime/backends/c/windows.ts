/**
 * Where walls are dense, the collision takes them with it, a vector at a time. The fluid of a row is covered by pieces of
 * 32 bytes, which start at any cell, and a window is as many pieces as fill a vector. It has a mask for each direction, by
 * which the mail is spread into the lanes as they are loaded, and packed from them as they are stored.
 */
import type { Kernel } from '../../../common/kernel.ts';
import type { Arranger } from '../../boundaries/walls/compile.ts';
import type { WallPlan } from '../../boundaries/walls/plan.ts';
import { CELL_SHIFT, DIRECTION_MASK, SEAM } from '../../boundaries/walls/tables.ts';
import { product, roundUp, type Vector } from '../../grid/box.ts';
import { Growing } from '../../grid/growing.ts';
import type { Layout } from '../../grid/layout.ts';

const PIECE_BYTES = 32;

/** The words of a window before its masks. */
const HEAD_WORDS = 4;

/** A smaller grid does not repay compiling the collision once more. */
const LEAST_CELLS = 2 ** 15;

/** What a link costs in scalar code, and what a window does, in collisions of one vector. */
const COSTS = { link: 1 / 20, window: 1.5 };

/** Windows take plain walls, and a lone flow's curved ones. The kernel's C must have the places for them. */
export function takesWindows(kernel: Kernel, source: string, plan: WallPlan, size: Vector): boolean {
  const isPlain = plan.numbers.length === 0;
  const isCurved = plan.species.length === 1 && plan.numbers.every((name) => name === 'slope' || name === 'damping');
  const hasRest = kernel.velocities.some((e) => !e.some(Boolean));
  return (
    (isPlain || isCurved) &&
    hasRest &&
    !kernel.neighbours &&
    source.includes('MF_LEAVE') &&
    product(size) >= LEAST_CELLS
  );
}

/** Orders the links of each row that is worth it by window, direction and lane, and lists the windows. */
export class WindowCutter implements Arranger {
  /** For each row, and last for the end, its first window. */
  readonly rows: Uint32Array;
  private readonly words = new Growing<Uint32Array>(Uint32Array);
  private readonly layout: Layout;
  private readonly q: number;
  private readonly rest: number;
  private readonly pieces: number;
  private readonly pieceCells: number;
  /** One window, and its masks and offsets. */
  private readonly window: Uint32Array;
  private readonly masks: Uint8Array | Uint16Array;
  private readonly offsets: Uint8Array;

  constructor({ velocities }: Kernel, layout: Layout, vectorBytes: number, realBytes: number) {
    const q = velocities.length;
    this.layout = layout;
    this.q = q;
    this.rest = velocities.findIndex((e) => !e.some(Boolean));
    this.pieces = vectorBytes / PIECE_BYTES;
    this.pieceCells = PIECE_BYTES / realBytes;
    this.rows = new Uint32Array(layout.size[1] * layout.size[2] + 1);
    this.window = new Uint32Array(HEAD_WORDS + Math.ceil((q * (this.pieces + 1)) / 4));
    this.masks = new (this.pieces > 1 ? Uint16Array : Uint8Array)(this.window.buffer as ArrayBuffer, 4 * HEAD_WORDS, q);
    this.offsets = new Uint8Array(this.window.buffer, 4 * HEAD_WORDS + this.masks.byteLength, q);
  }

  get windowWords(): number {
    return this.window.length;
  }

  /** Some empty ones follow, as the collision looks ahead. */
  windows(): Uint32Array {
    this.words.set(this.words.length + 16 * this.window.length, 0);
    return this.words.whole();
  }

  arrange(row: number, first: number, words: Uint32Array, spans: readonly number[]): ReturnType<Arranger['arrange']> {
    const { pieces, pieceCells, layout } = this;
    this.rows[row + 1] = this.rows[row];
    const [starts, vectors] = [
      this.cover(spans, pieceCells, 1),
      this.cover(spans, pieces * pieceCells, pieces * pieceCells),
    ];
    if (COSTS.link * words.length + vectors.length <= COSTS.window * Math.ceil(starts.length / pieces))
      return undefined;
    const ends = [0];
    for (let piece = pieces, link = 0; piece < starts.length + pieces; piece += pieces) {
      while (link < words.length && !(words[link] >>> CELL_SHIFT >= starts[piece])) link++;
      // An offset has one byte.
      if (link - ends[ends.length - 1] > 255) return undefined;
      ends.push(link);
    }
    const places = new Uint32Array(words.length);
    for (let n = 1; n < ends.length; n++) {
      const own = [starts[(n - 1) * pieces], starts[n * pieces - 1] ?? starts[(n - 1) * pieces]];
      this.fill(own, words, ends[n - 1], ends[n], places);
      const shift = (row % layout.size[1]) * layout.rowStride;
      this.window.set([shift + own[0], shift + own[1], first + ends[n - 1], first + ends[n]]);
      this.words.append(this.window);
    }
    this.rows[row + 1] += ends.length - 1;
    // Packing writes past the last link, and another thread may have the next row. These lie in the row's padding.
    const spare = Array<number>(pieces * pieceCells).fill(layout.size[0] * 2 ** CELL_SHIFT + SEAM + this.rest);
    return { places, spare };
  }

  /** The starts of the fewest stretches of some length that cover the spans, and begin at a multiple of `grain`. */
  private cover(spans: readonly number[], length: number, grain: number): number[] {
    const starts: number[] = [];
    for (let i = 0, covered = 0; i < spans.length; i += 2) {
      for (let x = Math.max(covered, roundUp(spans[i] + 1, grain) - grain); x < spans[i + 1]; x = covered) {
        starts.push(x);
        covered = x + length;
      }
    }
    return starts;
  }

  /** The masks and offsets of the links from one up to another, and their new places. */
  private fill([low, high]: Vector, words: Uint32Array, from: number, to: number, places: Uint32Array): void {
    const { masks, offsets, pieceCells, q } = this;
    const bits = PIECE_BYTES / 4 / pieceCells;
    masks.fill(0);
    offsets.fill(0);
    for (let link = from; link < to; link++) {
      const x = words[link] >>> CELL_SHIFT;
      const direction = words[link] & DIRECTION_MASK;
      masks[direction] |= (2 * bits - 1) << (bits * (x < low + pieceCells ? x - low : x - high + pieceCells));
      offsets[direction]++;
    }
    for (let i = 1; i < q; i++) offsets[i] += offsets[i - 1];
    for (let link = to - 1; link >= from; link--) places[link] = from + --offsets[words[link] & DIRECTION_MASK];
  }
}
