/** What is suspicious in the numbers of a case before it runs. */
import { spacingOf } from '../../../common/species.ts';
import { short } from '../../../common/text.ts';
import { Polynomial } from '../../../derive/algebra/polynomial.ts';
import { instabilityWarning } from '../../../derive/frontend/advice.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import { FACES } from '../../../runtime/boundaries/enclosure.ts';
import { keepsViscosity } from '../setup/fluid.ts';
import type { Case } from '../setup/load.ts';
import { soundSpeedOf } from '../setup/scales.ts';
import { statesOf } from './states.ts';

/** Above this, the errors of compressibility reach several per cent. */
const HIGH_MACH = 0.3;

/** A gas that conserves energy is meant to be compressed, and a system has a speed of sound of its own. */
export function isHighMach({ scheme, kernel }: Case, mach: number): boolean {
  return mach > HIGH_MACH && !kernel.thermal && !scheme.carried;
}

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

function temperatureWarnings({ kernel, flow }: Case): string[] {
  const surfaces = [...Object.values(flow.boundaries ?? {}), ...flow.solids];
  const isDriven = surfaces.some(
    (surface) => ('velocity' in surface && surface.velocity) || ('type' in surface && surface.type === 'outlet'),
  );
  return kernel.thermal && isDriven
    ? [
        'inlets, outlets and moving walls take the gas beside them to have the temperature 1, and are off where it has another',
      ]
    : [];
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
    ...(isHighMach(flowCase, scales.mach) ? [mach] : []),
    ...pecletWarnings(flowCase, scales.mach * soundSpeedOf(kernel, flowCase.flow), 0),
    ...unfed,
    ...temperatureWarnings(flowCase),
  ];
}

/** A fluid whose viscosity follows the strain rate is tried as a Newtonian one with the viscosity of its flow. */
function stabilityWarning({ flow, fluid, scales, steps }: Case, state: Scheme): string | undefined {
  if (keepsViscosity(fluid)) return instabilityWarning(state, flow.omega, flow.size, steps);
  if (scales.speed === 0 || state.laws.length === 0 || typeof flow.omega !== 'number') return undefined;
  const given = state.laws.map(({ rate }) => [rate, Polynomial.variable('omega')] as const);
  const newtonian = { ...state, laws: [], definitions: new Map([...state.definitions, ...given]) };
  const omega = 1 / (((1 / flow.omega - 1 / 2) * scales.viscosity) / fluid.viscosity + 1 / 2);
  return instabilityWarning(newtonian, omega, flow.size, steps);
}

/** Of the first state that is unstable. */
export function stabilityWarnings(flowCase: Case): string[] {
  for (const state of statesOf(flowCase)) {
    const warning = stabilityWarning(flowCase, state);
    if (warning) return [warning];
  }
  return [];
}
