import { describe, expect, test } from 'vitest';
import { CheckError } from '../../common/errors.ts';
import { listenForProgress } from '../../common/progress.ts';
import { REAL } from '../../derive/algebra/arithmetic.ts';
import { rational } from '../../derive/algebra/rational.ts';
import { blueprintOf } from '../../derive/codegen/blueprint/blueprint.ts';
import { halvesOf } from '../../derive/codegen/printers/halves.ts';
import { listingOf } from '../../derive/codegen/printers/listing.ts';
import { routineOf } from '../../derive/codegen/printers/routine.ts';
import { namesRead } from '../../derive/codegen/printers/statements.ts';
import { checked, definedValues } from '../../derive/compiler/check.ts';
import { collisionOf } from '../../derive/compiler/collision.ts';
import { evaluate } from '../../derive/compiler/graph/evaluate.ts';
import { Graph, operationsOf, scaled } from '../../derive/compiler/graph/graph.ts';
import { resubstitute } from '../../derive/compiler/passes/resubstitute.ts';
import { operationCounts, wholeCollision } from '../../derive/compiler/system/index.ts';
import { createScheme } from '../../derive/frontend/create.ts';
import { schemeOf, schemeWith, sum } from './support.ts';

const WHOLE = { form: 'fast', departures: false };
const SHEAR = { shearOnly: true, forced: true };

describe('operation counts', () => {
  // General without and with force, then shear-only without and with force. The second row is lbmpy 2.0's.
  test.for([
    ['d2q9', [112, 132, 80, 99], [123, 163, 87, 120]],
    ['d3q15', [201, 243, 146, 186], [412, 587, 277, 405]],
    ['d3q15-symmetric', [274, 316, 185, 227], [412, 587, 277, 405]],
    ['d3q19', [293, 335, 181, 223], [330, 403, 205, 273]],
    ['d3q27', [524, 566, 283, 341], [584, 670, 330, 418]],
  ])("of %s with the Maxwellian options do not rise, and stay below lbmpy's", ([name, ours, peer]) => {
    const scheme = schemeOf(`${name} attractor=maxwellian forcing=maxwellian`);
    const variants = [false, true].flatMap((shearOnly) => [false, true].map((forced) => ({ shearOnly, forced })));
    for (const [index, variant] of variants.entries()) {
      const count = operationsOf(collisionOf(scheme, variant, WHOLE));
      expect(count).toBeLessThanOrEqual(ours[index]);
      expect(count).toBeLessThan(peer[index]);
    }
  });

  test.for([
    ['d3q27', 563, 299],
    ['d3q15', 235, 180],
  ])('of the default %s do not rise', ([name, general, shearOnly]) => {
    const counts = operationCounts(schemeOf(name));
    expect(counts.general).toBeLessThanOrEqual(general);
    expect(counts.shearOnly).toBeLessThanOrEqual(shearOnly);
  });
});

test('the graph folds factors and signs, and builds each value once', () => {
  const graph = new Graph();
  const [a, b] = ['a', 'b'].map((name) => graph.input(name));
  const half = graph.difference(scaled(rational(1, 2), a), scaled(rational(1, 2), b));
  const square = graph.product(scaled(2, half), graph.difference(b, a));
  expect(operationsOf(graph.finish([['square', square]], []))).toBe(2);
});

test('resubstitution finds a common factor, and a sum bracketed another way', () => {
  const graph = new Graph();
  const [a, b, c] = ['f0', 'f1', 'f2'].map((name) => graph.input(name));
  const first = graph.sum(graph.sum(a, b), c);
  const second = graph.sum(a, graph.sum(b, c));
  const program = graph.finish(
    [
      ['first', first],
      ['spread', graph.sum(graph.product(a, second), graph.product(b, second))],
    ],
    [],
  );
  expect([program, resubstitute(program)].map(operationsOf)).toEqual([7, 3]);
});

test('the exact check refuses a program that is off by one part in 10³⁰', () => {
  const scheme = schemeOf('d2q9');
  const program = collisionOf(scheme, SHEAR, WHOLE);
  const factor = rational(10n ** 30n + 1n, 10n ** 30n);
  const outputs = new Map(program.outputs).set('post7', scaled(factor, program.outputs.get('post7')));
  expect(() => checked({ ...program, outputs }, definedValues(scheme, SHEAR), [], 'a test')).toThrow(CheckError);
});

/** How many values wait for a later line, at each line. */
function aliveIn(lines) {
  const lastUse = lines.map(({ name }) => lines.findLastIndex(({ tree }) => tree && namesRead(tree).includes(name)));
  return lines.map((_, now) => lastUse.filter((end, start) => start <= now && now < end).length);
}

test('the schedule keeps fewer values alive than the order of the derivation', () => {
  const program = collisionOf(schemeOf('d3q27'), SHEAR, WHOLE);
  const [reading, speed] = ['reading', 'speed'].map((order) =>
    Math.max(...aliveIn(listingOf(program, order, () => undefined).body)),
  );
  expect(speed).toBeLessThan(reading);
});

test('with its stages mixed, the C of D3Q27 has under a quarter of the values that find no register of 16', () => {
  const variant = { form: 'fast', departures: true };
  const { body } = routineOf(blueprintOf(schemeOf('d3q27')), SHEAR, variant, 'speed').listing;
  const [apart, mixed] = ['cascade', 'fast'].map((form) => {
    const { first, second } = halvesOf(body, form, 27, ['rho']);
    return sum([first, second].flatMap(aliveIn).map((alive) => Math.max(0, alive - 16)));
  });
  expect(mixed).toBeLessThan(apart / 4);
});

test.for([
  'collision: central',
  'collision: srt',
  'collision: trt',
  'collision: srt; equilibrium: w*rho*(1 + 3*(x*ux + y*uy))',
  'collision: srt; models: [smagorinsky]',
  'collision: trt; compressible: false',
])('in single precision, departures of 1e-9 keep their digits with %s', (lines) => {
  const program = wholeCollision(schemeWith(`d2q9; ${lines}`), SHEAR, { form: 'fast', departures: true });
  const rounded = Object.entries(REAL).map(([name, operation]) => [name, (...all) => Math.fround(operation(...all))]);
  const input = (name) => ({ omega: 1.75, $Cs: 0.125 })[name] ?? Math.fround(1e-9 * Math.sin(name.charCodeAt(1)));
  const [single, double] = [Object.fromEntries(rounded), REAL].map((numbers) => evaluate(program, numbers, input));
  for (let i = 0; i < 9; i++) expect(Math.abs(single.get(`post${i}`) - double.get(`post${i}`))).toBeLessThan(1e-14);
});

test('a derivation says what it is doing', () => {
  const heard = [];
  listenForProgress((doing) => heard.push(doing));
  collisionOf(createScheme({ name: 'aloud', velocities: [0, 1, -1] }), SHEAR, WHOLE);
  listenForProgress(undefined);
  expect(heard).toEqual(['deriving aloud (one rate, with force)']);
});
