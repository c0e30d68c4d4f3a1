/** What a case asks to have written, with its files located and its positions in cells. */

import { InputError } from '../../../common/errors.ts';
import type { Kernel } from '../../../common/kernel.ts';
import { scalarsOf } from '../../../common/species.ts';
import { closest, listOf, quote } from '../../../common/text.ts';
import { sizeOf, type Vector } from '../../../runtime/grid/box.ts';
import { oneOf, type Scope } from '../expressions/scope.ts';
import { AXES, columnsOf, EXTRA_QUANTITIES, type Quantity } from '../file/quantities.ts';
import type { CaseDocument, PictureEntry } from '../file/schema.ts';
import { wholeGrid } from '../output/boxes.ts';
import type { Output } from '../output/plan.ts';
import type { Picture } from '../output/png.ts';

const ALWAYS: readonly Quantity[] = ['density', 'velocity'];

/** A picture is zoomed to about this width unless the case says otherwise. */
const PIXELS_ACROSS = 800;
const MOST_PIXELS = 2 ** 28;

type Shown = Pick<Picture, 'quantity' | 'column'>;

function readShown(field: string, name: string, dimensions: number, scalars: readonly string[]): Shown {
  const choices = new Map<string, Shown>([['speed', { quantity: 'velocity' }]]);
  for (const quantity of [...ALWAYS, ...EXTRA_QUANTITIES]) {
    const columns = columnsOf([quantity], dimensions);
    choices.set(quantity, { quantity, column: columns.length === 1 ? 0 : undefined });
    for (const [column, label] of columns.entries()) choices.set(label, { quantity, column });
  }
  for (const quantity of scalars) choices.set(quantity, { quantity, column: 0 });
  const shown = choices.get(name.trim()) ?? choices.get(name.trim().toLowerCase());
  if (shown) return shown;
  throw new InputError(`${field}: expected ${listOf([...choices.keys()])}, not ${quote(name)}`);
}

function readField(field: string, name: string, scalars: readonly string[]): Quantity {
  const choices = [...EXTRA_QUANTITIES, ...scalars];
  const found = [name === 'p' ? 'pressure' : name, name.toLowerCase()].find((spelling) => choices.includes(spelling));
  if (found) return found;
  const guess = closest(name, choices);
  throw new InputError(
    `${field}: expected ${listOf(choices)}, not ${quote(name)}${guess ? `; did you mean "${guess}"?` : ''}`,
  );
}

function checkInside(field: string, coordinate: number, axis: number, { lengths, units }: Scope): void {
  if (coordinate >= 0 && coordinate <= lengths[axis] * (1 + 1e-14)) return;
  const end = Number((lengths[axis] * units.length).toPrecision(12));
  throw new InputError(`${field}: lies outside the box, where ${AXES[axis]} runs from 0 to ${end}`);
}

function readSlice(
  field: string,
  entry: PictureEntry['slice'],
  scope: Scope,
): Pick<Picture, 'slice' | 'width' | 'height'> & { sides: Vector } {
  const { size, spacing } = scope;
  const whole = wholeGrid(size);
  if (size.length < 3) {
    if (entry) throw new InputError(`${field}: only a 3D flow can be sliced`);
    return { slice: whole, width: size[0], height: size[1] ?? 1, sides: [spacing[0], spacing[1] ?? spacing[0]] };
  }
  const letter = oneOf(field, entry ?? {}, ['x', 'y', 'z']);
  const axis = letter ? AXES.indexOf(letter) : size.lastIndexOf(Math.min(...size));
  const at = letter ? scope.cells(`${field}.${letter}`, entry?.[letter] ?? 0) : scope.lengths[axis] / 2;
  checkInside(field, at, axis, scope);
  const layer = Math.min(Math.floor(at / spacing[axis]), size[axis] - 1);
  const slice = { from: whole.from.with(axis, layer), to: size.with(axis, layer + 1) };
  const [width, height] = sizeOf(slice).toSpliced(axis, 1);
  return { slice, width, height, sides: spacing.toSpliced(axis, 1) };
}

function readPicture(field: string, entry: PictureEntry, scope: Scope, scalars: readonly string[]): Picture {
  const { slice, width, height, sides } = readSlice(`${field}.slice`, entry.slice, scope);
  const range = entry.range && scope.numbers(`${field}.range`, entry.range);
  if (range && range[0] >= range[1]) throw new InputError(`${field}.range: the first value must be the smaller`);
  const shape = sides.map((side) => side / Math.min(...sides));
  const least = entry.zoom ?? Math.max(1, Math.floor(PIXELS_ACROSS / Math.max(width * shape[0], height * shape[1])));
  const zoom = shape.map((side) => side * least);
  if (width * height * zoom[0] * zoom[1] > MOST_PIXELS) {
    throw new InputError(
      `${field}: ${width * zoom[0]} × ${height * zoom[1]} pixels are too many; at most ${MOST_PIXELS}`,
    );
  }
  return {
    ...readShown(`${field}.field`, entry.field ?? 'speed', scope.size.length, scalars),
    slice,
    width,
    height,
    range,
    zoom,
  };
}

export function readOutputs(
  { output = {}, solids }: CaseDocument,
  scope: Scope,
  locate: (path: string) => string,
  kernel: Kernel,
  hasTwoFluids: boolean,
): Output[] {
  // These are written as the density, the pressure and the velocity.
  const own = (kernel.outputs ?? []).filter((name) => !/^(rho|p|u[xyz])$/.test(name));
  const names = [...scalarsOf(kernel).map(({ scalar }) => scalar as string), ...own];
  const extra = (output.fields ?? []).map((name, i) => readField(`output.fields[${i}]`, name, names));
  const quantities = [
    ...new Set([...ALWAYS, ...extra, ...(kernel.outputs?.includes('p') ? ['pressure'] : []), ...names]),
  ];
  const target = (key: string, entry: { file: string; every?: number }): Pick<Output, 'field' | 'path' | 'every'> => {
    if (/[/\\]$/.test(entry.file)) throw new InputError(`output.${key}: ${quote(entry.file)} is a folder; name a file`);
    return { field: `output.${key}`, path: locate(entry.file), every: entry.every ?? output.every };
  };
  const outputs: Output[] = [];
  if (output.csv) outputs.push({ kind: 'csv', ...target('csv', output.csv), quantities });
  if (output.vti) outputs.push({ kind: 'vti', ...target('vti', output.vti), quantities });
  for (const [i, entry] of [output.png ?? []].flat().entries()) {
    const key = Array.isArray(output.png) ? `png[${i}]` : 'png';
    outputs.push({ kind: 'png', ...target(key, entry), picture: readPicture(`output.${key}`, entry, scope, names) });
  }
  if (output.probes) {
    const points = output.probes.points.map((formulas, i) => {
      const field = `output.probes.points[${i}]`;
      const point = scope.position(field, formulas);
      for (const [axis, coordinate] of point.entries()) checkInside(field, coordinate, axis, scope);
      return point;
    });
    outputs.push({ kind: 'probes', ...target('probes', output.probes), quantities, points });
  }
  if (output.forces) {
    if (!solids?.length) throw new InputError('output.forces: the case has no solids to measure');
    outputs.push({ kind: 'forces', ...target('forces', output.forces) });
  }
  if (output.fluids) {
    if (!hasTwoFluids) throw new InputError('output.fluids: the case has one fluid; it takes the model two-phase');
    outputs.push({ kind: 'fluids', ...target('fluids', output.fluids) });
  }
  // Last, so that a checkpoint is never ahead of the other files.
  if (output.checkpoint) outputs.push({ kind: 'checkpoint', ...target('checkpoint', output.checkpoint) });
  return outputs;
}
