/** PNG. pngjs draws a picture, so it is given only the chunks that hold the stored values. */
import { crc32 } from 'node:zlib';
import { PNG } from 'pngjs';
import { range } from '../../../../common/collections.ts';
import { InputError } from '../../../../common/errors.ts';
import type { Bytes } from './bytes.ts';
import { blameFile, checkSides, damaged, type Image, type Page } from './image.ts';
import { greysOf, shadesOf, withPalette } from './numbers.ts';

const SIGNATURE = 8;
const [GREY, INDEXED] = [0, 3];
/** Within a chunk, which is its length, its name, its content and its checksum. */
const [CONTENT, DEPTH, COLOUR_TYPE] = [8, 16, 17];

/** By name, up to and including the first with the name `last`. */
function chunksOf(file: Bytes, last: string): [name: string, chunk: Buffer][] {
  const chunks: [string, Buffer][] = [];
  for (let at = SIGNATURE; chunks.at(-1)?.[0] !== last; ) {
    const chunk = file.part(at, 12 + file.part(at, 4).read().readUInt32BE()).read();
    if (crc32(chunk.subarray(4, -4)) !== chunk.readUInt32BE(chunk.length - 4))
      throw damaged(`the chunk at byte ${at} fails its checksum`);
    chunks.push([chunk.toString('latin1', 4, CONTENT), chunk]);
    at += chunk.length;
  }
  return chunks;
}

function decode(file: Bytes): Page {
  const chunks = chunksOf(file, 'IEND').flatMap(([name, chunk]) => (/IHDR|IDAT|IEND/.test(name) ? [chunk] : []));
  // Indices are stored just as greys are.
  if (chunks[0][COLOUR_TYPE] === INDEXED) chunks[0][COLOUR_TYPE] = GREY;
  try {
    const bare = Buffer.concat([file.read(0, SIGNATURE), ...chunks]);
    return greysOf(PNG.sync.read(bare, { skipRescale: true, checkCRC: false }).data, 4);
  } catch (error) {
    return blameFile(error);
  }
}

export function openPng(file: Bytes): Image {
  const chunks = new Map(chunksOf(file, 'IDAT'));
  const [header, palette, animation] = ['IHDR', 'PLTE', 'acTL'].map((name) => chunks.get(name));
  if (header?.length !== 25) throw damaged('it has no header');
  if (animation) throw new InputError('it is an animated PNG; save its frames as a folder of slices, or as a TIFF');
  const size = [header.readUInt32BE(CONTENT), header.readUInt32BE(CONTENT + 4), 1];
  checkSides(size);
  const bits = header[DEPTH];
  const image = { format: 'PNG', type: `uint${bits}`, size, shades: shadesOf(bits), pages: () => [decode(file)] };
  if (header[COLOUR_TYPE] !== INDEXED) return image;
  if (!palette) throw damaged('it has no palette');
  const entries = palette.subarray(CONTENT, -4);
  return withPalette(
    image,
    range(entries.length / 3).map((i) => [...entries.subarray(3 * i, 3 * i + 3)]),
  );
}
