/** What pushes the fluid of a case through its box. */
import { facesOf, referenceDensity } from '../../../runtime/boundaries/faces.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Case } from '../setup/load.ts';

/** The way through a sample. */
export interface Direction {
  /** A pore is connected if it leads through along any of these. */
  readonly axes: readonly number[];
  /** The one along which the sample has two ends, if any does. */
  readonly main?: number;
}

export interface Drive extends Direction {
  /** With the weight of the fluid, along the axes that are not closed. In lattice units. */
  readonly force: Vector;
}

/** A uniform force, or two open faces that are opposite, or both. Any other drive has no one direction. */
export function driveOf({ kernel, flow, gravity }: Case): Drive | undefined {
  const { force: given = flow.size.map(() => 0) } = flow;
  const faces = facesOf(flow);
  const open = faces.map((pair) => pair?.filter(({ type }) => type === 'inlet' || type === 'outlet').length ?? 0);
  if (!Array.isArray(given) || open.includes(1) || open.filter(Boolean).length > 1) return undefined;
  const density = kernel.incompressible ? 1 : referenceDensity(flow);
  const force = flow.size.map((_, a) => (faces[a] && !open[a] ? 0 : given[a] + density * (gravity?.[a] ?? 0)));
  const axes = [...force.keys()].filter((axis) => open[axis] || force[axis] !== 0);
  if (axes.length === 0) return undefined;
  return { force, axes, main: axes.length === 1 ? axes[0] : axes.find((axis) => open[axis]) };
}
