/** Fields as VTK image data (.vti), with a point at each cell's centre, and the .pvd file that makes them a series. */

import type { Box } from '../../../runtime/grid/box.ts';
import { product, volumeOf } from '../../../runtime/grid/box.ts';
import { componentsOf, isOfFlow, type Quantity } from '../file/quantities.ts';
import { forEachCell, slabs, wholeGrid } from './boxes.ts';
import type { Sampler } from './sampler.ts';

const TYPES = { Float32: Float32Array, Float64: Float64Array, UInt8: Uint8Array } as const;

interface DataArray {
  readonly name: string;
  readonly type: keyof typeof TYPES;
  readonly components: number;
  read(box: Box): Promise<ArrayLike<number>>;
}

/** VTK's vectors have three components and its tensors six, also in a plane. */
function quantityArray(sampler: Sampler, quantity: Quantity): DataArray {
  const all = componentsOf(quantity, 3);
  const slots = componentsOf(quantity, sampler.dimensions).map((component) => all.indexOf(component));
  return {
    name: quantity,
    // A scalar or a pressure may lie far from 0, where single precision would lose what the run has kept.
    type:
      sampler.simulation.precision === 'f32' &&
      isOfFlow(quantity) &&
      (quantity !== 'pressure' || sampler.pressureLevel === 0)
        ? 'Float32'
        : 'Float64',
    components: all.length,
    async read(box) {
      const values = await sampler.cells(box, [quantity]);
      if (slots.length === all.length) return values;
      const padded = new Float64Array((values.length / slots.length) * all.length);
      values.forEach((value, i) => {
        padded[Math.floor(i / slots.length) * all.length + slots[i % slots.length]] = value;
      });
      return padded;
    },
  };
}

function solidArray({ simulation, writes }: Sampler): DataArray {
  return {
    name: 'solid',
    type: 'UInt8',
    components: 1,
    async read(box) {
      if (!writes) return [];
      const mask = new Uint8Array(volumeOf(box));
      forEachCell(box, (cell, x, y, z) => {
        mask[cell] = Number(simulation.isSolid(x, y, z));
      });
      return mask;
    },
  };
}

/** The length in bytes and then the values, as one stream of base 64, which keeps the file well-formed XML. */
async function* encode(array: DataArray, grid: Box, bytes: number): AsyncGenerator<string> {
  let pending = Buffer.from(BigUint64Array.of(BigInt(bytes)).buffer);
  for (const box of slabs(grid)) {
    const values = new TYPES[array.type](await array.read(box));
    const joined = Buffer.concat([pending, new Uint8Array(values.buffer)]);
    const whole = joined.length - (joined.length % 3);
    yield joined.toString('base64', 0, whole);
    pending = joined.subarray(whole);
  }
  yield pending.toString('base64');
}

export async function* vtiChunks(
  sampler: Sampler,
  quantities: readonly Quantity[],
  solids: boolean,
): AsyncGenerator<string> {
  const { size } = sampler.simulation;
  const arrays = [
    ...quantities.map((quantity) => quantityArray(sampler, quantity)),
    ...(solids ? [solidArray(sampler)] : []),
  ];
  const bytes = arrays.map(({ type, components }) => product(size) * components * TYPES[type].BYTES_PER_ELEMENT);
  const extent = [0, 1, 2].map((axis) => `0 ${(size[axis] ?? 1) - 1}`).join(' ');
  const sides = sampler.spacing.map((length) => length * sampler.units.length);
  const origin = [0, 1, 2].map((axis) => (axis < size.length ? sides[axis] / 2 : 0)).join(' ');
  yield `<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
  <ImageData WholeExtent="${extent}" Origin="${origin}" Spacing="${sides.join(' ')}">
    <Piece Extent="${extent}">
      <PointData Scalars="density" Vectors="velocity">
`;
  let offset = 0;
  for (const [i, { name, type, components }] of arrays.entries()) {
    yield `        <DataArray Name="${name}" type="${type}" NumberOfComponents="${components}" format="appended" offset="${offset}"/>\n`;
    offset += 4 * Math.ceil((BigUint64Array.BYTES_PER_ELEMENT + bytes[i]) / 3);
  }
  yield '      </PointData>\n    </Piece>\n  </ImageData>\n  <AppendedData encoding="base64">\n_';
  for (const [i, array] of arrays.entries()) yield* encode(array, wholeGrid(size), bytes[i]);
  yield '\n  </AppendedData>\n</VTKFile>\n';
}

function escapeXml(text: string): string {
  return text.replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function pvdText(frames: readonly { time: number; file: string }[]): string {
  const lines = frames.map(({ time, file }) => `    <DataSet timestep="${time}" file="${escapeXml(file)}"/>\n`);
  return `<?xml version="1.0"?>
<VTKFile type="Collection" version="1.0">
  <Collection>
${lines.join('')}  </Collection>
</VTKFile>
`;
}
