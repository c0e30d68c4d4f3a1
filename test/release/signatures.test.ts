/** Checkpoints hold these. They are what release 0cfae69 gives to schemes whose cs2 is a long decimal. */
import { expect, test } from 'vitest';
import { signatureOf } from '../../derive/codegen/blueprint/signature.ts';
import { createScheme } from '../../derive/frontend/create.ts';

const D2Q9 = [
  [0, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, -1],
  [-1, 1],
  [1, -1],
  [1, 1],
];
const moments = [1, 'x', 'y', '2*x*y', 'x^2-y^2', '3*x^2+3*y^2-2', 'x^2*y', 'x*y^2', 'x^2*y^2'];

test.each([
  ['93fe7aee3f4dd035', { velocities: [0, 1, -1, 2, -2], cs2: 0.70000001 }],
  ['2751691ed289ba0f', { velocities: [...D2Q9, [2, 0], [-2, 0], [0, 2], [0, -2]], cs2: 0.4999999 }],
  ['75c1b3578dc6613c', { velocities: D2Q9, cs2: 0.3333333333333333, moments }],
])('the signature %s stays', (signature, file) => expect(signatureOf(createScheme(file))).toBe(signature));
