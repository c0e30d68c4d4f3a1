/** The mesh in tube.stl. Run this file to write it again. */
import { writeFileSync } from 'node:fs';
import { binaryStl } from './sphere.ts';

const SIDES = 128;

const corner = (x: number, side: number): number[] => {
  const angle = (2 * Math.PI * (side % SIDES)) / SIDES;
  return [x, Math.cos(angle), Math.sin(angle)];
};

const triangles = Array.from({ length: SIDES }, (_, side) => [
  [corner(0, side), corner(0, side + 1), corner(1, side + 1)],
  [corner(0, side), corner(1, side + 1), corner(1, side)],
]);

writeFileSync(new URL('tube.stl', import.meta.url), binaryStl(triangles.flat()));
