import { expect, test } from 'vitest';
import { seededRandom } from '../../../../common/random.ts';
import { schemeOf } from '../../support.ts';
import { expectReproduced, identified } from './support.ts';
import { bodyOf, compiled, firstDifference, typosIn } from './typos.ts';

test('single-term mutations of emitted kernels are all flagged, and nine in ten at the right moment', async () => {
  const random = seededRandom(13);
  const outcomes = [];
  for (const [words, form, count] of [
    ['d2q9', 'fast', 30],
    ['d2q9', 'cascade', 20],
    ['d2q9 collision=cumulant', 'fast', 15],
    ['d2q9 collision=raw', 'fast', 10],
    ['d2q9 collision=trt', 'fast', 10],
    ['d3q15', 'fast', 20],
  ]) {
    const [scheme, lattice] = [schemeOf(words), schemeOf(words.split(' ')[0])];
    const body = await bodyOf(scheme, form);
    const [right, typos] = [compiled(scheme, body), typosIn(body, scheme.axes)];
    for (let made = 0; made < count; ) {
      const [typo] = typos.splice(Math.floor(random() * typos.length), 1);
      const mutant = compiled(scheme, typo);
      const expected = firstDifference(scheme, right, mutant);
      if (!expected) continue;
      const result = identified(lattice, mutant);
      const { verdict, findings } = result;
      // A typo that only changes a rate makes another right scheme, which must then be the one that is written.
      if (verdict === 'match' && !result.scheme.attractors) {
        expectReproduced(result, mutant);
        continue;
      }
      const line = typo.split('\n').find((text, k) => text !== body.split('\n')[k]);
      outcomes.push({ words, line, verdict, expected, found: findings[0]?.moment });
      made++;
    }
  }
  expect(outcomes.length).toBeGreaterThanOrEqual(100);
  expect(outcomes.filter(({ verdict }) => verdict !== 'mismatch')).toEqual([]);
  expect(outcomes.filter(({ expected, found }) => expected === found).length).toBeGreaterThanOrEqual(
    0.9 * outcomes.length,
  );
});
