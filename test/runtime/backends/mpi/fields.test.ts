import { test } from 'vitest';
import { missing } from '../../../support/backends.ts';
import { expectAsOneProcess } from './cases.ts';

test.skipIf(missing.mpi)('2 and 3 ranks write as one process does, and pass a checkpoint on', () =>
  expectAsOneProcess(
    [
      { ranks: 2, steps: 4 },
      { ranks: 3, steps: 13 },
    ],
    ['a scalar, a surface that turns and a thin wall'],
  ),
);
