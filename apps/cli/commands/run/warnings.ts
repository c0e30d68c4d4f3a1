/** What `run` finds suspicious in the numbers of a case, before and after it. */
import { spacingOf } from '../../../../common/species.ts';
import { FACES } from '../../../../runtime/boundaries/enclosure.ts';
import type { RunResult } from '../../../cases/run/run.ts';
import type { Case } from '../../../cases/setup/load.ts';
import { short } from '../../progress.ts';

/** Above this, the errors of compressibility reach several per cent. */
const HIGH_MACH = 0.3;

/** Above this, a steep front leaves wiggles behind it. */
const HIGH_PECLET = 2;

/** A closed box that gains or loses more than this share of its mass is worth a word. */
const LARGE_DRIFT = 1e-3;

function pecletWarnings({ kernel, flow, scales }: Case, speed: number, warned: number): string[] {
  const cell = Math.max(...spacingOf(kernel).slice(0, flow.size.length));
  return Object.entries(scales.diffusivities).flatMap(([name, diffusivity]) => {
    const [peclet, earlier] = [speed, warned].map((value) => (value * cell) / diffusivity);
    if (peclet <= HIGH_PECLET || earlier > HIGH_PECLET) return [];
    return `the cell Péclet number of ${name} is ${short(peclet)}: above ${HIGH_PECLET} it oscillates where it is steep. Use a finer grid or a higher diffusivity`;
  });
}

export function caseWarnings(flowCase: Case): string[] {
  const { kernel, flow, scales } = flowCase;
  const inlets = FACES.filter((face) => flow.boundaries?.[face]?.type === 'inlet');
  const unfed = Object.entries(flow.scalars ?? {}).flatMap(([name, { boundaries }]) =>
    inlets.flatMap((face) =>
      boundaries?.[face]
        ? []
        : `the inlet ${face} has no value of ${name}, so what comes in has none; give one under scalars.${name}.boundaries`,
    ),
  );
  const mach = `the Mach number is high, ${short(scales.mach)}: above ${HIGH_MACH} a run is inaccurate and may diverge. Lower the velocity on the lattice, with the viscosity in proportion`;
  return [
    ...(scales.mach > HIGH_MACH ? [mach] : []),
    ...pecletWarnings(flowCase, scales.mach * Math.sqrt(kernel.cs2), 0),
    ...unfed,
  ];
}

export function resultWarnings(flowCase: Case, result: RunResult): string[] {
  const { flow, steady, scales, units, kernel } = flowCase;
  const [speed, sound] = [result.maxSpeed / units.velocity, Math.sqrt(kernel.cs2)];
  const warnings = pecletWarnings(flowCase, speed, scales.mach * sound);
  if (speed / sound > HIGH_MACH && scales.mach <= HIGH_MACH) {
    warnings.push(`the flow reached a high Mach number, ${short(speed / sound)}, where it is inaccurate`);
  }
  const closed = Object.values(flow.boundaries ?? {}).every(({ type }) => type === 'wall' || type === 'slip');
  if (closed && Math.abs(result.massChange) > LARGE_DRIFT) {
    warnings.push(`the mass changed by ${short(100 * result.massChange, 2)}% with no inlet or outlet`);
  }
  if (steady && result.stopped === 'finished') {
    const change = result.change === undefined ? '' : `; the last change was ${short(result.change, 2)}`;
    warnings.push(`the flow was not steady to ${short(steady.tolerance)} by step ${result.steps}${change}`);
  }
  return warnings;
}
