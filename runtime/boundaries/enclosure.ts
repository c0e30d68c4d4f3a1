/** What bounds a flow: the faces of its box, and the solids in it. */
import type { Vector } from '../grid/box.ts';
import type { CellArray, Varying } from '../grid/values.ts';

export type Face = `${'x' | 'y' | 'z'}${'-' | '+'}`;

export type Boundary =
  | { readonly type: 'wall'; readonly velocity?: Vector | Varying<Vector> }
  | { readonly type: 'slip' }
  | { readonly type: 'inlet'; readonly velocity: Vector | Varying<Vector> }
  | { readonly type: 'outlet'; readonly density?: number };

/** A body at rest in the flow. Points have three coordinates, with ½ for the dimensions that the flow lacks. */
export interface Solid {
  /** Two corners that enclose it. Rows outside them do not ask it, which matters where there are many solids. */
  readonly bounds?: { readonly from: Vector; readonly to: Vector };
  /** The stretches of the line along x through (y, z) that are inside, as ascending pairs of entry and exit. */
  spans(y: number, z: number): readonly number[];
  /** How far along the way from `outside` to `inside` the surface is first met, from 0 to 1. */
  crossing(outside: Vector, inside: Vector): number;
}

export interface Enclosure {
  readonly size: Vector;
  /** An axis that is not named is periodic. */
  readonly boundaries?: Partial<Readonly<Record<Face, Boundary>>>;
  readonly solids?: readonly Solid[];
  readonly initial?: { readonly density?: number | ((position: Vector) => number) | CellArray };
}
