/** Small flows that between them use every kind of link, force and storage order. No two cells are alike. */
import { box, sphere } from '../../runtime/boundaries/shapes.ts';

const wave = (position, phase) => Math.sin(position.reduce((sum, x, axis) => sum + x * (0.9 + 0.7 * axis), phase));
const waves = (position, scale, phase = 0) => position.map((_, axis) => scale * wave(position, phase + 2 * axis));

export const stirred = {
  density: (position) => 1 + 0.03 * wave(position, 1),
  velocity: (position) => waves(position, 0.05),
};

export const walls = (...axes) =>
  Object.fromEntries(axes.flatMap((axis) => ['-', '+'].map((side) => [axis + side, { type: 'wall' }])));

const freeRates = (count) => Array.from({ length: count }, (_, i) => 0.7 + ((i * 7) % 11) / 10);

/** Open faces, slip, a moving wall, and solids that touch faces and each other. */
export function obstacleCourse(size) {
  const [nx, ny, nz] = size;
  return {
    size,
    omega: 1.4,
    force: [1e-4, -2e-4, 3e-4],
    initial: stirred,
    boundaries: {
      'x-': {
        type: 'inlet',
        velocity: { varies: 'both', at: ([, y], time) => [0.03 + 0.01 * Math.sin(y + time), 0, 0] },
      },
      'x+': { type: 'outlet', density: 1.01 },
      'y-': { type: 'slip' },
      'y+': { type: 'wall', velocity: [0.02, 0, -0.01] },
    },
    solids: [
      sphere({ centre: [nx / 2, ny / 2 + 0.2, 0.4], radius: 1.7 }),
      box({ from: [nx - 2.3, -1, nz / 2 - 0.8], to: [nx + 1, 1.2, nz / 2 + 1.1] }),
    ],
  };
}

export const FLOWS = {
  periodic: ['d3q27', { size: [7, 5, 3], omega: 1.7, force: [1e-3, -2e-3, 3e-3], initial: stirred }],
  'a closed box': [
    'd3q27',
    { size: [5, 3, 5], omega: 1.9, force: [1e-3, 0, 0], boundaries: walls('x', 'y', 'z'), initial: stirred },
  ],
  'rows longer than two vectors': [
    'd3q27',
    { size: [35, 2, 3], omega: 0.8, force: [0, 1e-3, 0], boundaries: walls('y'), initial: stirred },
  ],
  'one cell': ['d3q27', { size: [1, 1, 1], omega: 1.2, force: [1e-3, 2e-3, 0], initial: stirred }],
  'an obstacle course': ['d3q27', obstacleCourse([7, 5, 5])],
  'a thin channel with a force in time': [
    'd3q15',
    {
      size: [1, 3, 17],
      omega: freeRates(15),
      force: { varies: 'time', at: (time) => [1e-3 * Math.cos(time), 0, 1e-4 * time] },
      boundaries: walls('z'),
      initial: stirred,
    },
  ],
  'slip along the rows and a force in space and time': [
    'd2q9',
    {
      size: [16, 5],
      omega: 1.5,
      force: { varies: 'both', at: (position, time) => waves(position, 1e-3, time) },
      boundaries: { 'y-': { type: 'slip' }, 'y+': { type: 'slip' } },
      initial: stirred,
    },
  ],
  'a tall plane with a disc and an array of forces': [
    'd2q9',
    {
      size: [5, 19],
      omega: 1.95,
      force: Float64Array.from({ length: 5 * 19 * 2 }, (_, i) => 1e-3 * Math.sin(i)),
      solids: [sphere({ centre: [0.3, 18.1], radius: 1.9 })],
      initial: stirred,
    },
  ],
  'a line without a force': ['d1q3', { size: [9], omega: 1.3, boundaries: walls('x'), initial: stirred }],
  'speeds of 2 on a grid of 1 by 7': ['d2q25', { size: [1, 7], omega: 1.2, initial: stirred }],
  'speeds of 2': ['d2q25', { size: [9, 7], omega: 1.2, initial: stirred }],
};
