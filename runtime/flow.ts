/** What a simulation is made from, in lattice units. Cell (i, j, k) has its centre at (i + ½, j + ½, k + ½). */

/** One entry for each dimension. */
export type Vector = readonly number[];

/** A quantity that varies in time, in space, or in both. Saying which spares the runtime from sampling the other. */
export type Varying<T> =
  | { readonly varies: 'time'; at(time: number): T }
  | { readonly varies: 'space'; at(position: Vector): T }
  | { readonly varies: 'both'; at(position: Vector, time: number): T };

/** A value for every cell, with x running fastest and the components of a vector side by side. */
export type CellArray = Float32Array | Float64Array;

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

export interface Flow {
  readonly size: Vector;
  /** The shear rate, or a list with one rate for each moment. */
  readonly omega: number | readonly number[];
  readonly force?: Vector | Varying<Vector> | CellArray;
  /** An axis that is not named is periodic. */
  readonly boundaries?: Partial<Readonly<Record<Face, Boundary>>>;
  readonly solids?: readonly Solid[];
  readonly initial?: {
    readonly density?: number | ((position: Vector) => number) | CellArray;
    readonly velocity?: Vector | ((position: Vector) => Vector) | CellArray;
  };
}

/** The cells from `from` up to, but not including, `to`. */
export interface Box {
  readonly from: Vector;
  readonly to: Vector;
}
