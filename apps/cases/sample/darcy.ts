/** What a flow through a sample says of it: its permeability, its fall in pressure and its tortuosity. */
import { spacingOf } from '../../../common/species.ts';
import { facesOf, velocityOf } from '../../../runtime/boundaries/faces.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Case } from '../setup/load.ts';
import type { Drive } from '../survey/drive.ts';
import type { Pores } from './pores.ts';

export interface FlowFigures {
  /** By Darcy's law, if the flow creeps, the fluid has one viscosity, and only the solids and the walls hold it back. */
  readonly permeability?: number;
  /** From the low end of the sample to the high one, unless it fills a periodic axis. */
  readonly pressureDrop?: number;
  /** The mean speed in the connected pores, over their mean velocity along the drive. */
  readonly tortuosity?: number;
}

/** Of the Reynolds number that is made with the root of the permeability. Inertia shows from about here. */
const CREEPING = 1;

const dot = (a: Vector, b: Vector): number => a.reduce((sum, value, axis) => sum + value * b[axis], 0);

/** Whether the fluid is held back by surfaces at rest, and by no drag that its scheme adds or might take as an input. */
function obeysDarcy({ scheme, kernel, flow, gravity }: Case): boolean {
  const walls = facesOf(flow).flatMap((pair) => pair?.filter(({ type }) => type === 'wall') ?? []);
  const moves = walls.some(velocityOf) || flow.solids.some(({ velocity }) => velocity);
  const drags = (kernel.ownForce && !gravity) || [...scheme.sources.keys()].some((i) => scheme.basis[i].degree <= 1);
  return flow.solids.length + walls.length > 0 && !moves && !drags && scheme.system.inputs.length === 0;
}

/** The fall in pressure for each unit of length along the main axis, and the length of the sample. */
function fallOf({ pressure, kernel, flow }: Case, { direction: { main }, extent, ends }: Pores): Vector | undefined {
  if (main === undefined || !(extent || facesOf(flow)[main])) return undefined;
  const [layers, cell] = [extent ? extent[1] - extent[0] : flow.size[main], spacingOf(kernel)[main]];
  const [high, low] = ends.map(({ excessDensity }) => excessDensity);
  const drop = (pressure?.slopeAt(1 + (high + low) / 2) ?? Number.NaN) * (high - low);
  return [drop / ((layers - 1) * cell), layers * cell];
}

/** `viscosity` is the one that all the fluid has, in lattice units. What cannot be told comes out as NaN, and is left out. */
export function flowFigures(flowCase: Case, { force }: Drive, pores: Pores, viscosity = Number.NaN): FlowFigures {
  const { kernel, flow, units } = flowCase;
  const nu = obeysDarcy(flowCase) ? viscosity : Number.NaN;
  if (pores.connected === 0) return nu > 0 ? { permeability: 0 } : {};
  const [fall = 0, length = Number.NaN] = fallOf(flowCase, pores) ?? [];
  const gradient = force.map((part, axis) => part + (axis === pores.direction.main ? fall : 0));
  const mean = pores.velocity.map((sum) => sum / pores.volume);
  const density = kernel.incompressible ? 1 : 1 + pores.excess / pores.connected;
  const permeability = (density * nu * dot(mean, gradient)) / dot(gradient, gradient);
  const creeps = (Math.hypot(...mean) * Math.sqrt(Math.abs(permeability))) / nu < CREEPING;
  const figures = {
    permeability: creeps ? permeability * units.length ** 2 : Number.NaN,
    ...(flow.solids.length > 0 && {
      pressureDrop: fall * length * units.pressure,
      tortuosity: (pores.speed * Math.hypot(...gradient)) / Math.abs(dot(pores.velocity, gradient)),
    }),
  };
  return Object.fromEntries(Object.entries(figures).filter(([, value]) => Number.isFinite(value)));
}
