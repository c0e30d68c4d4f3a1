import { describe, expect, test } from 'vitest';
import { InputError } from '../../common/errors.ts';
import { format } from '../../derive/algebra/format.ts';
import { builtinNames, parseScheme } from '../../derive/frontend/builtin.ts';
import { createScheme } from '../../derive/frontend/create.ts';
import { warningsOf } from '../../derive/frontend/warnings.ts';
import { derivationOf } from '../../derive/tools/document/derivation.ts';
import { printDerivation } from '../../derive/tools/document/print.ts';
import { schemeOf, schemeWith } from './support.ts';

const { velocities: D2Q9 } = schemeOf('d2q9');
const MOMENTS = ['1', 'x', 'y', 'x*y', 'x^2 - y^2', 'x^2 + y^2', 'x^2*y', 'x*y^2', 'x^2*y^2'];
const spelled = ({ moments }) => moments.map(({ polynomial }) => format(polynomial));

test.for([
  ['d1q3', 5, '2/3 1/6'],
  ['d2q9', 5, '4/9 1/9 1/36'],
  ['d3q15', 5, '2/9 1/9 1/72'],
  ['d3q15-symmetric', 5, '2/9 1/9 1/72'],
  ['d3q19', 5, '1/3 1/18 1/36'],
  ['D3Q27', 5, '8/27 2/27 1/54 1/216'],
  ['d3q39', 7, '1/12 1/27 2/135 1/432 1/1620'],
])('%s has the published weights and isotropy', ([name, isotropy, weights]) => {
  const scheme = schemeOf(name);
  expect([...new Set(scheme.weights.map((weight) => weight.toFraction()))].join(' ')).toBe(weights);
  expect(scheme.isotropy).toBe(isotropy);
});

test('no built-in scheme draws a warning', () => {
  expect(builtinNames()).toEqual('d1q3 d2q5 d2q9 d2q25 d2q37 d3q7 d3q15 d3q15-symmetric d3q19 d3q27 d3q39'.split(' '));
  expect(builtinNames().flatMap((name) => warningsOf(schemeOf(name)))).toEqual([]);
});

describe('chosen moments', () => {
  test('are lowest orders first, with shear apart from bulk', () => {
    const scheme = schemeOf('d3q15-symmetric');
    expect(spelled(scheme).slice(4)).toEqual([
      ...['x*y', 'x*z', 'y*z', 'x^2 - y^2', 'x^2 + y^2 - 2*z^2', 'x^2 + y^2 + z^2'],
      ...['x*y*z', 'x*y^2 + x*z^2', 'x^2*y + y*z^2', 'x^2*z + y^2*z', 'x^2*y^2 + x^2*z^2 + y^2*z^2'],
    ]);
    expect(scheme.moments.flatMap(({ role }, index) => (role === 'shear' ? index : []))).toEqual([4, 5, 6, 7, 8]);
  });

  test.for(['d2q25', 'd3q19', 'd3q39'])('do not depend on the order of the velocities of %s', (name) => {
    const scheme = schemeOf(name);
    const reversed = createScheme({ velocities: scheme.velocities.toReversed(), cs2: scheme.cs2.toFraction() });
    expect(spelled(reversed)).toEqual(spelled(scheme));
  });

  test('are Hermite polynomials from fourth order on where speeds pass 1, but not for cumulants', () => {
    const last = (collision) => spelled(createScheme({ velocities: [0, 1, -1, 2, -2], cs2: 1, collision })).slice(3);
    expect(last('central')).toEqual(['x^3', 'x^4 - 6*x^2']);
    expect(last('cumulant')).toEqual(['x^3', 'x^4']);
  });
});

test('aliases are reduced', () => {
  const { reduce } = schemeOf('d3q15');
  expect(['xxx', 'xzz', 'xxyz', 'xxyyzz'].map((monomial) => format(reduce(monomial)))).toEqual([
    'x',
    'x*y^2',
    'y*z',
    'x^2*y^2',
  ]);
});

test('warns of negative weights and of too little isotropy, and suggests a cs2 where one helps', () => {
  const warnings = warningsOf(createScheme({ velocities: schemeOf('d3q39').velocities }));
  expect(warnings).toEqual([expect.stringMatching(/weights are negative.*try cs2: 2\/3/)]);
  expect(warningsOf(createScheme({ velocities: D2Q9.slice(0, 5) }))).toEqual([
    expect.stringMatching(/cannot give Navier–Stokes.*isotropic to order 3, and that takes 4$/),
  ]);
});

test('warns of a rate of 0, and takes the equilibrium of a scalar as it is meant', () => {
  expect(warningsOf(schemeWith('d2q9; let: {none: 0}; rates: {order4: none}'))).toEqual([
    expect.stringMatching(/order4 has the rate 0/),
  ]);
  expect(warningsOf(schemeWith('d1q3; conserves: mass; equilibrium: w*(rho + 3*x*rho^2/20)'))).toEqual([]);
});

describe('an irrational cs2', () => {
  const turned = ([x, y]) => [
    [x, y],
    [-y, x],
    [-x, -y],
    [y, -x],
  ];
  const velocities = [...D2Q9, ...turned([2, 2]), ...turned([3, 0])];
  const exact = 72 / (125 + 5 * Math.sqrt(193));
  const d2q17 = createScheme({ velocities, cs2: '72/(125 + 5*sqrt(193))' });

  test('is the nearest double, and gives the published weights and isotropy', () => {
    expect(d2q17.cs2.valueOf()).toBeCloseTo(exact, 15);
    expect(d2q17.weights[0].valueOf()).toBeCloseTo((575 + 193 * Math.sqrt(193)) / 8100, 14);
    expect([d2q17.isotropy, schemeOf('d2q37').isotropy]).toEqual([7, 9]);
    expect(schemeOf('d2q37').weights[0].valueOf()).toBeCloseTo(0.23315066913235, 13);
  });

  test('is found and suggested', () => {
    const [warning] = warningsOf(createScheme({ velocities }));
    expect(Number(/cs2: (\S+) gives the highest isotropy, to order 7/.exec(warning)[1])).toBeCloseTo(exact, 15);
    expect(warningsOf(createScheme({ velocities: schemeOf('d2q37').velocities })).join()).toContain(
      '0.6979533220196831, which gives the highest isotropy, to order 9',
    );
  });

  test('is a decimal for a person, and exact in JSON', () => {
    expect(printDerivation(d2q17)).not.toMatch(/(?<![.\d])\d{15}/);
    expect(derivationOf(d2q17).cs2).toBe(d2q17.cs2.toFraction());
  });
});

test('a new collision drops the options that it does not take, and keeps the others', () => {
  const file = { velocities: D2Q9, attractor: 'factorized-full', forcing: 'maxwellian' };
  expect(createScheme(file, { collision: 'srt' })).toMatchObject({ name: 'd2q9-srt', forcing: 'guo' });
  expect(createScheme(file, { collision: 'raw' })).toMatchObject({ attractor: 'maxwellian', forcing: 'maxwellian' });
  expect(createScheme({ ...file, forcing: 'none' }, { collision: 'trt' }).forcing).toBe('none');
  expect(() => createScheme(file, { collision: 'srt', attractor: 'maxwellian' })).toThrow(/central collision only/);
});

test('a file reads the same in JSON and in YAML, quoted or not', () => {
  const plain = parseScheme('velocities: [0, 1, -1]\ncs2: 0.25');
  const quoted = parseScheme(
    '{\n\t"velocities": [["0"], ["1"], ["-1"]], "cs2": "2.5E-01", "moments": [1, "x", "x**2"]}',
  );
  expect(quoted.weights).toEqual(plain.weights);
  expect(plain.weights[1].toFraction()).toBe('1/8');
});

test.for([
  [{ velocities: [...D2Q9, [1, 0]] }, /repeated velocity: velocities\[9\] is \[1, 0\], and so is velocities\[1\]/],
  [{ velocities: [[0, 0], [1]] }, /mixed dimensions: velocities\[0\] is \[0, 0\] but velocities\[1\] is \[1\]/],
  [
    {
      velocities: [
        [0, 0],
        [1, 1],
        [-1, -1],
      ],
    },
    /do not span 2 dimensions/,
  ],
  [{ velocities: [[0], [0.5]] }, /velocities\[1\]\[0\]: expected a whole number/],
  [{ velocities: [...Array(151).keys()] }, /at most 150 entries, not 151/],
  [{ velocities: [...Array(40).keys()] }, /moments past order 24/],
  [{ moments: MOMENTS.slice(1) }, /there are 8, and 9 velocities need as many/],
  [
    { moments: MOMENTS.with(8, 'x^4') },
    /moments\[8\] \(x\^4\) depends on moments\[4\] \(x\^2 - y\^2\) and moments\[5\]/,
  ],
  [{ moments: MOMENTS.with(8, 'x^3 - x') }, /is 0 at every velocity/],
  [{ moments: MOMENTS.with(3, 'x^3*y') }, /in no order .* shifted by u, moments\[6\] \(x\^2\*y\) needs x\*y/],
  [{ moments: MOMENTS.with(1, 'x + y') }, /must include 1, x and y/],
  [{ moments: MOMENTS.with(1, 'y').with(2, 'x'), basis: MOMENTS }, /must start with 1, x, …/],
  [{ spacing: [1] }, /spacing: needs 2 positive lengths/],
  [{ spacing: [1, 0] }, /spacing: needs 2 positive lengths/],
  [{ cs2: 'sqrt(-2)' }, /cs2: this sqrt has no finite value/],
  [{ let: { fast: 'sqrt(5)' }, rates: { bulk: 'fast' } }, /rates.bulk: a rate must lie between 0 and 2, not 2.236/],
  [{ conserves: 'mass', models: ['magic'] }, /model magic: .*a scalar has no shear rate/],
  [{ moments: MOMENTS.with(3, 'x*z') }, /moments\[3\]: unknown name "z"/],
  [{ moments: MOMENTS.with(3, 'x/y') }, /not a polynomial/],
  [
    { moments: MOMENTS, basis: MOMENTS.with(3, MOMENTS[8]).with(8, MOMENTS[3]) },
    /basis: it gives no triangular cascade/,
  ],
  [{ scale: { 9: 2 } }, /not the index of a moment/],
  [{ scale: { 8: 0 } }, /scale.8: must not be 0/],
  [{ cs2: '-1/3' }, /cs2: must be more than 0/],
  [{ cs2: '0,33' }, /cs2: .*decimal comma/],
  [{ colision: 'srt' }, /unknown key "colision"; did you mean "collision"/],
  [{ collision: 'raw', attractor: 'factorized' }, /central collision only/],
  [{ collision: 'srt', forcing: 'dealiased' }, /use guo, exact-difference, shift or none/],
  [{ forcing: 'guo' }, /does not apply to the central collision/],
  [{ velocities: D2Q9.slice(1, 5), collision: 'srt' }, /would not conserve mass/],
  [{ velocities: [0, 1, -1, 2], collision: 'trt' }, /velocities\[3\] has no opposite/],
])('refuses %j', ([file, message]) => {
  const attempt = () => createScheme({ velocities: D2Q9, ...file });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});
