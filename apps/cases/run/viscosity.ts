/** The viscosity that a fluid came to have in a flow, from the stress in its cells. */
import { stressAxes } from '../../../common/species.ts';
import type { Simulation } from '../../../runtime/simulation/simulation.ts';
import { someSlabs } from '../output/boxes.ts';
import type { Case } from '../setup/load.ts';

export interface FoundViscosity {
  /** In lattice units, if all the fluid has one. */
  readonly uniform?: number;
  /** For each bound of the model: the share of the dissipation that would be otherwise without it, at these stresses. */
  readonly bounded?: { readonly nu_min: number; readonly nu_max: number };
}

const SURVEYED_CELLS = 2 ** 18;

/** The greatest viscosity over the least, at which a fluid still counts as Newtonian. */
const UNIFORM = 1.01;

/** Every rank asks, and only rank 0 has the answer. */
export async function findViscosity({ kernel, fluid }: Case, simulation: Simulation): Promise<FoundViscosity> {
  const { curve, unbounded = curve, isMixed, viscosity } = fluid;
  if (isMixed) return {};
  if (!curve || !unbounded) return { uniform: viscosity };
  const weights = stressAxes(simulation.size.length).map(([a, b]) => (a === b ? 1 / 2 : 1));
  let [least, most, dissipation, slower, faster] = [Infinity, 0, 0, 0, 0];
  for (const box of someSlabs(simulation.size, SURVEYED_CELLS)) {
    const [{ density, stress: components = [] }] = await simulation.sample([box], { stress: true });
    for (let cell = 0; cell < density.length; cell++) {
      const square = weights.reduce((sum, weight, i) => sum + weight * components[cell * weights.length + i] ** 2, 0);
      const stress = Math.sqrt(square) / (kernel.incompressible ? 1 : density[cell]);
      if (stress === 0) continue;
      const [strain, free] = [curve.strainAt(stress), unbounded.strainAt(stress)];
      [least, most] = [Math.min(least, stress / strain), Math.max(most, stress / strain)];
      dissipation += stress * Math.max(strain, free);
      slower += stress * Math.max(0, free - strain);
      faster += stress * Math.max(0, strain - free);
    }
  }
  if (dissipation === 0) return { uniform: curve.viscosityAt(0) };
  return {
    uniform: most <= UNIFORM * least ? (least + most) / 2 : undefined,
    bounded: { nu_min: slower / dissipation, nu_max: faster / dissipation },
  };
}
