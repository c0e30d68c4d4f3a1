/** Values over the grid, however a user gave them, checked as they are read. */
import { InputError } from '../../common/errors.ts';
import type { Kernel, Reals } from '../../common/kernel.ts';
import { spacingOf } from '../../common/species.ts';
import { quote } from '../../common/text.ts';
import { type Box, copyCells, forEachCell, product, type Vector, volumeOf } from '../grid/box.ts';
import { type CellArray, isVarying, type Varying } from '../grid/values.ts';
import { boxWithin } from './inputs.ts';

export interface Field {
  /** How many values a cell has. */
  readonly width: number;
  readonly uniform: boolean;
  /** When the values may differ from those last read. An array changes whenever its owner likes. */
  readonly changes: 'never' | 'each step' | 'each call';
  /** The values of every cell of a box, or of just one cell if they are uniform. */
  over(box: Box, time: number): Reals;
  /** The same as a sum of products, if that is known. */
  readonly products?: Products;
}

export interface Products {
  /** The component that each adds to, in ascending order. */
  readonly components: readonly number[];
  /** Their parts in space, which never change, and their parts in time, which are uniform. */
  readonly space: Field;
  readonly time: Field;
}

/** The cells of a flow, and their lengths. */
export interface Cells {
  readonly size: Vector;
  readonly spacing: Vector;
}

export type Quantity = Vector | Varying<Vector> | CellArray;

export function cellsOf(kernel: Kernel, size: Vector): Cells {
  return { size, spacing: spacingOf(kernel) };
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
  return { width, uniform: false, changes: 'each call', over };
}

function constantField(values: Vector): Field {
  const array = Float64Array.from(values);
  return { width: values.length, uniform: true, changes: 'never', over: () => array };
}

export function fieldOf(name: string, quantity: Quantity, cells: Cells, width: number): Field {
  const { size, spacing } = cells;
  if (ArrayBuffer.isView(quantity)) return arrayField(name, quantity, size, width);
  if (!isVarying(quantity)) {
    checkValues(name, quantity, width, () => '');
    return constantField(quantity);
  }
  if (quantity.varies === 'time') {
    const over = (_: Box, time: number): Reals => {
      const values = quantity.at(time);
      checkValues(name, values, width, () => ` at step ${time}`);
      return Float64Array.from(values);
    };
    return { width, uniform: true, changes: 'each step', over };
  }
  const over = (box: Box, time: number): Reals => {
    const values = new Float64Array(volumeOf(box) * width);
    forEachCell(box, (index, x, y, z) => {
      const position = [(x + 0.5) * spacing[0], (y + 0.5) * spacing[1], (z + 0.5) * spacing[2]];
      position.length = size.length;
      const value = quantity.at(position, time);
      checkValues(name, value, width, () => ` at (${position.join(', ')})${time > 0 ? `, step ${time}` : ''}`);
      for (let i = 0; i < width; i++) values[index * width + i] = value[i];
    });
    return values;
  };
  if (quantity.varies === 'space') return { width, uniform: false, changes: 'never', over };
  const terms = quantity.products?.toSorted((a, b) => a.component - b.component);
  const part = (varying: Varying<Vector>): Field => fieldOf(name, varying, cells, terms?.length ?? 0);
  const products = terms && {
    components: terms.map(({ component }) => component),
    space: part({ varies: 'space', at: (position) => terms.map(({ space }) => space(position)) }),
    time: part({ varies: 'time', at: (step) => terms.map(({ time }) => time(step)) }),
  };
  return { width, uniform: false, changes: 'each step', over, products };
}

/** Of one number for each cell. */
export function numberField(
  name: string,
  quantity: number | Varying<number> | ((position: Vector) => number) | CellArray,
  cells: Cells,
): Field {
  if (typeof quantity === 'function') return numberField(name, { varies: 'space', at: quantity }, cells);
  if (ArrayBuffer.isView(quantity)) return fieldOf(name, quantity, cells, 1);
  if (!isVarying(quantity)) return fieldOf(name, [quantity], cells, 1);
  const { at } = quantity as { at(...where: unknown[]): number };
  return fieldOf(name, { ...quantity, at: (...where: unknown[]) => [at(...where)] }, cells, 1);
}

function productsOf(field: Field): Products | undefined {
  const components = Array.from({ length: field.width }, (_, i) => i);
  const ones = constantField(components.map(() => 1));
  if (field.changes === 'never') return { components, space: field, time: ones };
  return field.uniform ? { components, space: ones, time: field } : field.products;
}

function sideBySide(fields: readonly Field[]): Field {
  const width = fields.reduce((sum, field) => sum + field.width, 0);
  const uniform = fields.every((field) => field.uniform);
  const changes = (['each step', 'each call'] as const).find((when) => fields.some((field) => field.changes === when));
  const over = (box: Box, time: number): Reals => {
    const values = new Float64Array((uniform ? 1 : volumeOf(box)) * width);
    let first = 0;
    for (const field of fields) {
      const own = field.over(box, time);
      for (let at = first, from = 0; at < values.length; at += width, from += field.uniform ? 0 : field.width) {
        for (let i = 0; i < field.width; i++) values[at + i] = own[from + i];
      }
      first += field.width;
    }
    return values;
  };
  return { width, uniform, changes: changes ?? 'never', over };
}

/** One field with the components of all. */
export function joined(fields: readonly Field[]): Field {
  if (fields.length === 1) return fields[0];
  const whole = sideBySide(fields);
  const parts = fields.map(productsOf);
  if (whole.uniform || whole.changes !== 'each step' || !parts.every((part) => part !== undefined)) return whole;
  const before = (index: number): number => fields.slice(0, index).reduce((sum, { width }) => sum + width, 0);
  const components = parts.flatMap((part, index) => part.components.map((component) => component + before(index)));
  const [space, time] = (['space', 'time'] as const).map((kind) => sideBySide(parts.map((part) => part[kind])));
  return { ...whole, products: { components, space, time } };
}
