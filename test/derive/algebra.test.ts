import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseExpression } from '../../common/expression.ts';
import { expand } from '../../derive/algebra/expand.ts';
import { format, LATEX } from '../../derive/algebra/format.ts';
import { dot, Span, solve } from '../../derive/algebra/linear.ts';
import { Polynomial } from '../../derive/algebra/polynomial.ts';
import { fromDecimal, rational, toNumber } from '../../derive/algebra/rational.ts';
import { listOf, SEEDED } from './support.ts';

const read = (text) => expand(parseExpression(text), (name) => Polynomial.variable(name));

const rationals = fc
  .tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 6 }))
  .map(([n, d]) => rational(n, d));
const factors = fc.constantFrom('ux', 'uy', 'omega4', 'g7', 'g10', 'eta_xy', 'rho', '1/rho').map(read);
const polynomials = fc
  .array(fc.tuple(rationals, fc.array(factors, { maxLength: 4 })), { maxLength: 6 })
  .map((terms) => Polynomial.sum(terms.map(([coefficient, parts]) => Polynomial.product([coefficient, ...parts]))));

test('polynomials add and multiply as their values do', () => {
  const at = (polynomial) => polynomial.evaluate((name) => rational(name.length + name.charCodeAt(1), 7));
  fc.assert(
    fc.property(polynomials, polynomials, polynomials, (a, b, c) => {
      expect(at(a.times(b).minus(c)).equals(at(a).mul(at(b)).sub(at(c)))).toBe(true);
    }),
    SEEDED,
  );
});

test('a printed polynomial reads back as itself', () => {
  fc.assert(
    fc.property(polynomials, (polynomial) => read(format(polynomial)).equals(polynomial)),
    { ...SEEDED, numRuns: 300 },
  );
});

test('a formula is grouped as the paper groups it', () => {
  const formula = read('ux*g4*3/2 - omega16*eta_xy/8 + omega16*rho*ux^2/16');
  expect(format(formula)).toBe('(1/8)*omega16*(-eta_xy + (1/2)*rho*ux^2) + (3/2)*ux*g4');
  expect(format(read('kpost_xx^2/rho'), LATEX)).toBe('\\tilde{\\kappa}_{xx}^{2} / \\rho');
});

test('decimals are exact, however small', () => {
  expect(read('1e-9').constant.toFraction()).toBe('1/1000000000');
  expect(read('0.1 + 0.2 - 0.3').isZero).toBe(true);
  expect(toNumber(fromDecimal('1e-320').mul(fromDecimal('3e319')).add(fromDecimal('1e-330')))).toBe(0.3);
});

test.for([
  ['(a+b+c+d+e+f)^60', /too large to expand/],
  ['a^(9^9)', /power is too large/],
  ['((9^64)^64)^64', /number grows too large/],
  ['1e999999', /at most 400 digits/],
  ['a^0.5', /whole number/],
  ['1/(a+b)', /divides by a sum/],
  ['a/(b-b)', /divides by zero/],
  ['sin(a)', /is a call/],
])('refuses to expand %s', ([text, message]) => {
  expect(() => read(text)).toThrow(message);
});

test('a regular system is solved exactly', () => {
  fc.assert(
    fc.property(listOf(listOf(rationals, 4), 4), listOf(rationals, 4), (matrix, right) => {
      fc.pre(new Span(matrix).size === 4);
      const solution = solve(matrix, right);
      expect(matrix.map((row) => dot(row, solution).toFraction())).toEqual(right.map((entry) => entry.toFraction()));
    }),
    SEEDED,
  );
});
