/** Kernels that read their neighbours, on every back end, against loops around the two-array stepper. */
import { describe, expect, test } from 'vitest';
import { createSimulation } from '../../../runtime/index.ts';
import { missing, sameBits, TARGETS, using } from '../../support/backends.ts';
import { walls } from '../flows.ts';
import { withBindingsOf } from './bindings.ts';
import { neighbourlyKernel } from './neighbourly.ts';
import { expectToFollow, open, PLANES, start } from './neighbourly-flows.ts';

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
  test.skipIf(skip).each(Object.keys(PLANES))('follows the plain stepper: %s', (name) =>
    expectToFollow(PLANES[name], options, tolerance),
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
