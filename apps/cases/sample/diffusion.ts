/** The effective diffusivity of a sample, from a scalar that is held at two values on opposite faces. */
import { spacingOf } from '../../../common/species.ts';
import { type Condition, FACES, type Face } from '../../../runtime/boundaries/enclosure.ts';
import { product } from '../../../runtime/grid/box.ts';
import type { Case } from '../setup/load.ts';
import type { Pores } from './pores.ts';

/** A scalar that has no source, and nowhere to go but from one face to the other. */
export interface Passage {
  readonly name: string;
  /** In lattice units. */
  readonly diffusivity: number;
  readonly axis: number;
  /** On the low face and on the high one. */
  readonly values: readonly number[];
}

/** What a run has come to, in the units of its case. */
export interface Outcome {
  readonly steps: number;
  readonly stopped: string;
  readonly maxSpeed: number;
  readonly flowRates: Partial<Readonly<Record<Face, number>>>;
  readonly fluxes?: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

/** Below this Péclet number of the whole box, a flow disperses the scalar by less than about 1%. */
const STILL = 0.2;

/** In a steady state, what leaves is within this share of what enters. */
const BALANCED = 0.01;

/** A start that is symmetric is balanced all along. By this Fourier number it has decayed to 1e-4. */
const SETTLED = 0.25;

const isClosed = (condition?: Condition): boolean => !condition || ('flux' in condition && condition.flux === 0);

export function passagesOf({ scalars, flow }: Case): Passage[] {
  if (flow.solids.length === 0) return [];
  return scalars.flatMap(({ name, options, flow: { boundaries = {}, solids = [] } }) => {
    const held = FACES.filter((face) => !isClosed(boundaries[face]));
    const values = held.flatMap((face) => {
      const condition = boundaries[face];
      return condition && 'value' in condition && typeof condition.value === 'number' ? condition.value : [];
    });
    const isAcross = held.length === 2 && values.length === 2 && held[0][0] === held[1][0] && values[0] !== values[1];
    if (!isAcross || !options || options.source !== undefined || !solids.every(isClosed)) return [];
    return { name, diffusivity: options.diffusivity, axis: FACES.indexOf(held[0]) >> 1, values };
  });
}

/** The flux for each unit of the whole cross-section, over the mean gradient. Nothing unless the scalar is steady and only diffuses. */
export function effectiveDiffusivity(
  { kernel, flow, units }: Case,
  { name, diffusivity, axis, values: [low, high] }: Passage,
  pores: Pores,
  { steps, stopped, maxSpeed, flowRates, fluxes }: Outcome,
): number | undefined {
  if (!fluxes) return undefined;
  if (pores.connected === 0) return 0;
  const spacing = spacingOf(kernel);
  const lengths = flow.size.map((cells, a) => cells * spacing[a]);
  const area = product(lengths.toSpliced(axis, 1)) * units.length ** (lengths.length - 1);
  const [enters, returns] = FACES.slice(2 * axis, 2 * axis + 2).map(
    (face) => (fluxes[name][face] - ((flowRates[face] ?? 0) * (low + high)) / 2) / area / units.velocity,
  );
  const { extent, ends } = pores;
  const gradient = extent
    ? (ends[0].meanOf(name) - ends[1].meanOf(name)) / ((extent[1] - extent[0] - 1) * spacing[axis])
    : (low - high) / lengths[axis];
  const effective = (enters - returns) / 2 / gradient;

  const fourier = (steps * effective * pores.volume) / pores.connected / lengths[axis] ** 2;
  const isBalanced = Math.abs(enters + returns) < BALANCED * Math.abs(enters);
  const isStill = ((maxSpeed / units.velocity) * lengths[axis]) / diffusivity < STILL;
  return isBalanced && isStill && (stopped === 'steady' || fourier > SETTLED) ? effective * units.viscosity : undefined;
}
