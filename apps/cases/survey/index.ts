/** What can be told of a case's geometry before it runs. */
import { createBoundaries } from '../../../runtime/boundaries/index.ts';
import type { Case } from '../setup/load.ts';
import { pathWarnings } from './paths.ts';
import { solidWarnings } from './solids.ts';

export function geometryWarnings(flowCase: Case): string[] {
  const { flow, kernel } = flowCase;
  const boundaries = createBoundaries(flow, kernel);
  return [...solidWarnings(flow, boundaries), ...pathWarnings(flowCase, boundaries)];
}
