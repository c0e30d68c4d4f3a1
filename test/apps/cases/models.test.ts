/** What a case gives to a scheme that reaches past its cell: units, inputs, gravity, and the scheme's own scalars. */
import { expect, test } from 'vitest';
import { maxwellDensities } from '../../../apps/validation/benchmarks/coexistence.ts';
import { builtinText } from '../../../derive/frontend/builtin.ts';
import { cellsOf, load, run, scratch, worst, writeIn } from './support.ts';

function beside(lines, files = {}) {
  const folder = scratch();
  for (const [name, content] of Object.entries({ 'own.yaml': `${builtinText('d2q9')}\n${lines}`, ...files }))
    writeIn(folder, name, content);
  return folder;
}

const WALLS = { 'y-': 'wall', 'y+': 'wall' };

test.each([
  ['models: [power-law]\nparameters: {n: 0.5}', (s) => 1e-4 * s ** -0.5],
  ['viscosity: nu0*(1 + 0.5*strain)', (s) => 1e-4 * (1 + 0.5 * s)],
  ['let: {slow: "max(strain, 3)"}\nviscosity: nu0/sqrt(slow)', (s) => 1e-4 / Math.sqrt(Math.max(s, 3))],
  ['parameters: {n: 0.6, K: {default: 0.2, unit: Pa*s^n}}\nviscosity: K*strain^(n - 1)/rho', (s) => 2e-4 * s ** -0.4],
  ['models: [bingham]\nparameters: {yield_stress: 0.1}', (s) => 1e-4 + 1e-4 / s],
  ['models: [smagorinsky]\nparameters: {Cs: 2}', (s) => 1e-4 + 4e-6 * s],
])('in SI, %j has the viscosity of its formula whatever the step is', async (lines, viscosity) => {
  for (const dt of [1e-3, 4e-4]) {
    const cells = await cellsOf(
      {
        scheme: 'own.yaml',
        size: [1, 4],
        units: { dx: 1e-3, dt, density: 1000 },
        viscosity: 1e-4,
        boundaries: { 'y-': 'wall', 'y+': { type: 'wall', velocity: [0.016, 0] } },
        duration: 1.5,
        output: { fields: ['stress'] },
      },
      { folder: beside(lines) },
    );
    expect(worst(cells, ({ sxy }) => sxy / (1000 * 4 * viscosity(4)) - 1)).toBeLessThan(1e-3);
  }
});

test('a vortex of a fluid that thins decays alike on stretched and on square cells', async () => {
  const energy = async (lines, rows) => {
    const velocity = ['0.01*sin(k*x)*cos(k*y)', '-0.01*cos(k*x)*sin(k*y)'];
    const document = {
      scheme: 'own.yaml',
      size: [24, rows],
      constants: { k: '2*pi/24' },
      viscosity: 0.002,
      initial: { velocity },
      steps: 150,
    };
    const cells = await cellsOf(
      { ...document, models: ['power-law'], parameters: { n: 0.5 } },
      { folder: beside(lines) },
    );
    return Math.log(cells.reduce((sum, { ux, uy }) => sum + ux ** 2 + uy ** 2, 0) / cells.length / 5e-5);
  };
  expect((await energy('spacing: [1, 1/2]', 48)) / (await energy('', 24))).toBeCloseTo(1, 1);
});

test('an input is a formula or an image, and a checkpoint knows which', async () => {
  const folder = beside('', { 'mask.txt': '0 0 0 0\n0 0 0 0\n2 2 2 2\n2 2 2 2\n' });
  const document = (porous) => ({
    scheme: 'd2q9',
    models: ['brinkman'],
    size: [4, 4],
    omega: 1,
    force: [1e-5, 0],
    parameters: { permeability: 2 },
    inputs: { porous },
    steps: 20,
  });
  const [image, formula] = [{ image: 'mask.txt' }, '2*step(y - 2)'];
  const [first, second] = [await cellsOf(document(image), { folder }), await cellsOf(document(formula), { folder })];
  expect(first.map(({ ux }) => ux).sort()).toEqual(second.map(({ ux }) => ux).sort());
  expect(Math.max(...first.map(({ ux }) => ux))).toBeLessThan(1.5e-4);
  await run({ ...document(image), output: { checkpoint: 'c' } }, { folder });
  writeIn(folder, 'mask.txt', '0 0 0 0\n0 0 0 0\n2 2 2 2\n2 2 2 1\n');
  await expect(run(document(image), { folder, resume: 'c' })).rejects.toThrow('differs in inputs');
});

test("gravity and a drag in rho and ux reach Darcy's speed, in SI", async () => {
  const { meanVelocity } = await run({
    scheme: 'd2q9',
    size: [2, 2],
    units: { dx: 1e-3, dt: 1e-3, density: 800 },
    viscosity: 1e-4,
    initial: { density: 900 },
    force: ['-rho*ux/0.004', '-3000*uy*100'],
    gravity: [2, -1],
    steps: 200,
  });
  expect(meanVelocity[0]).toBeCloseTo(2 * 0.004, 12);
  expect(meanVelocity[1]).toBeCloseTo(-900 / 3e5, 12);
});

test('a constant called rho stays a constant', async () => {
  const { kernel } = await load({
    scheme: 'd2q9',
    size: [2, 2],
    omega: 1,
    constants: { rho: 2 },
    force: ['1e-6*rho', 0],
    steps: 1,
  });
  expect(kernel.ownForce).toBeUndefined();
});

test("a case starts and bounds the scheme's own scalars, beside those that it adds", async () => {
  const folder = beside('scalars: {T: {rates: {diffusion: 1}}}');
  const scalars = {
    c: { diffusivity: 0.1, source: '1e-3*T' },
    T: { initial: 'y/8', boundaries: { 'y-': { value: 0 }, 'y+': { value: 1 } } },
  };
  const cells = await cellsOf(
    { scheme: 'own.yaml', size: [1, 8], omega: 1.2, boundaries: WALLS, scalars, steps: 1000 },
    { folder },
  );
  expect(worst(cells, ({ y, T }) => T - y / 8)).toBeLessThan(1e-9);
  expect(cells.reduce((sum, { c }) => sum + c, 0) / 8).toBeCloseTo(0.5, 3);
});

test('the hybrid regularised collision has the viscosity that is asked for', async () => {
  const scheme = `${process.cwd()}/examples/schemes/hybrid-regularised.yaml`;
  const document = {
    scheme,
    size: [1, 48],
    viscosity: 0.05,
    parameters: { sigma: 0.9 },
    initial: { velocity: ['0.01*sin(2*pi*y/48)', 0] },
  };
  const [early, late] = await Promise.all([100, 500].map((steps) => run({ ...document, steps })));
  expect(Math.log(early.maxSpeed / late.maxSpeed) / (400 * ((2 * Math.PI) / 48) ** 2) / 0.05).toBeCloseTo(1, 1);
});

test("Maxwell's rule gives the densities that quadrature does for Carnahan and Starling's fluid", () => {
  expect(maxwellDensities(0.8).map((density) => density.toPrecision(3))).toEqual(['0.0217', '0.307']);
});

test.each([
  [{ inputs: { porous: 1 } }, '', 'inputs: d2q9 has no input "porous"'],
  [{ parameters: { porous: 1 } }, 'models: [brinkman]', 'parameters: "porous" has a value for each cell'],
  [
    { parameters: { n: -0.5 }, viscosity: 1e-3, omega: undefined },
    'models: [power-law]',
    'model power-law: viscosity: it has no solution',
  ],
  [{ scalars: { T: { diffusivity: 1 } } }, 'scalars: {T: {}}', 'scalars.T.diffusivity: d2q9 defines this scalar'],
  [{ scalars: { T: {} } }, '', 'scalars.T.diffusivity: missing'],
  [{ force: ['-ux*abs(ux)', 0] }, '', 'force: it cannot be solved for the velocity'],
  [{ gravity: [0, 0, -1] }, '', 'gravity: needs 2 entries'],
])('%j is refused', async (changes, lines, message) => {
  const document = { scheme: 'own.yaml', size: [2, 2], omega: 1, steps: 1, ...changes };
  await expect(load(document, beside(lines))).rejects.toThrow(message);
});
