/** A list that grows by pieces, so that it is never copied until its length is known. */
import type { Reals } from '../../common/kernel.ts';

type Numbers = Reals | Int32Array | Uint32Array | Uint16Array;

const PIECE = 2 ** 16;

export class Growing<T extends Numbers> {
  length = 0;
  private readonly Type: new (
    length: number,
  ) => T;
  private readonly pieces: T[] = [];

  constructor(Type: new (length: number) => T) {
    this.Type = Type;
  }

  /** Any entries that are skipped are 0. */
  set(index: number, value: number): void {
    this.pieces[index >>> 16] ??= new this.Type(PIECE);
    this.pieces[index >>> 16][index & 0xffff] = value;
    this.length = index + 1;
  }

  append(values: T): void {
    const start = this.length;
    for (let done = 0; done < values.length; ) {
      const [piece, at] = [(start + done) >>> 16, (start + done) & 0xffff];
      const part = values.subarray(done, done + PIECE - at);
      this.pieces[piece] ??= new this.Type(PIECE);
      this.pieces[piece].set(part, at);
      done += part.length;
    }
    this.length = start + values.length;
  }

  /** Moves each of the entries from `first` on to its place, which counts from there too. Those that it lacks are 0. */
  permute(first: number, places: Uint32Array): void {
    if (this.length <= first) return;
    const moved = new this.Type(places.length);
    for (let index = first; index < this.length; index++)
      moved[places[index - first]] = this.pieces[index >>> 16]?.[index & 0xffff] ?? 0;
    this.length = first;
    this.append(moved);
  }

  /** The entries from `first` on, as a copy. */
  tail(first: number): T {
    const values = new this.Type(this.length - first);
    for (let i = 0; i < values.length; i++) values[i] = this.pieces[(first + i) >>> 16][(first + i) & 0xffff];
    return values;
  }

  /** Copies it into another array, and lets go of its own. */
  moveTo(array: T, start: number): void {
    this.pieces.splice(0).forEach((piece, index) => {
      array.set(piece.subarray(0, this.length - index * PIECE), start + index * PIECE);
    });
  }

  whole(): T {
    const array = new this.Type(this.length);
    this.moveTo(array, 0);
    return array;
  }
}
