/** The ways in which a user gives values over the grid. */
import type { Vector } from './box.ts';

/** A quantity that varies in time, in space, or in both. Saying which spares the runtime from sampling the other. */
export type Varying<T> =
  | { readonly varies: 'time'; at(time: number): T }
  | { readonly varies: 'space'; at(position: Vector): T }
  | { readonly varies: 'both'; at(position: Vector, time: number): T };

/** A value for every cell, with x running fastest and the components of a vector side by side. */
export type CellArray = Float32Array | Float64Array;
