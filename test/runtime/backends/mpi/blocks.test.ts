/** What one rank holds, sends and computes. These tests need no MPI. */
import { expect, test } from 'vitest';
import { loneRank } from '../../../../apps/validation/lone-rank.ts';
import { volumeOf } from '../../../../runtime/grid/box.ts';
import { cutForRanks } from '../../../../runtime/grid/domain.ts';
import { createSimulation } from '../../../../runtime/index.ts';
import { kernelOf, using } from '../../../support/backends.ts';

function stepOnce(kernel, flow, world) {
  const creation = createSimulation(kernel, { omega: 1.5, ...flow }, { backend: 'ts', world });
  return using(creation, (simulation) => simulation.advance(1));
}

test.each([2, 3, 4, 7, 12, 1000])('%i ranks share all the cells of an uneven grid, about equally', (ranks) => {
  const volumes = cutForRanks([509, 499, 503], ranks).blocks.map(volumeOf);
  expect([volumes.length, volumes.reduce((a, b) => a + b)]).toEqual([ranks, 509 * 499 * 503]);
  expect(Math.max(...volumes) / Math.min(...volumes)).toBeLessThan(1.15);
});

test('a grid that is too small for the ranks is refused', () => {
  expect(() => cutForRanks([3, 3, 3], 5)).toThrow('cannot be cut into 5 blocks; use fewer ranks');
});

test('webgpu is refused, since each rank would hold the whole grid', async () => {
  const options = { backend: 'webgpu', world: loneRank(0, 2, () => ({})) };
  await expect(createSimulation(kernelOf('d2q9'), { size: [8, 8], omega: 1 }, options)).rejects.toThrow('among ranks');
});

const closedInZ = { 'z-': { type: 'wall' }, 'z+': { type: 'wall' } };

test.each([
  ['9 of the 27 through each cut', {}, { 1: 9 * 40 * 4, 2: 9 * 40 * 4 }],
  ['none through a wall', closedInZ, { 1: 9 * 40 * 4 }],
])(
  'a rank sends only the populations that cross, in one message to each neighbour: %s',
  async (_, boundaries, counts) => {
    const messages = [];
    const world = loneRank(0, 3, (outgoing) => void messages.push(...outgoing));
    await stepOnce(kernelOf('d3q27'), { size: [40, 4, 35], boundaries }, world);
    expect(messages.map(({ rank, values }) => [String(rank), values.length]).sort()).toEqual(Object.entries(counts));
  },
);

test('the rows at the cuts go first, and all the others are computed while the messages travel', async () => {
  const d2q9 = kernelOf('d2q9');
  let events = '';
  const kernel = {
    ...d2q9,
    ts: (variant) => {
      const row = d2q9.ts(variant);
      return (...args) => {
        events += 'r';
        return row(...args);
      };
    },
  };
  const world = loneRank(1, 2, () => {
    events += '<';
    return { finish: () => (events += '>') };
  });
  await stepOnce(kernel, { size: [32, 20] }, world);
  expect(events).toBe('rr<rrrrrrrr>');
});

test('the memory that a rank asks for falls as 1/N', async () => {
  const bytesWith = async (ranks) => {
    let bytes = 0;
    const ts = () => (memory) => {
      bytes = memory.buffer.byteLength;
      return true;
    };
    await stepOnce(
      { ...kernelOf('d2q9'), ts },
      { size: [200, 1600] },
      loneRank(0, ranks, () => ({})),
    );
    return bytes;
  };
  const whole = await bytesWith(1);
  expect(whole).toBeGreaterThan(200 * 1600 * 9 * 8);
  for (const ranks of [2, 4, 8]) expect((ranks * (await bytesWith(ranks))) / whole).toBeCloseTo(1, 1);
});
