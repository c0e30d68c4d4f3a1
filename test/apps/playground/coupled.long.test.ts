/** Schemes that reach past one set of populations, through the worker's task for each view. */
import { expect, test } from 'vitest';
import { readCatalogue } from '../../../apps/playground/worker/catalogue.ts';
import { advanceFlow, startFlow } from '../../../apps/playground/worker/flow.ts';
import { deriveOutline, emitCode, readScheme } from '../../../apps/playground/worker/scheme.ts';
import { findStability } from '../../../apps/playground/worker/stability.ts';
import { describeTransport } from '../../../apps/playground/worker/transport.ts';

const { builtins, examples } = readCatalogue();
const example = (name) => ({ text: examples.get(name), overrides: {} });
const modelled = (model) => ({ text: builtins.get('d2q9'), overrides: { models: [model] } });

test.each([
  ['mhd', example('mhd'), 'street'],
  ['euler', example('euler'), 'blast'],
  ['pseudopotential', example('pseudopotential'), 'layers'],
  ['hybrid-regularised', example('hybrid-regularised'), 'street'],
  ['thermal-d2q37', example('thermal-d2q37'), 'blast'],
  ['brinkman', modelled('brinkman'), 'convection'],
  ['two-phase', modelled('two-phase'), 'street'],
  ['d2q9', { text: builtins.get('d2q9'), overrides: {} }, 'bubbles'],
  ['kbc', modelled('kbc'), 'layers'],
  ['bingham', modelled('bingham'), 'layers'],
])('%s is derived, analysed, printed and run', async (_, source, scene) => {
  const { parameters, state, warnings } = readScheme(source).value;
  const dials = { parameters, viscosity: 0.05 };
  expect(warnings).toEqual([]);
  expect(deriveOutline(source).length).toBeGreaterThan(3);
  const chapters = describeTransport({ source, state, ...dials });
  expect(chapters[0].equations.length).toBeGreaterThan(0);
  expect(JSON.stringify(chapters)).not.toMatch(/NaN|undefined/);
  const { files } = await emitCode({ source, target: 'python', form: 'fast', departures: false, only: 'collide' });
  expect([...files.values()].join()).toMatch(/def collide/);

  let frame = await startFlow({ source, scene, backend: 'wasm', ...dials });
  while (frame.step < 200) frame = await advanceFlow({ steps: 200 - frame.step, milliseconds: 1e6, ...dials });
  const fastest = frame.velocity.reduce((most, speed) => Math.max(most, Math.abs(speed)), 0);
  expect(fastest).toBeGreaterThan(1e-3);
  expect(fastest).toBeLessThan(0.3);
});

test('a system is analysed in the state of its sliders, has no speed limit, and cannot be stirred', async () => {
  const fluid = { source: example('euler'), parameters: {}, viscosity: 0.05 };
  const at = (state) => findStability({ ...fluid, state, speed: 0.1 });
  expect(at({ E: 0.1 })).toMatchObject({ limit: undefined, worst: { stable: true } });
  expect(at({ E: 2 }).worst.stable).toBe(false);
  await expect(startFlow({ ...fluid, scene: 'dye', backend: 'wasm' })).rejects.toThrow(
    'no formula of euler uses a velocity',
  );
});
