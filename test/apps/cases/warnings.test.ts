/** Results and warnings that must speak of the flow as it really is. */
import { describe, expect, test } from 'vitest';
import { caseWarnings } from '../../../apps/cases/survey/index.ts';
import { readDocument } from '../../../common/document.ts';
import { readText } from '../../../common/files.ts';
import { momentforge } from '../../support/cli.ts';
import { fixture, load, run, runLoaded } from './support.ts';

const WASM = { backend: 'wasm', threads: 1 };

describe('a reaction', () => {
  const beaker = (scalars, steps = 1) => ({ scheme: 'd2q9', size: [4, 3], omega: 1, scalars, steps });
  const reacting = (initial, source) => ({ diffusivity: 0.1, initial, source });

  test('that is too fast for the step draws a warning, with a step that will do', async () => {
    const { status, stdout, stderr } = await momentforge([
      'run',
      'test/fixtures/flows/fast-reaction.yaml',
      '--json',
      '--backend',
      'ts',
    ]);
    const warning = /scalars.A.source: the reaction is too fast .* at step 0: its rate times dt is 2\. .* below 0.025/;
    expect([status, JSON.parse(stdout).warnings]).toEqual([0, [expect.stringMatching(warning)]]);
    expect(stderr).toMatch(warning);
    const slower = await runLoaded(await fixture('fast-reaction', { units: { dx: 1e-3, dt: 0.02 } }));
    expect(slower.warnings).toEqual([]);
    expect([slower.scalars.A.max, slower.scalars.B.min]).toEqual([expect.closeTo(0, 15), expect.closeTo(1, 12)]);
  });

  test.each([
    ['as it runs away', { T: reacting(0, '1e-3*exp(T)*step(30 - T)') }, 1200, /T.source.* at step (99\d|100\d):/],
    ['for a few steps only', { A: reacting(1, '-exp(-(t - 700)^2/9)*A') }, 2000, /at step (699|70[01]):/],
    ['in one cell only', { A: reacting('step(x - 3)*step(y - 2)', '-A^2') }, 1, /rate times dt is 2\./],
    ['as an oscillation', { a: reacting(1, '1e3*b'), b: reacting(0, '-1e-3*a') }, 1, /rate times dt is 1(.0\d)?\./],
  ])('that becomes so %s draws one too', async (_, scalars, steps, message) => {
    const heard = [];
    await run(beaker(scalars, steps), { onWarning: (warning) => heard.push(warning) }).catch(() => undefined);
    expect(heard).toEqual([expect.stringMatching(message)]);
  });

  test.each([
    ['whose scalars have very different units', { A: reacting(1, '-0.01*A'), T: reacting(0, '1e4*A') }],
    ['that starts at a threshold', { T: reacting(1, '1e-3*step(T - 1) - 1e-4*sqrt(T - 1)') }],
  ])('%s, but is slow, draws none', async (_, scalars) => {
    expect((await run(beaker(scalars, 20))).warnings).toEqual([]);
  });
});

describe('a viscosity that the fluid does not have', () => {
  const slit = (changes) => fixture('non-newtonian-permeability', { size: [1, 16], force: [4e-5, 0], ...changes });

  test('gives no permeability, Mach number or Reynolds number', async () => {
    const flowCase = await slit({});
    const { permeability, maxSpeed, warnings } = await runLoaded(flowCase, WASM);
    const peak = (1.5 / 2.5) * 4e-5 ** (1 / 1.5) * 8 ** (1 + 1 / 1.5);
    const { mach, reynolds } = flowCase.scales;
    expect([permeability, warnings, caseWarnings(flowCase)]).toEqual([undefined, [], []]);
    const ratios = [maxSpeed / peak, mach / (peak * Math.sqrt(3)), reynolds / (peak ** 0.5 * 16 ** 1.5)];
    for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(0.02);
  });

  test('nor a warning of its Mach number or its stability', async () => {
    const thinning = await slit({
      parameters: { n: 0.5 },
      viscosity: 1e-4,
      force: [1e-7, 0, 0],
      scheme: 'd3q15',
      size: [8, 16, 8],
    });
    expect(thinning.scales.mach).toBeLessThan(0.01);
    expect(caseWarnings(thinning)).toEqual([]);
  });

  test('but it is warned of if it is unstable at the viscosity of its flow', async () => {
    const box = { scheme: 'd3q15', size: [8, 8, 8], boundaries: {}, force: undefined, parameters: { n: 0.5 } };
    const warningsAt = async (viscosity) =>
      caseWarnings(await slit({ ...box, viscosity, reference: { speed: 0.08, length: 8 } }));
    expect([await warningsAt(1e-4), await warningsAt(0.01)]).toEqual([
      [expect.stringMatching(/linearly unstable .* omega 1.988/)],
      [],
    ]);
  });

  test.each([
    ['a power of 1', { parameters: { n: 1 }, viscosity: 0.1 }],
    ['eddies too small to matter', { models: ['smagorinsky'], parameters: {}, viscosity: 0.1 }],
  ])('but with %s there is a permeability', async (_, changes) => {
    const { permeability } = await runLoaded(await slit({ ...changes, force: [1e-6, 0] }), WASM);
    expect(permeability / (16 ** 2 / 12)).toBeCloseTo(1, 2);
  });

  test('nor does one that follows a scalar', async () => {
    const scalars = { T: { diffusivity: 1e-3, initial: 'y/16' } };
    const flowCase = await slit({ models: [], parameters: {}, scalars, viscosity: '0.01 + T', steps: 10 });
    expect([flowCase.scales.mach, (await runLoaded(flowCase)).permeability]).toEqual([0, undefined]);
  });

  test.each([
    ['nu_max', { n: 0.5, nu_max: 0.2 }, 0.01],
    ['nu_min', { n: 1.5, nu_min: 0.1 }, 1],
  ])('is named where the bound %s puts it in the place of the law', async (name, parameters, viscosity) => {
    const { warnings } = await runLoaded(await slit({ parameters, viscosity, force: [2e-5, 0] }), WASM);
    expect(warnings).toEqual([expect.stringContaining(`the bound ${name} on the viscosity`)]);
  });
});

test('the Mach number counts the weight of the fluid as a force', async () => {
  const slit = {
    scheme: 'd2q9',
    size: [1, 16],
    viscosity: 0.1,
    boundaries: { 'y-': 'wall', 'y+': 'wall' },
    steps: 1e4,
  };
  const { speed } = (await load({ ...slit, force: [2e-5, 0], gravity: [1e-5, -1e-4], initial: { density: 2 } })).scales;
  expect(speed).toBeCloseTo((2e-5 * 16 ** 2) / (8 * 0.1), 12);
});

describe('a scalar on d2q5 is warned of', () => {
  async function warningsOn(scheme, name, changes = {}) {
    const { scalars } = readDocument(readText(`test/fixtures/flows/${name}.yaml`));
    const named = Object.entries(scalars).map(([key, entry]) => [key, { ...entry, scheme }]);
    const flowCase = await fixture(name, { scalars: Object.fromEntries(named), steps: 100, ...changes });
    return [...caseWarnings(flowCase), ...(await runLoaded(flowCase, WASM)).warnings].filter((text) =>
      text.includes('will be off'),
    );
  }

  test.each([
    ['turning-wall-scalar', [/scalars.T: on d2q5 .* a moving wall makes it uneven/]],
    ['lid-corner-scalar', [/a moving wall/, /compressed/]],
    ['corner-throat-scalar', [/cells that touch at a corner/]],
    ['tracer-lost-to-pressure', [/compressed with the fluid, whose density varies by/]],
    ['effective-diffusivity', [/scalars.b: .* slips along the solids/, /scalars.c: .* slips along the solids/]],
    ['staircase-flux', []],
  ])('in %s as it must be', async (name, wanted) => {
    expect(await warningsOn('d2q5', name)).toEqual(wanted.map((pattern) => expect.stringMatching(pattern)));
  });

  test('where it is carried fast', async () => {
    const changes = {
      solids: [],
      scalars: { T: { diffusivity: 0.1, scheme: 'd2q5', initial: 'x' } },
      initial: { velocity: [0.1, 0.1] },
    };
    expect(await warningsOn('d2q5', 'staircase-flux', changes)).toEqual([
      expect.stringMatching(/loses up to 6% of its diffusivity/),
    ]);
  });
});

describe('any name serves as a key', () => {
  const gained = ({ scalars, fluxes, solids }) => [scalars.T.total, Object.values(fluxes.T), solids[0].fluxes.T];

  test('a solid named like a face keeps its own flux, and leaves that of the face', async () => {
    const flowCase = await fixture('solid-named-as-face');
    const { fluxes, solids } = await runLoaded(flowCase);
    expect(fluxes.T).toEqual({ 'y-': expect.any(Number), 'y+': 0, 'solid y-': solids[0].fluxes.T });
    expect(fluxes.T['y-']).not.toBeCloseTo(solids[0].fluxes.T, 3);
    expect(caseWarnings(flowCase)).toEqual([expect.stringMatching(/solids\[0\] is named like the face y-/)]);
  });

  test.each(['__proto__', 'constructor', 'toString', '0'])('a solid named %s takes its condition', async (name) => {
    const named = (key) => ({
      solids: [{ name: key, cylinder: { centre: [6, 4], radius: 2 } }],
      scalars: { T: { diffusivity: 0.05, boundaries: { [key]: { value: 1 } } } },
    });
    const result = await runLoaded(await fixture('solid-named-proto', name === '__proto__' ? {} : named(name)));
    expect(Object.keys(JSON.parse(JSON.stringify(result.fluxes.T)))).toEqual([name]);
    expect(gained(result)).toEqual(gained(await runLoaded(await fixture('solid-named-proto', named('rod')))));
    expect(result.scalars.T.total).toBeGreaterThan(1);
  });

  test('a scalar or a constant may be named like a method of every object', async () => {
    const flow = (c, k) => ({
      scheme: 'd2q9',
      size: [4, 3],
      constants: { [k]: 0.1 },
      viscosity: `${k}*(1 + ${c})`,
      boundaries: { 'x-': 'wall', 'x+': 'wall' },
      scalars: { [c]: { diffusivity: k, source: `-${k}*${c}`, boundaries: { 'x-': { value: 1 } } } },
      output: { csv: 'end.csv', vti: 'end.vti', checkpoint: 'end.ckpt' },
      steps: 5,
    });
    const [odd, plain] = [await run(flow('constructor', 'valueOf')), await run(flow('c', 'k'))];
    expect([odd.scalars.constructor, odd.fluxes.constructor]).toEqual([plain.scalars.c, plain.fluxes.c]);
    expect(odd.csv('end.csv').map((row) => row.constructor)).toEqual(plain.csv('end.csv').map((row) => row.c));
  });

  test.each(['', 'constants', 'parameters', 'scalars', 'boundaries'])(
    'where it is no name, under "%s", __proto__ is refused',
    async (key) => {
      const entry = { ['__proto__']: key === 'scalars' ? { diffusivity: 0.1 } : 1 };
      const document = { scheme: 'd2q9', size: [4, 3], omega: 1, steps: 1, ...(key ? { [key]: entry } : entry) };
      await expect(load(document)).rejects.toThrow('"__proto__"');
    },
  );
});
