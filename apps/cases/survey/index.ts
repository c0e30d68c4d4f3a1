/** What can be told of a case before it runs. */

import { warningsOf } from '../../../derive/frontend/warnings.ts';
import { createBoundaries } from '../../../runtime/boundaries/index.ts';
import type { Case } from '../setup/load.ts';
import { compactWarnings } from './compact.ts';
import { imageWarnings } from './images.ts';
import { numberWarnings, stabilityWarnings } from './numbers.ts';
import { pathWarnings } from './paths.ts';
import { solidWarnings } from './solids.ts';
import { twoFluidWarnings } from './two-fluids.ts';

export function geometryWarnings(flowCase: Case): string[] {
  const { flow, kernel } = flowCase;
  const boundaries = createBoundaries(flow, kernel);
  return [
    ...solidWarnings(flow, boundaries),
    ...imageWarnings(flowCase, boundaries),
    ...pathWarnings(flowCase, boundaries),
    ...compactWarnings(flowCase, boundaries),
  ];
}

/** All that `run` says before it starts. What shows only later is in the result of `runCase`. */
export function caseWarnings(flowCase: Case): string[] {
  return [
    geometryWarnings(flowCase),
    warningsOf(flowCase.scheme),
    numberWarnings(flowCase),
    flowCase.twoFluids ? twoFluidWarnings(flowCase) : stabilityWarnings(flowCase),
  ].flat();
}
