import { expect, test } from 'vitest';
import { createBoundaries } from '../../../runtime/boundaries/index.ts';
import { compileLinks } from '../../../runtime/boundaries/links/compile.ts';
import { LinkFinder } from '../../../runtime/boundaries/links/find.ts';
import { FIELDS } from '../../../runtime/boundaries/links/tables.ts';
import { cutForRanks } from '../../../runtime/grid/domain.ts';
import { stencilOf } from '../../../runtime/grid/layout.ts';
import { kernelOf } from '../../support/backends.ts';

test('rows share the operations of an outlet, though the inlet differs for each', () => {
  const [kernel, size] = [kernelOf('d3q27'), [16, 12, 12]];
  const domain = cutForRanks(size, 1);
  const stencil = stencilOf(kernel, domain.axes);
  const operationsFor = (velocity) => {
    const flow = { size, boundaries: { 'x-': { type: 'inlet', velocity }, 'x+': { type: 'outlet', density: 1.01 } } };
    const finder = new LinkFinder(domain, stencil, createBoundaries(flow, kernel));
    return compileLinks(domain, stencil, finder, 0).operations.length / FIELDS;
  };
  const varying = operationsFor({ varies: 'space', at: ([, y, z]) => [1e-4 * (y + 20 * z), 0, 0] });
  // Nine populations come in through the inlet of each row, and each is counted.
  expect(varying - operationsFor([0.01, 0, 0])).toBeLessThanOrEqual(2 * 9 * 12 * 12);
});
