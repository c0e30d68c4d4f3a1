import { describe, expect, test } from 'vitest';
import { InputError } from '../../common/errors.ts';
import { format } from '../../derive/algebra/format.ts';
import { builtinNames, builtinScheme, parseScheme } from '../../derive/scheme/builtin.ts';
import { createScheme } from '../../derive/scheme/create.ts';
import { warningsOf } from '../../derive/scheme/warnings.ts';

const { velocities: D2Q9 } = builtinScheme('d2q9');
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
  const scheme = builtinScheme(name);
  expect([...new Set(scheme.weights.map((weight) => weight.toFraction()))].join(' ')).toBe(weights);
  expect(scheme.isotropy).toBe(isotropy);
});

test('no built-in scheme draws a warning', () => {
  expect(builtinNames()).toEqual(['d1q3', 'd2q9', 'd2q25', 'd3q15', 'd3q15-symmetric', 'd3q19', 'd3q27', 'd3q39']);
  expect(builtinNames().flatMap((name) => warningsOf(builtinScheme(name)))).toEqual([]);
});

describe('chosen moments', () => {
  test('are lowest orders first, with shear apart from bulk', () => {
    const scheme = builtinScheme('d3q15-symmetric');
    expect(spelled(scheme).slice(4)).toEqual([
      ...['x*y', 'x*z', 'y*z', 'x^2 - y^2', 'x^2 + y^2 - 2*z^2', 'x^2 + y^2 + z^2'],
      ...['x*y*z', 'x*y^2 + x*z^2', 'x^2*y + y*z^2', 'x^2*z + y^2*z', 'x^2*y^2 + x^2*z^2 + y^2*z^2'],
    ]);
    expect(scheme.moments.flatMap(({ role }, index) => (role === 'shear' ? index : []))).toEqual([4, 5, 6, 7, 8]);
  });

  test.for(['d2q25', 'd3q19', 'd3q39'])('do not depend on the order of the velocities of %s', (name) => {
    const scheme = builtinScheme(name);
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
  const { reduce } = builtinScheme('d3q15');
  expect(['xxx', 'xzz', 'xxyz', 'xxyyzz'].map((monomial) => format(reduce(monomial)))).toEqual([
    'x',
    'x*y^2',
    'y*z',
    'x^2*y^2',
  ]);
});

test('warns of negative weights and of too little isotropy, and suggests a cs2 where one helps', () => {
  const warnings = warningsOf(createScheme({ velocities: builtinScheme('d3q39').velocities }));
  expect(warnings).toEqual([expect.stringMatching(/weights are negative.*try cs2: 2\/3/)]);
  expect(warningsOf(createScheme({ velocities: D2Q9.slice(0, 5) }))).toEqual([
    expect.stringMatching(/cannot give Navier–Stokes.*isotropic to order 3, and that takes 4$/),
  ]);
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
  [{ moments: MOMENTS.with(3, 'x^3*y') }, /no triangular cascade: shifted by u, moments\[3\] \(x\^3\*y\) needs x\*y/],
  [{ moments: MOMENTS.with(1, 'y').with(2, 'x') }, /list 1, x and y first/],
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
  [{ collision: 'srt', forcing: 'dealiased' }, /use guo or none/],
  [{ forcing: 'guo' }, /does not apply to the central collision/],
  [{ velocities: D2Q9.slice(1, 5), collision: 'srt' }, /would not conserve mass/],
  [{ velocities: [0, 1, -1, 2], collision: 'trt' }, /velocities\[3\] has no opposite/],
])('refuses %j', ([file, message]) => {
  const attempt = () => createScheme({ velocities: D2Q9, ...file });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});
