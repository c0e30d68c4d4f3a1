/** Neighbours on the lattices that take long to compile. */
import { describe, test } from 'vitest';
import { TARGETS } from '../../support/backends.ts';
import { expectToFollow, LARGER } from './neighbourly-flows.ts';

describe.for(TARGETS)('$name', ({ options, tolerance, skip }) => {
  test.skipIf(skip).each(Object.keys(LARGER))('follows the plain stepper: %s', (name) =>
    expectToFollow(LARGER[name], options, tolerance),
  );
});
