/** The ways in which a user gives values over the grid. */
import type { Vector } from './box.ts';

/** A part in space times a part in time, which adds to one component of a quantity. */
export interface Product {
  readonly component: number;
  space(position: Vector): number;
  time(time: number): number;
}

/** A quantity that varies in time, in space, or in both. Saying which spares the runtime from sampling the other. */
export type Varying<T> =
  | { readonly varies: 'time'; at(time: number): T }
  | { readonly varies: 'space'; at(position: Vector): T }
  /** If it is a sum of `products`, each part in space is sampled only once. */
  | { readonly varies: 'both'; at(position: Vector, time: number): T; readonly products?: readonly Product[] };

/** A value for every cell, with x running fastest and the components of a vector side by side. */
export type CellArray = Float32Array | Float64Array;

export function isVarying<T>(quantity: T | Varying<T>): quantity is Varying<T> {
  return typeof quantity === 'object' && quantity !== null && 'varies' in quantity;
}

export function variesInTime<T>(quantity: T | Varying<T>): boolean {
  return isVarying(quantity) && quantity.varies !== 'space';
}

export function sample<T>(quantity: T | Varying<T>, position: Vector, time: number): T {
  if (!isVarying(quantity)) return quantity;
  return quantity.varies === 'time' ? quantity.at(time) : quantity.at(position, time);
}
