// Right kernels are called right, and the scheme that is written reproduces them.
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { builtinNames } from '../../../../derive/frontend/builtin.ts';
import { createScheme } from '../../../../derive/frontend/create.ts';
import { readScheme } from '../../../../derive/frontend/read.ts';
import { identify } from '../../../../derive/tools/identify/index.ts';
import { matrixCollision } from '../../../support/matrix.ts';
import { schemeOf } from '../../support.ts';
import { answersOf, definedCollision, expectReproduced, handWritten, identified } from './support.ts';

const d2q9 = schemeOf('d2q9');
const latticeOf = ({ velocities, cs2 }) => createScheme({ velocities, cs2: cs2.toFraction() });

function expectMatch(lattice, collide, expected = {}) {
  const result = identified(lattice, collide);
  expect(result).toMatchObject({ verdict: 'match', findings: [], ...expected });
  expectReproduced(result, collide);
  return result;
}

test.for(builtinNames())('the built-in %s', (name) => {
  const scheme = schemeOf(name);
  const result = identified(scheme, definedCollision(scheme, 1.7));
  expect(result).toMatchObject({ verdict: 'match', omega: 1.7, frame: 'central', departures: false });
  const found = createScheme(result.scheme);
  for (const key of ['velocities', 'cs2', 'moments', 'attractor', 'forcing', 'carried'])
    expect(found[key]).toEqual(scheme[key]);
  expect(result.scheme.rates).toBeUndefined();
});

test.for([
  'd2q9 collision=srt',
  'd2q9 collision=trt',
  'd2q9 collision=trt forcing=none',
  'd2q9 collision=raw forcing=maxwellian',
  'd2q9 collision=cumulant',
  'd2q9 attractor=maxwellian forcing=none',
  'd2q5 collision=trt',
  'd3q15 attractor=factorized-printed forcing=dealiased-printed',
  'd3q19 collision=cumulant',
])('%s, with every rate but that of shear its own', (words) => {
  const scheme = schemeOf(words);
  const rates = scheme.rates.map(({ role }, index) => (role === 'shear' ? 1.87 : 1.83 - 0.07 * index));
  const { collision, forcing } = createScheme(
    expectMatch(schemeOf(words.split(' ')[0]), definedCollision(scheme, rates)).scheme,
  );
  expect({ collision, forcing }).toEqual({ collision: scheme.collision, forcing: scheme.forcing });
});

test('the rates and the viscosities of the matrix collision', () => {
  const { collide } = matrixCollision(d2q9);
  const result = expectMatch(d2q9, (f, force) => collide(f, [0, 0, 0, 1.6, 1.6, 1.25, 1.1, 1.1, 0.9], force), {
    conserves: ['mass', 'momentum'],
    rates: { shear: 1.6, bulk: 1.25, order3: 1.1, order4: 0.9 },
    warnings: [],
  });
  expect(result.transport.viscosity).toBeCloseTo(1 / 24, 14);
  expect(result.transport.bulkViscosity).toBeCloseTo(0.1, 14);
});

describe('where no named option fits', () => {
  test.for(['regularised', 'shallow-water', 'textbook-mrt'])('the example %s, from its velocities alone', (name) => {
    const scheme = readScheme(`examples/schemes/${name}.yaml`);
    expectMatch(latticeOf(scheme), definedCollision(scheme, 1.3));
  });

  const folder = 'test/fixtures/lbmpy-models';
  test.for(readdirSync(folder).filter((name) => !/D3Q27|trt-D3|diffusion-(central-D3|srt-D2)/.test(name)))(
    "lbmpy's %s",
    (name) => {
      const scheme = readScheme(`${folder}/${name}`);
      expectMatch(latticeOf(scheme), definedCollision(scheme, 1.3));
    },
  );

  const omega = 1 / 0.6;
  test.for([
    ['Kupershtokh', ({ f, feq }) => f + omega * (feq(0) - f) + feq(1) - feq(0)],
    ['Shan and Chen', ({ f, feq }) => f + omega * (feq(1 / omega) - f)],
    ['Luo', ({ f, feq, guo }) => f + omega * (feq(0) - f) + guo(0)],
    ['He, Shan', ({ f, feq, he }) => f + omega * (feq(0.5) - f) + (1 - omega / 2) * he * feq(0.5)],
    ['simple', ({ f, feq, simple }) => f + omega * (feq(0) - f) + simple],
    ['Buick', ({ f, feq, simple }) => f + omega * (feq(0.5) - f) + (1 - omega / 2) * simple],
  ])('the force of %s', ([name, step]) => {
    const expected = { frame: 'populations', force: expect.stringContaining(name) };
    const lattice = name === 'Kupershtokh' ? schemeOf('d3q15') : d2q9;
    expectMatch(lattice, handWritten(lattice, step), expected);
  });

  test('an MRT whose highest equilibrium was tuned', () => {
    const file = {
      velocities: d2q9.velocities,
      collision: 'raw',
      compressible: false,
      attractors: { 'x^2*y^2': 'rho/8' },
    };
    expectMatch(d2q9, definedCollision(createScheme(file), 1.3));
  });

  test("Smagorinsky's model, with a bulk rate that follows it", () => {
    const file = {
      velocities: d2q9.velocities,
      models: ['smagorinsky'],
      parameters: { Cs: 0.17 },
      rates: { bulk: 'rate_shear' },
    };
    expectMatch(d2q9, definedCollision(createScheme(file), 1.7), { scheme: file, omega: 1.7 });
  });

  test.for(['srt', 'central'])('it cannot tell a power law on %s, and does not call it wrong', (collision) => {
    const scheme = createScheme({
      velocities: d2q9.velocities,
      collision,
      models: ['power-law'],
      parameters: { n: 0.8 },
    });
    const { verdict, findings, residuals } = identified(d2q9, definedCollision(scheme, 1.7));
    expect({ verdict, findings }).toEqual({ verdict: 'unknown', findings: [] });
    expect(residuals.find(({ explained }) => !explained).moment).toBe('x*y');
  });
});

describe('as codes are written', () => {
  const collide = definedCollision(d2q9, 1.7);
  const weights = d2q9.weights.map(Number);

  test('with six digits', () => {
    const result = identified(d2q9, collide, (value) => value.toPrecision(6));
    expect(result).toMatchObject({ verdict: 'match', omega: 1.7, warnings: [] });
    expect(result.noise).toBeGreaterThan(1e-7);
  });

  test('with two digits, it cannot tell', () => {
    expect(identified(d2q9, collide, (value) => value.toFixed(2))).toMatchObject({
      verdict: 'unknown',
      warnings: [expect.stringMatching(/too noisy/)],
    });
  });

  test('on departures from rest', () => {
    const shifted = (f, force) =>
      collide(
        f.map((value, i) => value + weights[i]),
        force,
      ).map((value, i) => value - weights[i]);
    const result = identified(d2q9, shifted);
    expect(result).toMatchObject({ verdict: 'match', departures: true });
    expectReproduced(result, collide);
  });

  test.for([Math.fround, (weight) => weight.toPrecision(6)])('with rounded weights %#', (round) => {
    const lattice = { velocities: d2q9.velocities, weights: weights.map(round).map(Number) };
    const result = identified(
      d2q9,
      handWritten(lattice, ({ f, feq }) => f + 1.5 * (feq(0) - f)),
    );
    expect(result).toMatchObject({
      verdict: 'match',
      omega: 1.5,
      force: 'none',
      warnings: [expect.stringMatching(/too few digits/)],
    });
  });

  test.for([
    ['another', [8, 3, 1, 5, 0, 2, 7, 4, 6], 'other'],
    ['a mirrored', [0, 3, 4, 1, 2, 5, 7, 6, 8], 'mirrored'],
  ])('in %s order, which one batch of answers shows', ([, places, order]) => {
    const velocities = places.map((i) => d2q9.velocities[i]);
    expectMatch(d2q9, definedCollision(createScheme({ velocities }), 1.7), {
      order,
      scheme: { velocities },
      warnings: [],
    });
  });

  const plain = answersOf(d2q9, collide);
  test.for([
    ['Fortran', answersOf(d2q9, collide, (value) => value.toExponential(16).replace('e', 'D'))],
    ['commas and brackets', plain.replaceAll(' ', ', ').replace(/.+/g, '[$&]')],
    ['decimal commas', plain.replaceAll(' ', ';').replaceAll('.', ',')],
    ['a banner and wrapped lines', `info: solver 2.1\r\n\r\n${plain.replace(/(\S+ \S+ \S+) /g, '$1\r\n')}`],
  ])('printed with %s', ([, text]) => expect(identify(d2q9, text)).toMatchObject({ verdict: 'match', omega: 1.7 }));

  test.for([
    ['', /there is nothing; expected \d+ lines of 9/],
    [plain.replace(/ \S+\n/, '\n'), /line 1 has 8 numbers, and the scheme has 9/],
    [plain.replace(/.*\n/, ''), /cells were asked, and \d+ answered/],
    [plain.replace(/\n\S+/, '\n-nan'), /line 2: "-nan" is not a finite number/],
    [plain.replace(/\S+/, 'NA'), /line 1: "NA" is not a number/],
    [plain.replace(/ \S+/, ' ok'), /line 1: "ok" is not a number/],
  ])('bad answers %# are refused', ([text, message]) => expect(() => identify(d2q9, text)).toThrow(message));
});
