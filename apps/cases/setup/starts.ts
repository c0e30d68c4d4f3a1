/** What the scalars of a case start as: a formula or a list of shapes, and for two fluids an interface of the right width. */
import { InputError } from '../../../common/errors.ts';
import { short } from '../../../common/text.ts';
import { holds } from '../../../runtime/boundaries/surface.ts';
import { forEachCell, inThree, product, type Vector } from '../../../runtime/grid/box.ts';
import { boxWithin } from '../../../runtime/simulation/inputs.ts';
import { grid } from '../expressions/sampling.ts';
import type { Scope } from '../expressions/scope.ts';
import type { CaseDocument, ShapeEntry } from '../file/schema.ts';
import { type Cells, signedDistances } from '../geometry/distance.ts';
import { readSolids } from './solids.ts';

export interface Start {
  readonly initial: number | ((position: Vector) => number) | Float64Array;
  at(position: Vector): number;
  /** Of the meshes and images among its shapes. */
  readonly files?: readonly string[];
}

/** In widths of the interface. From here on a fluid is pure to one part in ten million. */
const REACH = 4;

/** How far a phase field may start outside the range from 0 to 1. */
const STRAY = 0.01;

/** That of the cell in which a position lies, or of the last before it. */
export function valueAt(
  values: ArrayLike<number>,
  { size, spacing }: Pick<Cells, 'size' | 'spacing'>,
  position: Vector,
): number {
  const indexAlong = (axis: number): number => Math.min(Math.floor(position[axis] / spacing[axis]), size[axis] - 1);
  return values[position.reduceRight((cell, _, axis) => cell * size[axis] + indexAlong(axis), 0)];
}

function cellsOf({ size, boundaries = {} }: CaseDocument, { spacing }: Scope): Cells {
  const periodic = (['x-', 'y-', 'z-'] as const).map((face) => !boundaries[face]);
  return { size: inThree(size, 1), spacing: inThree(spacing, 1), periodic };
}

/** A later shape lies over an earlier. Around them all the value is 0, or 1 if that of the first is 0. */
async function painted(
  field: string,
  entries: readonly ShapeEntry[],
  scope: Scope,
  { periodic }: Cells,
  locate: (path: string) => string,
): Promise<Start> {
  const values = entries.map(({ value = 1 }, i) => scope.number(`${field}[${i}].value`, value));
  const shapes = await readSolids(entries, scope, locate, field);
  const images = shapes.flatMap((shape, i) => {
    const { from = [], to = [] } = shape.bounds ?? {};
    const shifts = scope.lengths.map((length, axis) =>
      periodic[axis] && shape.wraps
        ? [0, ...(from[axis] < 0 ? [-length] : []), ...(to[axis] > length ? [length] : [])]
        : [0],
    );
    return grid(shifts).map((shift) => ({ shape, shift, from, to, value: values[i] }));
  });
  // Cells come row by row, and few of many shapes reach any one row.
  let row = { key: '', images };
  const at = (position: Vector): number => {
    const key = String(position.slice(1).map(Math.floor));
    const isNear = ({ shift, from, to }: (typeof images)[number]): boolean =>
      position.every(
        (place, axis) => axis === 0 || !(place + shift[axis] < from[axis] - 1 || place + shift[axis] > to[axis] + 1),
      );
    if (key !== row.key || position.length === 1) row = { key, images: images.filter(isNear) };
    const image = row.images.findLast(({ shape, shift }) =>
      holds(
        shape,
        inThree(
          position.map((place, axis) => place + shift[axis]),
          0.5,
        ),
      ),
    );
    return image?.value ?? Number(values[0] === 0);
  };
  return { initial: at, at, files: shapes.flatMap(({ file, image }) => image?.files ?? file ?? []) };
}

/** A start that jumps from 0 to 1 is given the profile of a flat interface, with the value ½ where the jump was. */
function withInterface(field: string, start: Start, width: number, cells: Cells, dimensions: number): Start {
  const [{ size, spacing }, whole] = [cells, boxWithin(cells.size)];
  const at = (point: Vector): number => start.at(point.slice(0, dimensions));
  let values = new Float64Array(product(size));
  forEachCell(whole, (cell, x, y, z) => {
    values[cell] = at([(x + 0.5) * spacing[0], (y + 0.5) * spacing[1], (z + 0.5) * spacing[2]]);
  });
  // Steps that overlap add up, and a cell may lie just on one.
  const isSharp = values.every((value) => value >= 0 && Number.isInteger(2 * value)) && values.includes(0);
  const stray = isSharp ? undefined : values.find((value) => value < -STRAY || value > 1 + STRAY);
  if (stray !== undefined)
    throw new InputError(
      `${field}: must lie between 0, for the second fluid, and 1, for the first, but is ${short(stray)}`,
    );
  if (isSharp) {
    const inside = Uint8Array.from(values, (value) => Number(value >= 0.5));
    const distances = signedDistances((point) => at(point) >= 0.5, inside, cells, REACH * width);
    values = distances.map((distance) => 1 / (1 + Math.exp((-4 * distance) / width)));
  }
  return { ...start, initial: values, at: (position) => valueAt(values, cells, position) };
}

/** `widths` has that of the interface, for the scalars that are phase fields. */
export async function readStarts(
  document: CaseDocument,
  scope: Scope,
  names: readonly string[],
  widths: ReadonlyMap<string, number>,
  locate: (path: string) => string,
): Promise<Start[]> {
  const [cells, entries] = [cellsOf(document, scope), new Map(Object.entries(document.scalars ?? {}))];
  const starts: Start[] = [];
  for (const name of names) {
    const [field, given = 0, width] = [`scalars.${name}.initial`, entries.get(name)?.initial, widths.get(name)];
    const initial = Array.isArray(given) ? 0 : scope.scalarField(field, given, 1);
    const start = Array.isArray(given)
      ? await painted(field, given, scope, cells, locate)
      : { initial, at: typeof initial === 'number' ? () => initial : initial };
    starts.push(width === undefined ? start : withInterface(field, start, width, cells, scope.size.length));
  }
  return starts;
}
