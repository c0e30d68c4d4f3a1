/** A slice as a picture: the first of its axes points right and the second up. Solids are grey. */
import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import { encode } from 'fast-png';
import type { Box } from '../../../runtime/grid/box.ts';
import { componentsOf, type Quantity } from '../file/quantities.ts';
import { forEachCell, slabs } from './boxes.ts';
import type { Sampler } from './sampler.ts';

export interface Picture {
  readonly quantity: Quantity;
  /** Which of the quantity's columns to show. Without one, its magnitude. */
  readonly column?: number;
  /** One cell thick, if the flow has three dimensions. */
  readonly slice: Box;
  readonly width: number;
  readonly height: number;
  readonly range?: readonly number[];
  /** The pixels of a cell, across and up. */
  readonly zoom: readonly number[];
}

const SHADES = 255;
const SOLID = [90, 90, 90];

/** The scales give `#rrggbb` or `rgb(r, g, b)`. */
function channels(colour: string): number[] {
  const hexadecimal = colour.startsWith('#');
  return (colour.match(hexadecimal ? /\w\w/g : /\d+/g) ?? []).map((part) =>
    Number.parseInt(part, hexadecimal ? 16 : 10),
  );
}

/** NaN in solids. */
async function readSlice(sampler: Sampler, { quantity, column, slice, width, height }: Picture): Promise<Float64Array> {
  const components = componentsOf(quantity, sampler.dimensions).length;
  const values = new Float64Array(sampler.writes ? width * height : 0);
  let next = 0;
  for (const box of slabs(slice)) {
    const table = await sampler.cells(box, [quantity]);
    if (!sampler.writes) continue;
    forEachCell(box, (cell, x, y, z) => {
      const own = table.subarray(cell * components, (cell + 1) * components);
      const value = column === undefined ? Math.hypot(...own) : own[column];
      values[next++] = sampler.simulation.isSolid(x, y, z) ? Number.NaN : value;
    });
  }
  return values;
}

/** Values of both signs get a range that is even about zero. */
function rangeOf(values: Float64Array): number[] {
  const fluid = values.filter(Number.isFinite).sort();
  const [least, greatest] = [fluid[0], fluid[fluid.length - 1]];
  const reach = Math.max(-least, greatest);
  return least < 0 && greatest > 0 ? [-reach, reach] : [least, greatest];
}

export async function* pngChunks(sampler: Sampler, picture: Picture): AsyncGenerator<Uint8Array> {
  const values = await readSlice(sampler, picture);
  if (!sampler.writes) return;
  const [low, high] = picture.range ?? rangeOf(values);
  const scale = low < 0 && low === -high ? (t: number) => interpolateRdBu(1 - t) : interpolateViridis;
  const palette = Array.from({ length: SHADES }, (_, shade) => channels(scale(shade / (SHADES - 1))));
  const shades = Uint8Array.from(values, (value) => {
    const fraction = Math.min(1, Math.max(0, (value - low) / (high - low) || 0));
    return Number.isNaN(value) ? SHADES : Math.round(fraction * (SHADES - 1));
  });
  const { zoom } = picture;
  const [width, height] = [Math.round(picture.width * zoom[0]), Math.round(picture.height * zoom[1])];
  const data = new Uint8Array(width * height).map((_, pixel) => {
    const row = picture.height - 1 - Math.floor(Math.floor(pixel / width) / zoom[1]);
    return shades[row * picture.width + Math.floor((pixel % width) / zoom[0])];
  });
  const text = { Description: `${picture.quantity} from ${low} to ${high} at step ${sampler.simulation.step}` };
  yield encode({ width, height, data, channels: 1, palette: [...palette, SOLID], text });
}
