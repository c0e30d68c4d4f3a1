/** The limits within which two fluids hold, and the time step that keeps a case within them. */
import { short } from '../../../common/text.ts';
import type { Case } from '../setup/load.ts';
import type { TwoFluids } from '../setup/two-fluids.ts';

/** A number on the lattice that must stay below `most`. It goes as a power of the time step. */
export interface Limit {
  readonly name: string;
  readonly value: number;
  readonly most: number;
  readonly power: number;
  /** What happens beyond it. */
  readonly beyond: string;
}

/** Drops that strike a pool at a density ratio of 1,000 held up to these at every viscosity. docs/two-phase.md has the runs. */
const [FASTEST, MOST_TENSION] = [0.07, 0.05];

/** The pressure within one fluid, over that fluid's own density times cs2. */
const MOST_SQUEEZE = 0.1;

/** A step that is advised keeps this share of the way to each limit. */
const MARGIN = 0.8;

/** In cells: of the interface, and of a drop in widths of that. */
const [THINNEST, SMALLEST] = [4, 4];

export function speedLimit(value: number): Limit {
  return { name: 'the speed of the interface', value, most: FASTEST, power: 1, beyond: 'it may blow up' };
}

export function squeezeLimit(fluid: number, value: number): Limit {
  const name = `the range of pressure in the ${['first', 'second'][fluid]} fluid, over its density times cs2,`;
  return { name, value, most: MOST_SQUEEZE, power: 2, beyond: 'that fluid is compressed by as large a share' };
}

/** Those that are known before the run. */
export function limitsOf({ speed, sigma, rho2 }: TwoFluids): Limit[] {
  const value = sigma / Math.max(1, rho2);
  return [
    speedLimit(speed),
    { name: 'the surface tension', value, most: MOST_TENSION, power: 2, beyond: 'it may blow up' },
  ];
}

export const isPassed = ({ value, most }: Limit): boolean => value > most;

/** Of the longest step that keeps within it. */
export const shareOfStep = ({ value, most, power }: Limit): number => (most / value) ** (1 / power);

export function describeLimit({ name, value, most }: Limit): string {
  return `${name} is ${short(value)} on the lattice, and its limit is ${most}`;
}

/** A step that keeps within all the limits, and is at most half the present one if they are kept already. */
export function stepAdvice({ units }: Case, limits: readonly Limit[]): string {
  const least = Math.min(...limits.map(shareOfStep));
  const share = least < 1 ? MARGIN * least : 1 / 2;
  if (units.time !== 1 || units.length !== 1) return `Use a dt of ${short(share * units.time, 2)} s or less`;
  const factor = Math.ceil(1 / share);
  return `Take ${factor} times the steps: divide speeds and viscosities by ${factor}, and sigma, gravity, forces and pressures by ${factor ** 2}`;
}

export function limitWarning(flowCase: Case, limit: Limit, all: readonly Limit[]): string {
  return `${describeLimit(limit)}, beyond which ${limit.beyond}. ${stepAdvice(flowCase, all)}`;
}

/** What no time step mends. */
export function gridWarnings({ rho2, width, length }: TwoFluids): string[] {
  return [
    width < THINNEST &&
      `the interface is ${short(width)} cells across. Below ${THINNEST} it sticks to the grid, and its tension is wrong; raise parameters.width`,
    length < SMALLEST * width &&
      `the length ${short(length)} cells is under ${SMALLEST} widths of the interface, and so small a drop dissolves; use a finer grid`,
    rho2 > 2 &&
      'the second fluid is much the heavier, so a slight compression of the first changes its density and may blow up; exchange the two',
  ].filter((warning) => warning !== false);
}

export function twoFluidWarnings(flowCase: Case): string[] {
  const { twoFluids } = flowCase;
  if (!twoFluids) return [];
  const limits = limitsOf(twoFluids);
  return [...limits.filter(isPassed).map((limit) => limitWarning(flowCase, limit, limits)), ...gridWarnings(twoFluids)];
}
