/** The tasks of the page's worker, which need no browser. */
import { expect, test } from 'vitest';
import { CONVECTION, channelSpeed } from '../../../apps/playground/flow/scenes.ts';
import { readCatalogue } from '../../../apps/playground/worker/catalogue.ts';
import { advanceFlow, startFlow } from '../../../apps/playground/worker/flow.ts';
import { readScheme } from '../../../apps/playground/worker/scheme.ts';
import { describeTransport } from '../../../apps/playground/worker/transport.ts';

const { builtins, examples } = readCatalogue();
const D2Q9 = builtins.get('d2q9');

function transport(text, parameters = {}) {
  const chapters = describeTransport({ source: { text, overrides: {} }, viscosity: 0.05, parameters });
  return Object.fromEntries(
    chapters.flatMap(({ equations = [] }) => equations.map(({ left, lines }) => [left, lines[0]])),
  );
}

test.for([
  ['let: {p: rho*ux + «uw»}'],
  ['let:\n  p: "rho * «uw» + uw"'],
  ['let:\n  p: >-\n    rho + ux\n    + 2*«uw»'],
  ['let:\n  p: rho +\n       «uw»'],
  ['attractors: {x^2 + y^2: rho*«pp»}'],
  ['equilibrium: w*«rh»'],
  ['rates: {«blk»: «1.2»}'],
  ['«models»: [smagorinski]'],
])('a mistake is placed: %j', ([marked]) => {
  const text = D2Q9 + marked.replace(/[«»]/g, '');
  const { places } = readScheme({ text, overrides: {} }).mistake;
  const shown = places.reduceRight(
    (all, { from, to }) => `${all.slice(0, from)}«${all.slice(from, to)}»${all.slice(to)}`,
    text,
  );
  expect(shown).toBe(D2Q9 + marked);
});

test('an example is named after its file', () => {
  const { value } = readScheme({ text: examples.get('shallow-water'), overrides: {} });
  expect(value).toMatchObject({ name: 'shallow-water', parameters: { g: 0.5 } });
});

test('the rate gives the viscosity that was asked for, whatever the pressure', () => {
  const equations = transport(examples.get('shallow-water'), { g: 0.2 });
  expect(equations['c_s^2']).toBe('\\rho g');
  expect(equations['\\nu']).toMatch(/^0\.05 = .*\\rho g /);
});

test('a scalar has a diffusivity and no viscosity', () => {
  const equations = transport(builtins.get('d2q5'));
  expect(equations.D).toMatch(/^0\.05 = /);
  expect(equations).not.toHaveProperty(['\\nu']);
});

test('an irrational speed of sound shows no fraction of dozens of digits', () => {
  const text = `${D2Q9}cs2: sqrt(2)/4`;
  const { cs2, weights } = readScheme({ text, overrides: {} }).value;
  const equations = transport(text);
  expect(cs2.exact).toBe('0.353553');
  expect(equations).toHaveProperty(['\\nu_4']);
  expect([...weights.map(({ exact }) => exact), ...Object.values(equations)].join()).not.toMatch(
    /\d{13}(\/|\}\{)|(\/|\}\{)\d{13}/,
  );
});

async function run(text, scene, viscosity, steps) {
  const dials = { viscosity, parameters: {} };
  let frame = await startFlow({ source: { text, overrides: {} }, scene, backend: 'wasm', ...dials });
  while (frame.step < steps) frame = await advanceFlow({ steps: steps - frame.step, milliseconds: 1e6, ...dials });
  return frame;
}

test.for([
  ['stretched cells', `${D2Q9}spacing: [0.5, 0.625]`, 34],
  ['velocities that skip a cell', builtins.get('d2q25'), 43],
])('the channel has its parabola with %s', async ([, text, cells]) => {
  const frame = await run(text, 'channel', 0.2, 8000);
  const middle = Math.floor(cells / 2);
  expect(frame.size).toEqual([3, cells]);
  expect(frame.velocity[6 * middle] / channelSpeed((middle + 0.5) * frame.sides[1], frame)).toBeCloseTo(1, 1);
});

test('on stretched cells the cylinder has the same drag, taken over two steps', async () => {
  async function dragOn(text) {
    const { forces } = await run(text, 'street', 0.05, 600);
    const next = await advanceFlow({ steps: 1, milliseconds: 1e6, viscosity: 0.05, parameters: {} });
    return forces[0][0] + next.forces[0][0];
  }
  expect((await dragOn(`${D2Q9}spacing: [0.625, 0.5]`)) / (await dragOn(D2Q9))).toBeCloseTo(1, 1);
});

test('convection carries the same heat on stretched cells, and more than conduction would', async () => {
  const heatOn = async (text) => (await run(text, 'convection', 0.006, 300)).heat;
  const { width, height, diffusivity } = CONVECTION;
  const heat = await heatOn(D2Q9);
  expect(heat).toBeGreaterThan((4 * diffusivity * width) / height);
  expect((await heatOn(`${D2Q9}spacing: [0.625, 0.5]`)) / heat).toBeCloseTo(1, 1);
});
