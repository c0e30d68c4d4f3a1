/** The fluid of a case on the lattice: its faces and its initial state. */
import { InputError } from '../../../common/errors.ts';
import type { Boundary, Face } from '../../../runtime/boundaries/enclosure.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import { isVarying, sample } from '../../../runtime/grid/values.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import { centresOf, grid } from '../expressions/sampling.ts';
import { oneOf, type Scope } from '../expressions/scope.ts';
import type { BoundaryEntry, CaseDocument, Formula } from '../file/schema.ts';
import type { Inertia } from './inertia.ts';
import type { PressureLaw } from './pressure.ts';

const OPTIONS: Readonly<Record<Boundary['type'], readonly string[]>> = {
  wall: ['velocity', 'parameters'],
  slip: [],
  inlet: ['velocity'],
  outlet: ['density', 'pressure'],
};

/** How pressures become densities. */
interface Gauge {
  readonly scope: Scope;
  readonly law: PressureLaw;
  /** The pressure at which the density is 1, in the units of the case. */
  readonly level: number;
  /** Whether the density is a scalar of a system, and so may have either sign. */
  readonly signed?: boolean;
  /** If the populations hold the pressure over the true density. */
  readonly inertia?: Inertia;
}

type Held = { readonly density?: Formula; readonly pressure?: Formula };

function facesOf({ boundaries = {} }: CaseDocument): [place: string, entry: BoundaryEntry][] {
  return Object.entries(boundaries).flatMap(([face, entry]) => (entry ? [[face, entry]] : []));
}

/** That of the lightest fluid, where a pressure weighs most on the populations. */
function ambientPressure({ initial = {} }: CaseDocument, scope: Scope, inertia: Inertia): number {
  const given = scope.scalarField('initial.pressure', initial.pressure ?? 0, 1);
  if (typeof given === 'number') return given;
  const samples = grid(centresOf(scope)).map((position) => [given(position), inertia.at(position) ** -2]);
  return (
    samples.reduce((sum, [pressure, weight]) => sum + pressure * weight, 0) /
    samples.reduce((sum, [, weight]) => sum + weight, 0)
  );
}

/** Only differences of pressure drive a flow, so they are counted from the lowest outlet's at the start. */
export function pressureLevelOf(document: CaseDocument, scope: Scope, inertia?: Inertia): number {
  const outlets = facesOf(document).filter(([, { type }]) => type === 'outlet') as [string, Held][];
  const { initial = {} } = document;
  if (inertia && outlets.length === 0) return ambientPressure(document, scope, inertia);
  if (
    outlets.length === 0 ||
    [initial, ...outlets.map(([, entry]) => entry)].some(({ density }) => density !== undefined)
  )
    return 0;
  const ambient = scope.scalarField('initial.pressure', initial.pressure ?? 0, 1);
  const levels = outlets.map(([face, { pressure }]) => {
    if (pressure === undefined) return typeof ambient === 'number' ? ambient : 0;
    return sample(scope.numberField(`boundaries.${face}.pressure`, pressure), scope.size, 0);
  });
  return Math.min(...levels);
}

/** From what an entry gives, in the units of the case, to a density on the lattice. */
function converter(
  place: string,
  key: 'density' | 'pressure',
  { scope, law, level, signed, inertia }: Gauge,
): (value: number, where?: () => string, inertia?: number) => number {
  if (inertia && key === 'density')
    throw new InputError(`${place}.density: the scheme makes its own from its scalars; give those, or a pressure`);
  const { units } = scope;
  return (value, where, weight = 1) => {
    const density =
      key === 'density' ? value / units.density : law.densityAt((value - level) / (units.pressure * weight));
    if (density > 0 || signed || inertia) return density;
    const least = key === 'density' ? 0 : level + law.at(1e-100) * units.pressure;
    const demand =
      value > least ? 'must be that of some density' : `must be more than ${Number(least.toPrecision(12))}`;
    throw new InputError(`${place}.${key}: ${demand}, not ${value}${where?.() ?? ''}`);
  };
}

function readOutlet(place: string, entry: Held, gauge: Gauge): Boundary {
  const key = oneOf(place, entry, ['density', 'pressure']);
  if (!key) return { type: 'outlet' };
  const [given, convert] = [gauge.scope.numberField(`${place}.${key}`, entry[key] ?? 0), converter(place, key, gauge)];
  const inertia = gauge.inertia?.on(place.slice(-2) as Face);
  if (!isVarying(given)) return { type: 'outlet', density: convert(given, undefined, inertia) };
  if (given.varies !== 'time') throw new InputError(`${place}: an outlet holds one value, with no x, y or z in it`);
  return {
    type: 'outlet',
    density: { varies: 'time', at: (step) => convert(given.at(step), () => ` at step ${step}`, inertia) },
  };
}

function readBoundary(place: string, entry: BoundaryEntry, gauge: Gauge, unnamed: Held): Boundary {
  const { type, ...options } = entry;
  const stray = Object.keys(options).find((key) => !OPTIONS[type].includes(key));
  if (stray) throw new InputError(`${place}: "${type}" takes no ${stray}`);
  if (type === 'slip') return { type };
  if (type === 'outlet') return readOutlet(place, Object.keys(options).length > 0 ? options : unnamed, gauge);
  if (!('velocity' in options) || !options.velocity) {
    if (type === 'wall') return { type };
    throw new InputError(`${place}: an inlet needs a velocity, as in {type: inlet, velocity: [...]}`);
  }
  const { scope } = gauge;
  return { type, velocity: scope.vectorField(`${place}.velocity`, options.velocity, scope.units.velocity) };
}

function readInitialDensity(entry: Held, gauge: Gauge): number | ((position: Vector) => number) | undefined {
  const key = oneOf('initial', entry, ['density', 'pressure']);
  if (!key) return undefined;
  const { scope, inertia, level } = gauge;
  const [given, convert] = [scope.scalarField(`initial.${key}`, entry[key] ?? 0, 1), converter('initial', key, gauge)];
  if (typeof given === 'number' && (!inertia || given === level)) return convert(given);
  return (position) =>
    convert(
      typeof given === 'number' ? given : given(position),
      () => ` in cell (${position.map((at, axis) => Math.floor(at / scope.spacing[axis])).join(', ')})`,
      inertia?.at(position),
    );
}

export function readPhysics(document: CaseDocument, gauge: Gauge): Pick<Flow, 'size' | 'boundaries' | 'initial'> {
  const { size, initial = {} } = document;
  const { scope, level, inertia } = gauge;
  const isUniform = (): boolean => typeof scope.scalarField('initial.pressure', initial.pressure ?? 0, 1) === 'number';
  const balanced = initial.balanced ?? (inertia !== undefined && isUniform());
  const velocity = initial.velocity && scope.vectorField('initial.velocity', initial.velocity, scope.units.velocity);
  const density = readInitialDensity(initial, gauge);
  // An outlet that names nothing holds the density of a uniform start, or else the pressure 0.
  const unnamed = inertia
    ? { pressure: isUniform() ? (initial.pressure ?? 0) : 0 }
    : level !== 0 && typeof density !== 'number'
      ? { pressure: 0 }
      : {};
  const boundaries = facesOf(document).map(([face, entry]) => [
    face,
    readBoundary(`boundaries.${face}`, entry, gauge, unnamed),
  ]);
  return {
    size,
    boundaries: Object.fromEntries(boundaries),
    initial: {
      density,
      ...(initial.temperature !== undefined && {
        temperature: scope.scalarField('initial.temperature', initial.temperature, 1),
      }),
      ...(balanced && { balanced }),
      velocity: velocity && isVarying(velocity) ? (position) => sample(velocity, position, 0) : velocity,
    },
  };
}
