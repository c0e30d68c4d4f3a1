/** What is suspicious in the numbers of a case before it runs. */
import { spacingOf } from '../../../common/species.ts';
import { short } from '../../../common/text.ts';
import { Polynomial } from '../../../derive/algebra/polynomial.ts';
import { inState } from '../../../derive/analysis/operating-point.ts';
import { instabilityWarning } from '../../../derive/frontend/advice.ts';
import { FACES } from '../../../runtime/boundaries/enclosure.ts';
import { keepsViscosity } from '../setup/fluid.ts';
import type { Case } from '../setup/load.ts';

/** Above this, the errors of compressibility reach several per cent. */
export const HIGH_MACH = 0.3;

/** Above this, a steep front leaves wiggles behind it. */
const HIGH_PECLET = 2;

/** At a speed on the lattice. `warned` is one for which the warning has been given already. */
export function pecletWarnings({ kernel, flow, scales }: Case, speed: number, warned: number): string[] {
  const cell = Math.max(...spacingOf(kernel).slice(0, flow.size.length));
  return Object.entries(scales.diffusivities).flatMap(([name, diffusivity]) => {
    const [peclet, earlier] = [speed, warned].map((value) => (value * cell) / diffusivity);
    if (peclet <= HIGH_PECLET || earlier > HIGH_PECLET) return [];
    return `the cell Péclet number of ${name} is ${short(peclet)}: above ${HIGH_PECLET} it oscillates where it is steep. Use a finer grid or a higher diffusivity`;
  });
}

export function numberWarnings(flowCase: Case): string[] {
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

/** A fluid whose viscosity follows the strain rate is tried as a Newtonian one with the viscosity of its flow. */
export function stabilityWarnings({ scheme, flow, fluid, scales }: Case): string[] {
  const state = inState(scheme, flow.parameters);
  if (keepsViscosity(fluid)) return [instabilityWarning(state, flow.omega, flow.size) ?? []].flat();
  if (scales.speed === 0 || scheme.laws.length === 0 || typeof flow.omega !== 'number') return [];
  const given = scheme.laws.map(({ rate }) => [rate, Polynomial.variable('omega')] as const);
  const newtonian = { ...state, laws: [], definitions: new Map([...state.definitions, ...given]) };
  const omega = 1 / (((1 / flow.omega - 1 / 2) * scales.viscosity) / fluid.viscosity + 1 / 2);
  return [instabilityWarning(newtonian, omega, flow.size) ?? []].flat();
}
