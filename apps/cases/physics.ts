/** The fluid of a case on the lattice: its rates, force, faces and initial state. */
import { InputError } from '../../common/errors.ts';
import type { Kernel } from '../../common/kernel.ts';
import { relaxationOf } from '../../common/rates.ts';
import type { Boundary } from '../../runtime/boundaries/enclosure.ts';
import { sample } from '../../runtime/boundaries/faces.ts';
import type { Vector } from '../../runtime/grid/box.ts';
import type { Flow } from '../../runtime/simulation/flow.ts';
import type { BoundaryEntry, CaseDocument, Formula } from './schema.ts';
import { oneOf, type Scope } from './scope.ts';

const OPTIONS: Readonly<Record<Boundary['type'], readonly string[]>> = {
  wall: ['velocity'],
  slip: [],
  inlet: ['velocity'],
  outlet: ['density', 'pressure'],
};

function readOmega(document: CaseDocument, scope: Scope, kernel: Kernel): Flow['omega'] {
  oneOf('', document, ['omega', 'viscosity']);
  if (document.omega !== undefined) return document.omega;
  if (document.viscosity === undefined)
    throw new InputError('omega: missing; give a rate between 0 and 2, or viscosity');
  const omega = 1 / (scope.positive('viscosity', document.viscosity, scope.units.viscosity) / kernel.cs2 + 0.5);
  if (omega < 2) return omega;
  throw new InputError('viscosity: it is so small that omega rounds to 2; omega must stay below 2');
}

/** The rate that sets the viscosity. */
export function shearRate(omega: Flow['omega'], kernel: Kernel): number {
  return relaxationOf(kernel, omega).brief[0];
}

/** A density from `density`, or from `pressure` above that of the fluid at rest. */
function readDensity(
  place: string,
  entry: { density?: Formula; pressure?: Formula },
  scope: Scope,
  cs2: number,
): number | ((position: Vector) => number) | undefined {
  const key = oneOf(place, entry, ['density', 'pressure']);
  if (!key) return undefined;
  const [rest, unit] = key === 'density' ? [0, scope.units.density] : [1, cs2 * scope.units.pressure];
  const given = scope.scalarField(`${place}.${key}`, entry[key] ?? 0, unit);
  const checked = (value: number, position?: Vector): number => {
    if (rest + value > 0) return rest + value;
    const where = position ? ` in cell (${position.map(Math.floor).join(', ')})` : '';
    throw new InputError(`${place}.${key}: must be more than ${-rest * unit || 0}, not ${value * unit}${where}`);
  };
  return typeof given === 'number' ? checked(given) : (position) => checked(given(position), position);
}

function readBoundary(place: string, entry: BoundaryEntry, scope: Scope, cs2: number): Boundary {
  const { type, ...options } = entry;
  const stray = Object.keys(options).find((key) => !OPTIONS[type].includes(key));
  if (stray) throw new InputError(`${place}: "${type}" takes no ${stray}`);
  if (type === 'slip') return { type };
  if (type === 'outlet') {
    const density = readDensity(place, options, scope, cs2);
    if (typeof density === 'function')
      throw new InputError(`${place}: an outlet holds one value, with no x, y or z in it`);
    return { type, density };
  }
  if (!('velocity' in options) || !options.velocity) {
    if (type === 'wall') return { type };
    throw new InputError(`${place}: an inlet needs a velocity, as in {type: inlet, velocity: [...]}`);
  }
  return { type, velocity: scope.vectorField(`${place}.velocity`, options.velocity, scope.units.velocity) };
}

function readInitial(entry: NonNullable<CaseDocument['initial']>, scope: Scope, cs2: number): Flow['initial'] {
  const velocity = entry.velocity && scope.vectorField('initial.velocity', entry.velocity, scope.units.velocity);
  return {
    density: readDensity('initial', entry, scope, cs2),
    velocity: velocity && 'varies' in velocity ? (position) => sample(velocity, position, 0) : velocity,
  };
}

export function readPhysics(document: CaseDocument, scope: Scope, kernel: Kernel): Omit<Flow, 'solids'> {
  const boundaries = Object.entries(document.boundaries ?? {}).flatMap(([face, entry]) =>
    entry ? [[face, readBoundary(`boundaries.${face}`, entry, scope, kernel.cs2)]] : [],
  );
  return {
    size: document.size,
    omega: readOmega(document, scope, kernel),
    force: document.force && scope.vectorField('force', document.force, scope.units.forceDensity),
    boundaries: Object.fromEntries(boundaries),
    initial: readInitial(document.initial ?? {}, scope, kernel.cs2),
  };
}
