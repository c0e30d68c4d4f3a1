/** Checks what a user gives the runtime, and brings it into the one form that the rest works with. */
import { InputError } from '../../common/errors.ts';
import type { Kernel, Reals } from '../../common/kernel.ts';
import { listOf, quote } from '../../common/text.ts';
import { BACKENDS } from '../backends/backend.ts';
import type { Box, Vector } from '../grid/box.ts';
import { copyCells, forEachCell, inThree, product, volumeOf } from '../grid/box.ts';
import type { CellArray, Varying } from '../grid/values.ts';
import type { Flow } from './flow.ts';
import type { SimulationOptions } from './simulation.ts';

/** Values over the grid. */
export interface Field {
  readonly uniform: boolean;
  /** When the values may differ from those last read. An array changes whenever its owner likes. */
  readonly changes: 'never' | 'each step' | 'each call';
  /** The values of every cell of a box, or of just one cell if they are uniform. */
  over(box: Box, time: number): Reals;
}

export interface Force extends Field {
  readonly zero: boolean;
}

type Quantity = Vector | Varying<Vector> | CellArray;

const MAX_THREADS = 1024;

export function checkCount(field: string, value: number, least: number, most: number = Number.MAX_SAFE_INTEGER): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const range = value > most ? `from ${least} to ${most}` : `of ${least} or more`;
  throw new InputError(`${field}: must be a whole number ${range}, not ${quote(value)}`);
}

function choose(field: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new InputError(`${field}: must be ${listOf(choices)}, not ${quote(value)}`);
}

function checkKeys(field: string, value: object | undefined, keys: readonly string[]): void {
  for (const key of Object.keys(value ?? {})) choose(`a key of ${field}`, key, keys);
}

const BOUNDARY_KEYS = { wall: ['velocity'], slip: [], inlet: ['velocity'], outlet: ['density'] } as const;

/** In plain JavaScript a mistyped name would otherwise give another flow in silence. */
export function checkNames(flow: Flow): void {
  checkKeys('the flow', flow, ['size', 'omega', 'parameters', 'force', 'boundaries', 'solids', 'initial']);
  checkKeys('initial', flow.initial, ['density', 'velocity']);
  checkKeys('boundaries', flow.boundaries, ['x-', 'x+', 'y-', 'y+', 'z-', 'z+']);
  for (const [face, boundary] of Object.entries(flow.boundaries ?? {})) {
    if (!boundary) continue;
    if (!boundary.type) throw new InputError(`boundaries.${face}: write it as {type: 'wall'}, not ${quote(boundary)}`);
    choose(`boundaries.${face}.type`, boundary.type, Object.keys(BOUNDARY_KEYS));
    checkKeys(`boundaries.${face}`, boundary, ['type', ...BOUNDARY_KEYS[boundary.type]]);
  }
}

export function checkOptions({ backend, precision, threads, depth }: SimulationOptions): void {
  choose('backend', backend, ['auto', ...BACKENDS]);
  choose('precision', precision, ['f32', 'f64']);
  if (threads !== undefined) checkCount('threads', threads, 1, MAX_THREADS);
  if (depth !== undefined) checkCount('depth', depth, 1);
}

export function checkSize({ name, velocities }: Kernel, size: Vector): void {
  const dimensions = velocities[0].length;
  if (!Array.isArray(size) || size.length !== dimensions) {
    throw new InputError(`size: ${name} needs ${dimensions} entries, one for each dimension, not ${quote(size)}`);
  }
  for (const [axis, cells] of size.entries()) checkCount(`size[${axis}]`, cells, 1);
}

/** A user's box in three dimensions. */
export function boxWithin(size: Vector, box: Box = { from: size.map(() => 0), to: size }): Box {
  const [from, to, limit] = [inThree(box.from, 0), inThree(box.to, 1), inThree(size, 1)];
  const fits = (end: number, axis: number): boolean => from[axis] >= 0 && from[axis] <= to[axis] && to[axis] <= end;
  const complete = [box.from, box.to].every((corner) => corner.length >= size.length && corner.every(Number.isInteger));
  if (complete && limit.every(fits)) return { from, to };
  throw new InputError(`box: ${quote(box.from)} to ${quote(box.to)} is not a box of cells within ${size.join(' × ')}`);
}

function checkValues(name: string, values: ArrayLike<number>, width: number, where: () => string): void {
  let good = values?.length === width;
  for (let i = 0; good && i < width; i++) good = Number.isFinite(values[i]);
  if (good) return;
  const wanted = width === 1 ? 'one finite number' : `${width} finite numbers, one for each dimension`;
  const list = typeof values === 'object' && values?.length > 0 ? Array.from(values) : undefined;
  if (list && list.length > 4) {
    throw new InputError(`${name}: needs ${wanted}, not ${list.length}; values for each cell go in a typed array`);
  }
  const given = list ? `[${list.join(', ')}]` : quote(values);
  throw new InputError(`${name}: needs ${wanted}, not ${given}${where()}`);
}

function arrayField(name: string, array: CellArray, size: Vector, width: number): Field {
  const length = product(size) * width;
  if (array.length !== length) {
    throw new InputError(`${name}: the array needs ${length} values, ${width} for each cell, not ${array.length}`);
  }
  const over = (box: Box): Reals => {
    const values = new Float64Array(volumeOf(box) * width);
    copyCells(array, boxWithin(size), values, box, width);
    for (let i = 0; i < values.length; i++) {
      if (Number.isFinite(values[i])) continue;
      const index = array.findIndex((value) => !Number.isFinite(value));
      throw new InputError(`${name}: entry ${index} of the array is ${array[index]}, and must be a finite number`);
    }
    return values;
  };
  return { uniform: false, changes: 'each call', over };
}

export function fieldOf(name: string, quantity: Quantity, size: Vector, width: number): Field {
  if (ArrayBuffer.isView(quantity)) return arrayField(name, quantity, size, width);
  if (typeof quantity !== 'object' || !('varies' in quantity)) {
    checkValues(name, quantity, width, () => '');
    const values = Float64Array.from(quantity);
    return { uniform: true, changes: 'never', over: () => values };
  }
  if (quantity.varies === 'time') {
    const over = (_: Box, time: number): Reals => {
      const values = quantity.at(time);
      checkValues(name, values, width, () => ` at step ${time}`);
      return Float64Array.from(values);
    };
    return { uniform: true, changes: 'each step', over };
  }
  const over = (box: Box, time: number): Reals => {
    const values = new Float64Array(volumeOf(box) * width);
    forEachCell(box, (index, x, y, z) => {
      const position = size.length === 3 ? [x + 0.5, y + 0.5, z + 0.5] : [x + 0.5, y + 0.5].slice(0, size.length);
      const value = quantity.at(position, time);
      checkValues(name, value, width, () => ` at (${position.join(', ')})${time > 0 ? `, step ${time}` : ''}`);
      for (let i = 0; i < width; i++) values[index * width + i] = value[i];
    });
    return values;
  };
  return { uniform: false, changes: quantity.varies === 'both' ? 'each step' : 'never', over };
}

export function forceOf(kernel: Kernel, force: Flow['force'], size: Vector): Force {
  const quantity = force ?? size.map(() => 0);
  const zero = Array.isArray(quantity) && quantity.every((component) => component === 0);
  if (!zero && !kernel.takesForce) {
    throw new InputError(`force: ${kernel.name} has "forcing: none"; choose another forcing, or leave the force out`);
  }
  return { ...fieldOf('force', quantity, size, size.length), zero };
}
