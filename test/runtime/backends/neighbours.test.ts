/** Kernels that read their neighbours, on every back end, against loops around the two-array stepper. */
import { describe, expect, test } from 'vitest';
import { memo } from '../../../common/memo.ts';
import { createSimulation, sphere } from '../../../runtime/index.ts';
import { largestDifference, missing, sameBits, TARGETS, using } from '../../support/backends.ts';
import { stirred, walls } from '../flows.ts';
import { withBindingsOf } from './bindings.ts';
import { neighbourlyKernel, neighbourlyStepper } from './neighbourly.ts';

const [space, time] = [([, y]) => 1e-3 * Math.sin(y), (step) => Math.cos(step / 3)];
const start = { omega: 1.3, initial: stirred };

const open = {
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
  solids: [sphere({ centre: [9.2, 0.6], radius: 3.4 }), sphere({ centre: [35.7, 11.1], radius: 4.2 })],
};

const FLOWS = {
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

const historyOf = memo((name) => {
  const stepper = neighbourlyStepper(...FLOWS[name]);
  return STRIDES.map((steps) => {
    stepper.advance(steps);
    return stepper.state();
  });
});

const kernel = neighbourlyKernel('d2q9');

async function stateAfter(creation, ...strides) {
  return using(creation, async (simulation) => {
    for (const steps of strides) await simulation.advance(steps);
    const [{ velocity, stress, outputs }] = await simulation.sample([{ from: [0, 0], to: simulation.size }], {
      stress: true,
    });
    return Float64Array.from([...(await simulation.populations()), ...velocity, ...stress, ...outputs.bend]);
  });
}

describe.for(TARGETS)('$name', ({ options, tolerance, skip }) => {
  // The larger lattices take long to compile, and share all their code with the other precision.
  const names = Object.keys(FLOWS).filter((name) => FLOWS[name][0] === 'd2q9' || options.precision === 'f32');

  test.skipIf(skip).each(names)('follows the plain stepper: %s', (name) =>
    using(createSimulation(neighbourlyKernel(FLOWS[name][0]), FLOWS[name][1], options), async (simulation) => {
      for (const [i, expected] of historyOf(name).entries()) {
        await simulation.advance(STRIDES[i]);
        const { velocity, outputs } = await simulation.fields();
        expect(largestDifference(await simulation.populations(), expected.populations)).toBeLessThan(tolerance);
        expect(largestDifference(velocity, expected.velocity)).toBeLessThan(tolerance);
        expect(largestDifference(outputs.bend, expected.bend)).toBeLessThan(5 * tolerance);
      }
    }),
  );

  test.skipIf(skip)('threads, depth, reading and a restart change no bit', async () => {
    const create = (changes) => createSimulation(kernel, open, { ...options, ...changes });
    const plain = await stateAfter(create({ threads: 1, depth: 1 }), 11);
    expect(sameBits(await stateAfter(create({ threads: 2, depth: 3 }), 4, 7), plain)).toBe(true);
    const second = await create({});
    await using(create({}), async (first) => {
      await first.advance(3);
      await first.fields();
      await first.advance(2);
      await second.restore(5, (box) => first.populations(box));
    });
    expect(sameBits(await stateAfter(second, 6), plain)).toBe(true);
  });
});

test.skipIf(missing.webgpu)('slabs change no bit', async () => {
  const flow = { ...open, size: [200, 19] };
  const [whole, cut] = [undefined, 2 ** 16].map((bytes) => () => withBindingsOf(bytes, kernel, flow));
  expect(sameBits(await stateAfter(cut(), 5), await stateAfter(whole(), 5))).toBe(true);
});

test('refuses parameters of a wall that the kernel lacks', async () => {
  const boundaries = { ...walls('y'), 'y+': { type: 'wall', parameters: { wett: 1 } } };
  await expect(createSimulation(kernel, { ...start, size: [4, 4], boundaries })).rejects.toThrow(
    /boundaries\.y\+.*did you mean "wet"/,
  );
});
