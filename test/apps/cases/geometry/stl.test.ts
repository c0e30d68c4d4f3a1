import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseStl } from '../../../../apps/cases/geometry/stl.ts';
import { binaryStl, unitSphere } from '../../../../examples/sphere.ts';
import { asciiStl, cuboid, flat } from './meshes.ts';

const cube = cuboid([-1.5, 0.25, 2], [3, 4, 5.5]);
const text = asciiStl(cube);

describe('reads the same triangles from', () => {
  test.each(
    Object.entries({
      ASCII: Buffer.from(text),
      'upper case': Buffer.from(text.toUpperCase()),
      'a byte-order mark and CRLF': Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
      'UTF-16': Buffer.from(`\uFEFF${text}`, 'utf16le'),
      'one line': Buffer.from(text.replaceAll('\n', '\t')),
      exponents: Buffer.from(text.replace(/-?[\d.]+/g, (number) => Number(number).toExponential(6).toUpperCase())),
      'a name in Latin-1 that says "vertex"': Buffer.from(asciiStl(cube, 'Würfel vertex 1 2 3'), 'latin1'),
      'two solids in one file': Buffer.from(asciiStl(cube.slice(0, 5)) + asciiStl(cube.slice(5))),
      binary: binaryStl(cube),
      'binary whose header begins "solid"': binaryStl(cube).fill('solid facet outer loop ', 0, 80),
      'binary with padding': Buffer.concat([binaryStl(cube), Buffer.alloc(2)]),
    }),
  )('%s', (_, bytes) => expect(parseStl(bytes)).toEqual(flat(cube)));
});

test.each([
  ['an empty file', Buffer.alloc(0), /no triangles/],
  ['an empty solid', Buffer.from('solid a\nendsolid a\n'), /no triangles/],
  [
    'binary that is cut short',
    binaryStl(cube).fill('solid', 0, 5).subarray(0, 500),
    /12 triangles would take 684 bytes/,
  ],
  ['ASCII that is cut short', Buffer.from(text.slice(0, 70)), /line 3: the file ends/],
  ['a decimal comma', Buffer.from(text.replace('0.25', '0,25')), /"0,25" looks like a decimal comma/],
  ['a fourth corner', Buffer.from(text.replace('endloop', 'vertex 0 0 0 endloop')), /three lines/],
  ['a corner that is NaN', binaryStl([...cube, cube[0].with(1, [0, Number.NaN, 0])]), /triangle 13/],
])('refuses %s', (_, bytes, message) => expect(() => parseStl(bytes)).toThrow(message));

test('examples/sphere.stl is what examples/sphere.ts writes', () => {
  expect(readFileSync('examples/sphere.stl').equals(binaryStl(unitSphere(5)))).toBe(true);
});
