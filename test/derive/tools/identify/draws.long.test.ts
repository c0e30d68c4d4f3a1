import { expect, test } from 'vitest';
import { range } from '../../../../common/collections.ts';
import { expectRecognised, resultFor, rightSolver, titleOf, wrongSolver } from './draws.ts';

const LATTICES = ['d1q3', 'd2q5', 'd3q7', ...Array(8).fill('d2q9'), 'd3q15', 'd3q19', 'd3q19', 'd3q27'];

/** `DRAWS=200-400` takes other seeds. */
const [first, last] = (process.env.DRAWS ?? '100-125').split('-').map(Number);
const drawn = (solver) =>
  range(last - first).map((k) => {
    const spec = solver(first + k, LATTICES);
    return [`${first + k}: ${titleOf(spec)}`, spec];
  });

test.for(drawn(rightSolver))('right %s', ([, spec]) => expectRecognised(spec));

test.for(drawn(wrongSolver))('wrong %s', async ([, spec]) => expect((await resultFor(spec)).verdict).not.toBe('match'));
