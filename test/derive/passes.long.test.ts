import { expect, test } from 'vitest';
import { collisionOf } from '../../derive/compiler/collision.ts';
import { createScheme } from '../../derive/frontend/create.ts';

test('a lattice of 125 velocities derives, and passes the exact check', () => {
  const speeds = [-2, -1, 0, 1, 2];
  const velocities = speeds.flatMap((x) => speeds.flatMap((y) => speeds.map((z) => [x, y, z])));
  const program = collisionOf(
    createScheme({ velocities, cs2: 1 }),
    { shearOnly: true, forced: true },
    { form: 'fast', departures: false },
  );
  expect(program.outputs.size).toBe(4 + 125);
});
