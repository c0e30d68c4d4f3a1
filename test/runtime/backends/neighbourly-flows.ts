/** Small flows that between them meet every kind of neighbour. */
import { expect } from 'vitest';
import { memo } from '../../../common/memo.ts';
import { createSimulation, sphere } from '../../../runtime/index.ts';
import { largestDifference, using } from '../../support/backends.ts';
import { stirred, walls } from '../flows.ts';
import { neighbourlyKernel, neighbourlyStepper } from './neighbourly.ts';

const [space, time] = [([, y]) => 1e-3 * Math.sin(y), (step) => Math.cos(step / 3)];
export const start = { omega: 1.3, initial: stirred };

export const open = {
  ...start,
  size: [37, 19],
  force: {
    varies: 'both',
    at: (position, step) => [space(position) * time(step), 0],
    products: [{ component: 0, space, time }],
  },
  inputs: { grip: { varies: 'space', at: ([x]) => x / 400 } },
  boundaries: {
    'x-': { type: 'inlet', velocity: [0.03, 0] },
    'x+': { type: 'outlet' },
    'y-': { type: 'slip' },
    'y+': { type: 'wall', parameters: { wet: 1.1 } },
  },
  parameters: { wet: 0.97 },
  solids: [sphere({ centre: [9.2, 0.6], radius: 3.4 }), sphere({ centre: [35.7, 11.1], radius: 4.2 })],
};

export const PLANES = {
  'a periodic box': ['d2q9', { ...start, size: [5, 19] }],
  'open faces, solids, and a force in space and time': ['d2q9', open],
  'walls that wet differently': [
    'd2q9',
    {
      ...start,
      size: [70, 4],
      parameters: { wet: 0.95 },
      boundaries: { ...walls('x', 'y'), 'y-': { type: 'wall', parameters: { wet: 1.1 } } },
    },
  ],
};

export const LARGER = {
  'three dimensions': [
    'd3q15',
    { ...start, size: [3, 9, 5], boundaries: { ...walls('z'), 'y-': { type: 'slip' }, 'y+': { type: 'slip' } } },
  ],
  'speeds of 2 between a wall and a mirror': [
    'd2q25',
    { ...start, size: [7, 5], parameters: { wet: 1.02 }, boundaries: { ...walls('y'), 'y+': { type: 'slip' } } },
  ],
};

const STRIDES = [0, 1, 3];

const historyOf = memo((entry) => {
  const stepper = neighbourlyStepper(...entry);
  return STRIDES.map((steps) => {
    stepper.advance(steps);
    return stepper.state();
  });
});

export function expectToFollow(entry, options, tolerance) {
  return using(createSimulation(neighbourlyKernel(entry[0]), entry[1], options), async (simulation) => {
    for (const [i, expected] of historyOf(entry).entries()) {
      await simulation.advance(STRIDES[i]);
      const { velocity, outputs } = await simulation.fields();
      expect(largestDifference(await simulation.populations(), expected.populations)).toBeLessThan(tolerance);
      expect(largestDifference(velocity, expected.velocity)).toBeLessThan(tolerance);
      expect(largestDifference(outputs.bend, expected.bend)).toBeLessThan(5 * tolerance);
    }
  });
}
