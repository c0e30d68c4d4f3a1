/** What is suspicious in the state that a run has come to. */
import { short } from '../../../common/text.ts';
import type { Case } from '../setup/load.ts';
import { soundSpeedOf } from '../setup/scales.ts';
import { compressionWarnings } from '../survey/compact.ts';
import { isHighMach, pecletWarnings } from '../survey/numbers.ts';
import type { Totals } from './totals.ts';
import type { FoundViscosity } from './viscosity.ts';

interface Ending extends Totals {
  readonly steps: number;
  readonly stopped: string;
  readonly change?: number;
}

/** A bound on the viscosity that accounts for more than this share of the dissipation decides the flow. */
const DECISIVE = 0.02;

/** A closed box that gains or loses more than this share of its mass is worth a word. */
const LARGE_DRIFT = 1e-3;

function boundWarnings({ kernel, flow, units }: Case, { bounded }: FoundViscosity): string[] {
  return Object.entries(bounded ?? {}).flatMap(([name, share]) => {
    if (!(share > DECISIVE)) return [];
    const bound = flow.parameters?.[name] ?? kernel.parameters?.[name] ?? Number.NaN;
    const inCase = units.viscosity === 1 ? '' : `, or ${short(bound * units.viscosity)} m²/s`;
    const advice = name === 'nu_max' ? 'Raise it, or use a shorter step' : 'Lower it, or use a longer step';
    return `the bound ${name} on the viscosity, and not the fluid's law, decides ${short(100 * share, 2)}% of the dissipation. It is ${short(bound)} in lattice units${inCase}. ${advice}`;
  });
}

export function resultWarnings(flowCase: Case, result: Ending, viscosity: FoundViscosity): string[] {
  const { flow, steady, scales, units, kernel } = flowCase;
  const [speed, sound] = [result.maxSpeed / units.velocity, soundSpeedOf(kernel, flowCase.flow)];
  const warnings = [
    ...pecletWarnings(flowCase, speed, scales.mach * sound),
    ...boundWarnings(flowCase, viscosity),
    ...compressionWarnings(flowCase, result),
  ];
  if (isHighMach(flowCase, speed / sound) && !isHighMach(flowCase, scales.mach)) {
    warnings.push(`the flow reached a high Mach number, ${short(speed / sound)}, where it is inaccurate`);
  }
  const closed = Object.values(flow.boundaries ?? {}).every(({ type }) => type === 'wall' || type === 'slip');
  const { sources, moments } = flowCase.scheme;
  const isFed = [...sources.keys()].some((index) => moments[index].order === 0);
  if (closed && !isFed && Math.abs(result.massChange) > LARGE_DRIFT) {
    warnings.push(`the mass changed by ${short(100 * result.massChange, 2)}% with no inlet or outlet`);
  }
  if (steady && result.stopped === 'finished') {
    const change = result.change === undefined ? '' : `; the last change was ${short(result.change, 2)}`;
    warnings.push(`the flow was not steady to ${short(steady.tolerance)} by step ${result.steps}${change}`);
  }
  return warnings;
}
