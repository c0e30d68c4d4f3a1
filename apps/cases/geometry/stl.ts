/** Reads STL, ASCII or binary. The stored normals are ignored. */
import { InputError } from '../../../common/errors.ts';
import { decodeText, quote } from '../../../common/text.ts';

/** Nine numbers for each triangle: x, y and z of its three corners. */
export type Triangles = Float64Array;

export const stlLimits = { bytes: 500_000_000 } as const;

const HEADER = 84;
const RECORD = 50;
const NORMAL = 12;

export function parseStl(bytes: Uint8Array): Triangles {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = bytes.length >= HEADER ? view.getUint32(HEADER - 4, true) : 0;
  // The length decides, since many binary headers begin with "solid" too. Some writers pad the end.
  const spare = bytes.length - HEADER - count * RECORD;
  if (count > 0 && spare >= 0 && spare < RECORD) return parseBinary(view, count);
  const text = asText(bytes);
  if (/^\s*(solid|facet)/i.test(text) && !text.includes('\0')) return parseAscii(text);
  if (bytes.length <= HEADER) throw new InputError('it holds no triangles; expected ASCII or binary STL');
  throw new InputError(
    `not ASCII STL, and as binary STL its ${count} triangles would take ${HEADER + count * RECORD} bytes, ` +
      `not ${bytes.length}; the file is cut short or is not STL`,
  );
}

function asText(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch {
    // Only the solid's name can hold letters from a code page, and we have no use for it.
    return new TextDecoder().decode(bytes);
  }
}

function parseBinary(view: DataView, count: number): Triangles {
  const triangles = new Float64Array(9 * count);
  for (let t = 0; t < count; t++) {
    for (let i = 0; i < 9; i++) triangles[9 * t + i] = view.getFloat32(HEADER + t * RECORD + NORMAL + 4 * i, true);
  }
  const bad = triangles.findIndex((coordinate) => !Number.isFinite(coordinate));
  if (bad >= 0) throw new InputError(`triangle ${Math.floor(bad / 9) + 1} has a corner that is not a finite number`);
  return triangles;
}

function parseAscii(text: string): Triangles {
  const coordinates: number[] = [];
  for (const { 1: loop, 2: end, index } of text.matchAll(/\bouter\s+loop\b(.*?)(end\s*loop|$)/gis)) {
    const refuse = (reason: string): never => {
      throw new InputError(`the facet at line ${text.slice(0, index).split('\n').length}: ${reason}`);
    };
    if (!end) refuse('the file ends before its "endloop"');
    const words = loop.trim().split(/\s+/, 13);
    if (words.length !== 12 || words.some((word, i) => i % 4 === 0 && word.toLowerCase() !== 'vertex')) {
      refuse('expected three lines of "vertex x y z"');
    }
    for (const word of words.filter((_, i) => i % 4 !== 0)) {
      const coordinate = Number(word.replaceAll('−', '-'));
      if (/^[-+]?\d+,\d/.test(word)) refuse(`${quote(word)} looks like a decimal comma; write a point`);
      if (!Number.isFinite(coordinate)) refuse(`${quote(word)} is not a finite number`);
      coordinates.push(coordinate);
    }
  }
  if (coordinates.length === 0) throw new InputError('it holds no triangles');
  return Float64Array.from(coordinates);
}
