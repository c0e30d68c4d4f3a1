/** The smallest forms of cases that the draw has found, and that another seed would not find again. */
import { expect, test } from 'vitest';
import { run } from '../apps/cases/support.ts';

const BOX = { scheme: 'd2q9', size: [8, 6], viscosity: 0.1, steps: 20 };
const LID = { type: 'wall', velocity: [0, 0.02] };
const WALLS = { 'x-': LID, 'x+': 'wall', 'y-': 'wall', 'y+': 'wall' };

test('a lid keeps mass under a force that follows the velocity', async () => {
  const { massChange } = await run({ ...BOX, boundaries: { 'x-': LID, 'x+': 'wall' }, force: ['0.01*uy', 0] });
  expect(Math.abs(massChange)).toBeLessThan(1e-14);
});

test('walls keep a scalar under gravity', async () => {
  const scalars = { T: { diffusivity: 0.05, initial: 'x*y/12' } };
  const result = await run({ ...BOX, boundaries: WALLS, scalars, gravity: [-2e-4, 1e-4] });
  expect(result.scalars.T.total).toBeCloseTo(48, 11);
});

test('a strain rate is finite where a force of the kernel is 0, but would not be at the offset of its scalar', async () => {
  const { maxSpeed } = await run({
    ...BOX,
    units: { dx: 1e-4, dt: 3.6e-5, density: 1600 },
    models: ['power-law'],
    parameters: { n: 1.4 },
    viscosity: 4.7e-6,
    scalars: { T: { diffusivity: 8e-6, initial: 293, offset: 292 } },
    force: [0, '123456790.12345679*(3e-4*(T - 293))'],
  });
  expect(maxSpeed).toBeLessThan(1e-12);
});

test('a staircase that is two cells wide is the same whichever way its width rounds', async () => {
  const speedPast = async (width) => {
    const solids = [{ box: { from: [1.8, 1.7], to: [1.8 + width, 4.2] }, surface: 'staircase' }];
    return (await run({ ...BOX, solids, initial: { velocity: [0.02, 0.01] } })).maxSpeed;
  };
  expect(await speedPast(2 - 1e-15)).toBe(await speedPast(2 + 1e-15));
});
