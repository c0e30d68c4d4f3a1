import { expect, test } from 'vitest';
import { compile } from '../../../apps/cases/expressions/evaluate.ts';
import { InputError } from '../../../common/errors.ts';
import { load } from './support.ts';

const compiled = (text) => compile(text, new Map([['pi', Math.PI]]), ['x', 'y', 't']);

test.each([
  ['-x^2', -4],
  ['2**-1 + y', 3.5],
  ['2^3^2', 512],
  ['x − y/t', 2 - 3 / 5],
  ['1.0E-05*cos(2*pi*t/10)', -1e-5],
  ['min(t, y, x, 7) + max(0, x)', 4],
  ['mod(-x, t)', 3],
  ['step(x - 2) + step(x - y)', 1],
  ['atan2(y, y)', Math.PI / 4],
  ['hypot(x, y, 6)', 7],
])('%s', (text, value) => expect(compiled(text).evaluate(Float64Array.of(2, 3, 0, 5))).toBeCloseTo(value, 14));

test('an expression knows what it depends on', () => {
  expect([...compiled('sin(pi*t) + 1').uses]).toEqual(['t']);
  expect(compiled('sin(pi)').uses.size).toBe(0);
});

test.each([
  ['z', /unknown name "z"; here you can use x, y, t and pi/],
  ['sqr(x)', /did you mean "sqrt"/],
  ['sin(0,5)', /decimal comma/],
  ['atan2(1)', /takes 2 values/],
])('%s is refused', (text, message) => expect(() => compiled(text)).toThrow(message));

test.each([
  'process.exit(3)',
  'constructor',
  'constructor(1)',
  '__proto__',
  'toString()',
  'evaluate(1)',
  'import("fs")',
  'x = 1',
  `${'('.repeat(5000)}1${')'.repeat(5000)}`,
])('text %# is bad input, not code', (text) => expect(() => compiled(text)).toThrow(InputError));

test.each([
  ['sin(y)*cos(t)', 1],
  ['(1 + x*t)^2/(2 + y) - t', 5],
  ['-cos(2*(x - t/3) + y)', 2],
  ['sin(x*t)', undefined],
  ['1/(x + t)', undefined],
])('%s is a sum of %s products of space and time', async (formula, count) => {
  const { force } = (await load({ scheme: 'd2q9', size: [4, 4], omega: 1, force: [0, formula], steps: 1 })).flow;
  expect(force.products?.length).toBe(count);
  const sum = force.products?.reduce((total, { space, time }) => total + space([1.3, 0.7]) * time(5), 0);
  if (count) expect(sum).toBeCloseTo(force.at([1.3, 0.7], 5)[1], 12);
});
