import { test } from 'vitest';
import { missing } from '../../../support/backends.ts';
import { expectAsOneProcess } from './cases.ts';

test.skipIf(missing.mpi)('3 ranks write every case as one process does', () =>
  expectAsOneProcess([{ ranks: 3, steps: 13 }]),
);
