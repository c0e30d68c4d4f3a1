import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../derive/analysis/index.ts';
import { rateForViscosity } from '../../derive/analysis/viscosity.ts';
import { generate } from '../../derive/codegen/generate.ts';
import { deriveKernel } from '../../derive/codegen/kernel.ts';
import { operationCounts } from '../../derive/compiler/system/index.ts';
import { builtinScheme, builtinText, parseScheme } from '../../derive/frontend/builtin.ts';
import { readScheme } from '../../derive/frontend/read.ts';
import { warningsOf } from '../../derive/frontend/warnings.ts';
import { derivationOf } from '../../derive/tools/document/derivation.ts';
import { printDerivation } from '../../derive/tools/document/print.ts';
import { createSimulation } from '../../runtime/index.ts';
import { TARGETS, using } from '../support/backends.ts';
import { ROOT, scratch } from '../support/cli.ts';
import { matrixCollision } from '../support/matrix.ts';
import { cellsOf, centralMoments, collide, example, gap, SEEDED, schemeOf } from './support.ts';

const d2q9 = (text, overrides = {}) => parseScheme(`${builtinText('d2q9')}${text}`, overrides);
const [CELL] = fc.sample(cellsOf(schemeOf('d2q9')), { ...SEEDED, numRuns: 1, unbiased: true });

describe.for(TARGETS)('every function, on $name', ({ options, tolerance, skip }) => {
  const scheme = d2q9(`parameters: {a: 0.3, float: -2, omega2: 0.5}
let:
  s: k_xy/rho
  return: exp(float*s) + log(1 + a + s) + pow(a + abs(s), omega2) + sqrt(2) - sqrt(a)
attractors: {x^2*y: "min(s, -a*s, 0.004)", x*y^2: "max(m_xx*s, Fx)/return"}
rates: {bulk: return/2, order4: 1/(1 + a)}`);

  test.skipIf(skip)('is what it is in numbers', async () => {
    const parameters = { a: 0.41 };
    const { f, force } = CELL;
    const { rho, u } = matrixCollision(schemeOf('d2q9')).macroscopic(f, force);
    const [before, after] = [f, await collide(scheme, [{ f, force, omega: 1.7, parameters }], options)].map((cell) =>
      centralMoments(scheme, cell, u),
    );
    const s = before[3] / rho;
    const value = Math.exp(-2 * s) + Math.log(1.41 + s) + Math.sqrt(0.41 + Math.abs(s)) + Math.SQRT2 - Math.sqrt(0.41);
    const xx = f.reduce((sum, population, i) => sum + population * scheme.velocities[i][0] ** 2, 0);
    const gaussian = ((after[5] + after[4]) * (after[5] - after[4])) / 4 / rho;
    const expected = {
      'x^2 + y^2': before[5] + (value / 2) * ((2 * rho) / 3 - before[5]),
      'x^2*y': Math.min(s, -0.41 * s, 0.004),
      'x*y^2': Math.max(xx * s, force[0]) / value,
      'x^2*y^2': before[8] + (gaussian - before[8]) / 1.41,
    };
    const { moments } = derivationOf(scheme);
    expect(
      gap(
        Object.keys(expected).map((name) => after[moments.indexOf(name)]),
        Object.values(expected),
      ),
    ).toBeLessThan(tolerance);
  });
});

test("a user's names are kept, and are no keywords in any target", async () => {
  const scheme = d2q9('parameters: {class: 1, t1: 2}\nlet: {gl: class*t1*rho, Gl: gl*ux}\nattractors: {x^2*y: Gl*gl}');
  expect(derivationOf(scheme).formulas).toMatchObject({ gl: 'rho*class*t1', Gl: 'ux*gl' });
  expect(printDerivation(scheme)).toContain('\\mathrm{class}');
  const code = (await generate([scheme], { targets: ['ts'] })).get('d2q9.ts');
  expect(code).toContain('const class_ = parameters[0]!');
  expect(code).toMatch(/const gl_ = /);
});

test('moments come in any order, and the list of rates follows it', async () => {
  const { moments } = derivationOf(schemeOf('d2q9'));
  const reversed = d2q9(`moments: [${moments.toReversed()}]`);
  const { f, force, rates } = CELL;
  const expected = matrixCollision(schemeOf('d2q9')).collide(f, rates, force);
  expect(gap(await collide(reversed, [{ f, force, omega: rates.toReversed() }]), expected)).toBeLessThan(1e-14);
  expect(() => deriveKernel(reversed, { form: 'cascade' })).toThrow(/list lower orders first/);
});

test("the textbook's MRT is that of its matrix, whether or not its moments are reduced", async () => {
  const reduced = example('textbook-mrt');
  const text = readFileSync(join(ROOT, 'examples/schemes/textbook-mrt.yaml'), 'utf8')
    .replace('9*x^2*y^2 - 6*(x^2 + y^2) + 4', '4 - 21/2*(x^2 + y^2) + 9/2*(x^2 + y^2)^2')
    .replace('3*x*y^2 - 2*x', '(3*(x^2 + y^2) - 5)*x');
  const aliased = parseScheme(text);
  expect(warningsOf(reduced)).toEqual([]);
  expect(warningsOf(aliased)).toEqual([
    expect.stringContaining('9*x^2*y^2 - 6*x^2 - 6*y^2 + 4'),
    expect.stringContaining('equals 3*x*y^2 - 2*x'),
  ]);

  const f = CELL.f;
  const m = centralMoments(reduced, f, [0, 0]);
  const [rho, , , jx, , jy] = m;
  const jj = (jx ** 2 + jy ** 2) / rho;
  const equilibrium = [
    rho,
    3 * jj - 2 * rho,
    rho - 3 * jj,
    jx,
    -jx,
    jy,
    -jy,
    (jx ** 2 - jy ** 2) / rho,
    (jx * jy) / rho,
  ];
  const expected = [0, 1.64, 1.54, 0, 1.9, 0, 1.9, 1.7, 1.7].map((rate, i) => m[i] + rate * (equilibrium[i] - m[i]));
  for (const scheme of [reduced, aliased]) {
    expect(gap(centralMoments(reduced, await collide(scheme, [{ f, omega: 1.7 }]), [0, 0]), expected)).toBeLessThan(
      1e-14,
    );
  }
});

test('the regularised BGK is the same as a table and as one formula', async () => {
  const written = parseScheme(`velocities: ${JSON.stringify(example('regularised').velocities)}
collision: srt
let:
  cu: x*ux + y*uy
  stress: (x^2 - cs2)*(k_xx - rho*cs2) + 2*x*y*k_xy + (y^2 - cs2)*(k_yy - rho*cs2)
equilibrium: w*rho*(1 + 3*cu + 9/2*cu^2 - 3/2*(ux^2 + uy^2)) + (1 - omega)*w*9/2*stress
rates: {shear: 1}`);
  const cells = [{ f: CELL.f, omega: 1.7 }];
  expect(gap(await collide(written, cells), await collide(example('regularised'), cells))).toBeLessThan(1e-14);
  expect(analyze(written, { omega: 1.6, wavevector: [1, 0] }).transport.shearViscosity.value).toBeCloseTo(1 / 24, 12);
  expect(rateForViscosity(written, 1 / 24)).toBeCloseTo(1.6, 12);
});

describe('rates', () => {
  const { f, force } = CELL;
  const list = (bulk, third, fourth) => [0, 0, 0, 1.8, 1.8, bulk, third, third, fourth];
  const plain = (omega) => matrixCollision(schemeOf('d2q9')).collide(f, omega, force);

  test.for([
    ['', { shear: 1.8, bulk: 1.2 }, list(1.2, 1, 1)],
    ['', { order4: 0.7, even: 1.1, shear: 1.8 }, list(1.1, 1, 0.7)],
    ['rates: {bulk: omega, order3: 0.4}', 1.8, list(1.8, 0.4, 1)],
    ['rates: {even: omega/2, 2*x^2*y^2: 1.3}', 1.8, list(0.9, 1, 1.3)],
    ['rates: {bulk: omega, odd: rate_bulk/3}', { shear: 1.8, order4: 1.3 }, list(1.8, 0.6, 1.3)],
    ['rates: {bulk: omega}', list(0.5, 0.6, 0.7), list(0.5, 0.6, 0.7)],
  ])('%s at %j', async ([text, omega, rates]) => {
    expect(gap(await collide(d2q9(text), [{ f, force, omega }]), plain(rates))).toBeLessThan(1e-14);
  });

  test('a model stays at work beside named rates', async () => {
    const named = await collide(d2q9('models: [smagorinsky]'), [{ f, omega: { shear: 1.8, bulk: 1.2 } }]);
    const written = await collide(d2q9('models: [smagorinsky]\nrates: {bulk: 1.2}'), [{ f, omega: 1.8 }]);
    expect(gap(named, written)).toBeLessThan(1e-15);
    expect(gap(named, await collide(schemeOf('d2q9'), [{ f, omega: { shear: 1.8, bulk: 1.2 } }]))).toBeGreaterThan(
      1e-5,
    );
  });

  test('an unknown name is refused', async () => {
    await expect(collide(schemeOf('d2q9'), [{ f, omega: { shear: 1, blk: 1 } }])).rejects.toThrow(
      /"blk".*did you mean "bulk"/,
    );
    await expect(collide(d2q9('parameters: {Cs: 1}'), [{ f, omega: 1, parameters: { cs: 1 } }])).rejects.toThrow(
      /did you mean "Cs"/,
    );
  });
});

test('a model is a file beside its scheme, with names of its own, and builds on the shear rate before it', async () => {
  const folder = scratch({
    'half.yaml':
      'parameters: {share: 0.5}\nlet: {tau0: share*rate_shear + uz}\nrates: {shear: tau0, order5: 1.5, x*y*z: 1.1}',
    'mine.yaml': `${builtinText('d2q9')}let: {tau0: 1.2}\nrates: {bulk: tau0}\nparameters: {share: 0.75}\nmodels: [half.yaml]`,
  });
  const mine = readScheme('mine.yaml', { models: ['smagorinsky'] }, folder);
  expect(mine.name).toBe('d2q9-smagorinsky');
  const expected = await collide(d2q9('rates: {bulk: 1.2}\nmodels: [smagorinsky]'), [{ f: CELL.f, omega: 1.2 }]);
  expect(gap(await collide(mine, [{ f: CELL.f, omega: 1.6 }]), expected)).toBeLessThan(1e-15);
});

test('every built-in model fits every lattice of a flow', () => {
  for (const name of ['d1q3', 'd2q9', 'd3q15']) {
    const scheme = builtinScheme(name, { models: ['power-law', 'smagorinsky', 'magic', 'galilean'] });
    expect(operationCounts(scheme).shearOnly).toBeGreaterThan(operationCounts(schemeOf(name)).shearOnly);
  }
});

test('a parameter changes between steps, and a flow starts from its own equilibrium', async () => {
  const flow = { size: [1, 1], omega: 1.3, parameters: { g: 0.2 }, initial: { density: 0.8, velocity: [0.1, -0.05] } };
  await using(createSimulation(deriveKernel(example('shallow-water')), flow, { backend: 'ts' }), async (simulation) => {
    const trace = async () => {
      const departures = await simulation.populations();
      return centralMoments(
        example('shallow-water'),
        simulation.kernel.weights.map((w, i) => w + departures[i]),
        [0.1, -0.05],
      )[5];
    };
    const start = await simulation.populations();
    expect(await trace()).toBeCloseTo(0.2 * 0.64, 14);
    await simulation.advance(1);
    expect(gap([...(await simulation.populations())], [...start])).toBeLessThan(1e-15);
    simulation.setParameters({ g: 0.4 });
    await simulation.advance(1);
    expect(await trace()).toBeCloseTo(0.4 * 0.64, 14);
  });
});

test('transport follows the attractors', () => {
  const water = analyze(example('shallow-water'), {
    omega: 1.25,
    parameters: { g: 0.3 },
    density: 0.5,
    wavevector: [1, 0],
  }).transport;
  expect(water.soundSpeed).toEqual({ formula: 'sqrt(rho*g)', value: expect.closeTo(Math.sqrt(0.15), 14) });
  expect(water.shearViscosity.value).toBeCloseTo(0.075 * 0.3, 14);
  const scalar = analyze(schemeOf('d3q7'), { omega: 1.25, velocity: [0.1, 0, 0] });
  expect(scalar.transport.diffusivity).toEqual({ formula: '(1/4)*(1/omega1 - 1/2)', value: expect.closeTo(0.075, 14) });
  expect(scalar.stable).toBe(true);
  expect(analyze(d2q9('models: [smagorinsky]'), { omega: 1.9 }).stable).toBe(true);
});

test('a signature follows what the formulas mean, and a released one stays', () => {
  const signature = (text) => deriveKernel(d2q9(text)).signature;
  expect(signature('rates: {bulk: 1, shear: omega}')).toBe(signature(''));
  expect(signature('let: {a: omega/2}\nrates: {bulk: a}')).toBe(signature('rates: {x^2 + y^2: 0.5*omega}'));
  const others = [
    '',
    'rates: {bulk: omega}',
    'compressible: false',
    'models: [galilean]',
    'attractors: {x^2*y: ux*k_xy}',
  ];
  expect(new Set(others.map(signature)).size).toBe(others.length);
  expect(['d3q15', 'd3q27'].map((name) => deriveKernel(schemeOf(name)).signature)).toEqual([
    '964dc31f255cc9fb',
    'd08b765bf01473c4',
  ]);
});

test.for([
  [
    'parameters: {gravity: 1}\nlet: {p: rho*gravty}',
    /^let\.p: unknown name "gravty"; did you mean "gravity"\? \(at character 5\)/,
  ],
  ['let: {a: 1 + b, b: 2*a}', /^let\.b: a circle of definitions: a → b → a \(at character 3\)/],
  ['attractors: {x*y: neq_xy}', /^attractors\.x\*y: a circle of definitions: neq_xy → neq_xy/],
  ['attractors: {x: 0}', /^attractors\.x: this moment is conserved/],
  ['attractors: {x^2: rho}', /^attractors\.x\^2: it is not one of the moments, which are x\*y, /],
  ['attractors: {x*y: kpost_xxy}', /^attractors\.x\*y: kpost_xxy is not known yet/],
  ['attractors: {x^2 + y^2: kpost_xx}', /kpost_xx is not known yet/],
  ['attractors: {x*y: uz}', /the lattice has no z axis/],
  ['attractors: {x*y: w*rho}', /w has a meaning in "equilibrium" and in a sum alone/],
  ['attractors: {x*y: sine(ux)}', /unknown function "sine"/],
  ['attractors: {x*y: ux/Fx}', /^attractors\.x\*y: it divides by zero/],
  ['attractors: {x*y: (rho + ux + uy + k_xx + k_yy + m_xy)^60}', /^attractors\.x\*y: it is too large to expand/],
  ['let: {a: (1 + rho)^20, b: (1 + a)^20, c: (1 + b)^20}', /^let\.c: it is too large to expand/],
  ['let: {rho: 1}', /^let: "rho": the language has this name already/],
  ['parameters: {"a*/b": 1}', /^parameters: "a\*\/b": a name has/],
  ['parameters: {a: rho}', /^parameters\.a: unknown name "rho"/],
  ['rates: {bluk: 1}', /^rates\.bluk: there is no such rate; did you mean "bulk"/],
  ['rates: {bulk: 2.5}', /^rates\.bulk: a rate must lie between 0 and 2/],
  ['equilibrium: w*rho*(1 + 3*(x*ux + y*uy) + ux^2)', /^equilibrium: it does not keep mass: .* is rho\*ux\^2$/],
  ['equilibrium: w*rho*(1 + 3*x*ux + 2*y*uy)', /^equilibrium: it does not keep momentum: .* is -\(1\/3\)\*rho\*uy$/],
  ['collision: srt\nattractors: {x*y: 0}', /srt relaxes populations/],
  [
    'collision: srt\nmodels: [magic]',
    /^model magic: rates\.even: there is no such rate; the srt collision has only shear/,
  ],
  ['collision: cumulant\ncompressible: false', /^collision: cumulants/],
  ['models: [smagorinski]', /did you mean smagorinsky/],
])('refuses %s', ([text, message]) => {
  expect(() => d2q9(text)).toThrow(message);
});

test('an equilibrium with roots that cancel keeps mass', async () => {
  const along = (a) => `(2 - sqrt(1 + 3*u${a}^2))*((2*u${a} + sqrt(1 + 3*u${a}^2))/(1 - u${a}))^${a}`;
  const entropic = d2q9(`collision: srt\nequilibrium: w*rho*${along('x')}*${along('y')}`);
  const after = await collide(entropic, [{ f: CELL.f, omega: 1.5 }]);
  expect(
    gap(centralMoments(entropic, after, [0, 0]).slice(0, 3), centralMoments(entropic, CELL.f, [0, 0]).slice(0, 3)),
  ).toBeLessThan(1e-14);
});

test('a state at rest that is no fixed point draws a warning', () => {
  for (const text of [
    'x^2*y^2: kpost_xx*kpost_yy',
    'x*y: rho/100',
    'x^2 + y^2: 2*rho/3 + 0.01',
    'x^2*y^2: k_xxyy + 0.01',
  ]) {
    expect(warningsOf(d2q9(`attractors: {${text}}`)), text).toEqual([expect.stringContaining('no fixed point')]);
  }
  for (const name of ['shallow-water', 'regularised', 'cumulant-fourth-order'])
    expect(warningsOf(example(name))).toEqual([]);
  for (const name of ['d2q5', 'd3q7']) expect(warningsOf(schemeOf(name))).toEqual([]);
});
