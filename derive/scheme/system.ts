/** The sets of populations of a scheme, and how the names in their formulas lead from one to another. */
import type { Scheme, System } from './scheme.ts';

export const NO_SYSTEM: System = { scalars: [], inputs: [], fields: [], derivatives: [], outputs: new Map() };

/** Whether the collision of its first set is all that there is. */
export function isAlone({ system: { scalars, inputs, force, relaxationTime, derivatives, density } }: Scheme): boolean {
  return scalars.length + inputs.length + derivatives.length === 0 && !force && !relaxationTime && !density;
}

export interface PopulationSet {
  /** A scalar that follows the first set has none. */
  readonly scheme?: Scheme;
  readonly first: number;
  readonly velocities: Scheme['velocities'];
}

/** The first set, and then that of each scalar. */
export function setsOf(whole: Scheme): PopulationSet[] {
  let next = 0;
  return [whole, ...whole.system.scalars.map(({ scheme }) => scheme)].map((scheme) => {
    const { velocities } = scheme ?? whole;
    next += velocities.length;
    return { scheme, first: next - velocities.length, velocities };
  });
}

/** A name, in the formulas of the set with this index. */
export type Place = readonly [set: number, name: string];

/** For a name that its set does not define: where it gets its value, unless the kernel is given that. */
export function originOf({ system: { scalars }, parameters }: Scheme, set: number, name: string): Place | undefined {
  if (set > 0) {
    const isShared = /^(\$|omega$|u[xyz]$)/.test(name);
    return isShared ? [0, scalars[set - 1].aliases?.get(name) ?? name] : undefined;
  }
  if (parameters.has(name)) return undefined;
  const scalar = scalars.findIndex(({ symbol }) => symbol === name);
  if (scalar >= 0) return [scalar + 1, 'rho'];
  const owner = scalars.findIndex(({ scheme, aliases }) => !aliases && scheme?.definitions.has(name));
  return owner < 0 ? undefined : [owner + 1, name];
}

/** What generated code calls a scalar or an input. */
export function inCode(name: string): string {
  return `${name}_`;
}

/** What it calls a derivative. */
export function derivativeName({ fields }: System, { field, along }: System['derivatives'][number]): string {
  return `${along ? `d${along}` : 'laplacian'}_${fields[field].name}`;
}
