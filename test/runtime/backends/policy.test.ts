// A page may forbid `new Function`, and its solids must work all the same.
import { afterEach, expect, test, vi } from 'vitest';
import { builtinScheme, couple, createSimulation, cylinder, deriveKernel } from '../../../index.ts';

afterEach(() => vi.unstubAllGlobals());

const turning = { varies: 'both', at: ([x, y], t) => [-(y - 6), x - 6].map((arm) => 0.01 * arm * Math.cos(t / 5)) };
const SOLIDS = {
  staircase: [{ ...cylinder({ centre: [6, 6], radius: 2.3 }), staircase: true }],
  curved: [
    { ...cylinder({ centre: [6, 6], radius: 2.3 }), velocity: turning },
    cylinder({ centre: [14.2, 5], radius: 2.6 }),
  ],
};

async function stateOf(kernel, flow) {
  const simulation = await createSimulation(kernel, flow, { backend: 'ts' });
  await simulation.advance(9);
  const state = [await simulation.populations(), await simulation.loads()];
  simulation.dispose();
  return state;
}

test.for([
  ['staircase', undefined],
  ['curved', 'flow'],
  ['curved', builtinScheme('d2q5')],
])('%s walls give the same bits where no code can be built from text', async ([name, scheme]) => {
  const fluid = builtinScheme('d2q9');
  const kernel = deriveKernel(scheme ? couple(fluid, { scalars: { c: { diffusivity: 0.1, scheme } } }) : fluid);
  const scalars = scheme && { c: { initial: 0.5, solids: [{ value: 1 }, { flux: 0.01 }] } };
  const flow = { size: [20, 12], omega: 1.9, force: [1e-3, 0], solids: SOLIDS[name], scalars };
  const expected = await stateOf(kernel, flow);
  const refuse = vi.fn(() => {
    throw new EvalError('refused by the policy');
  });
  vi.stubGlobal('Function', new Proxy(Function, { construct: refuse }));
  expect(await stateOf(kernel, flow)).toEqual(expected);
  expect(refuse).toHaveBeenCalled();
});
