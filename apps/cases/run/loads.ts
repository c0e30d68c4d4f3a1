/** What passes through the solids and the faces of a case, in its units. */
import type { Face } from '../../../runtime/boundaries/enclosure.ts';
import { referenceDensity } from '../../../runtime/boundaries/faces.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Simulation } from '../../../runtime/simulation/simulation.ts';
import type { SolidForce } from '../output/solid-force.ts';
import type { Case } from '../setup/load.ts';

export interface CaseLoads {
  readonly solids: readonly SolidForce[];
  /** The volume that enters in a unit of time through each inlet and outlet, and each solid that need not keep mass. */
  readonly flowRates: Partial<Readonly<Record<string, number>>>;
  /** For each scalar, how much enters through each face and solid in a unit of time. */
  readonly fluxes?: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

/** In one table with the faces, a solid that is named like one of them goes by "solid y-". */
function keysOfSolids(names: readonly string[], faces: readonly string[]): string[] {
  const taken = new Set([...faces, ...names]);
  const free = (key: string): string => (taken.has(key) ? free(`solid ${key}`) : key);
  return names.map((name) => (faces.includes(name) ? free(name) : name));
}

export async function loadsOf(
  { kernel, flow, units, scales: { dynamicForce } }: Case,
  simulation: Simulation,
): Promise<CaseLoads> {
  const loads = await simulation.loads();
  const rate = units.length ** flow.size.length / units.time;
  const names = Object.keys(flow.scalars ?? {});
  const times = (unit: number, values: Vector): Vector => values.map((value) => value * unit);
  const solids = loads.solids.map(({ force, torque, fluxes }, index) => ({
    name: flow.solids[index].name,
    force: times(units.force, force),
    coefficients: dynamicForce ? force.map((component) => component / dynamicForce) : undefined,
    torque:
      typeof torque === 'number' ? torque * units.force * units.length : times(units.force * units.length, torque),
    ...(names.length > 0 && { fluxes: Object.fromEntries(names.map((name) => [name, fluxes[name] * rate])) }),
  }));
  const faces = Object.entries(loads.faces);
  const density = kernel.incompressible ? 1 : referenceDensity(flow);
  const keys = keysOfSolids(
    flow.solids.map(({ name }) => name),
    Object.keys(loads.faces),
  );
  const parts = [...faces, ...loads.solids.map((load, index) => [keys[index], load] as const)];
  const isClosed = (part: string): boolean => ['wall', 'slip'].includes(flow.boundaries?.[part as Face]?.type ?? '');
  const open = parts.flatMap(([part, { flow }]) =>
    flow === undefined || isClosed(part) ? [] : [[part, (flow / density) * rate]],
  );
  const through = (name: string): Record<string, number> =>
    Object.fromEntries(parts.map(([part, { fluxes }]) => [part, fluxes[name] * rate]));
  return {
    solids,
    flowRates: Object.fromEntries(open),
    ...(names.length > 0 && { fluxes: Object.fromEntries(names.map((name) => [name, through(name)])) }),
  };
}
