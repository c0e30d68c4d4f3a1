/** The solids of a case, in lattice units. */
import { createHash } from 'node:crypto';
import { InputError, within } from '../../../common/errors.ts';
import { readBytes } from '../../../common/files.ts';
import { quote } from '../../../common/text.ts';
import type { Solid } from '../../../runtime/boundaries/enclosure.ts';
import { box, cylinder, outside, sphere } from '../../../runtime/boundaries/shapes.ts';
import { inThree, type Vector } from '../../../runtime/grid/box.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import { oneOf, type Scope } from '../expressions/scope.ts';
import type { CaseFile, Formula, SolidEntry } from '../file/schema.ts';
import { mesh } from '../geometry/mesh.ts';
import { type Placement, place, type Rotation } from '../geometry/placement.ts';
import { openScan } from '../geometry/scan.ts';
import { parseStl, stlLimits } from '../geometry/stl.ts';
import { type Reading, voxelSolid } from '../geometry/voxel-solid.ts';

export interface CaseSolid extends Solid {
  readonly name: string;
  /** Its diameter or longest side, in cells. */
  readonly extent: number;
  /** What a checkpoint must match: the entry without its name, and a mesh by its triangles. */
  readonly identity: unknown;
  /** Of a mesh or an image. */
  readonly file?: string;
  readonly stl?: { readonly path: string; readonly openEdges: number };
  readonly image?: Reading;
}

export interface CaseFlow extends Flow {
  readonly solids: readonly CaseSolid[];
}

type Shape = Solid &
  Pick<CaseSolid, 'extent' | 'file' | 'stl' | 'image'> & { readonly digest?: string; readonly isThick?: boolean };

/** No link reaches across two cells. A size that is meant to be 2 may round to either side of it. */
const THICK = 2 - 1e-9;

function digestOf(content: Uint8Array | Float64Array): string {
  return `sha256:${createHash('sha256').update(content).digest('hex')}`;
}

const AXES = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] } as const;

function longestSide(from: Vector, to: Vector): number {
  return Math.max(...from.map((start, axis) => Math.abs(to[axis] - start)));
}

function readDirection(field: string, formulas: readonly Formula[], scope: Scope): Vector {
  const direction = scope.numbers(field, formulas);
  if (Math.hypot(...direction) > 0) return direction;
  throw new InputError(`${field}: a direction cannot be all zeros`);
}

function readRotations(field: string, rotate: SolidEntry['rotate'], scope: Scope): Rotation[] {
  if (!rotate) return [];
  if (Array.isArray(rotate)) {
    return scope.numbers(field, rotate).map((angle, i) => ({ axis: Object.values(AXES)[i], angle }));
  }
  return [
    { axis: readDirection(`${field}.axis`, rotate.axis, scope), angle: scope.number(`${field}.angle`, rotate.angle) },
  ];
}

function readPlacement(field: string, { scale = 1, rotate, translate = [] }: SolidEntry, scope: Scope): Placement {
  const factors = [0, 1, 2].map((axis) => scope.cells(`${field}.scale`, Array.isArray(scale) ? scale[axis] : scale));
  if (factors.includes(0)) throw new InputError(`${field}.scale: cannot be 0`);
  if (translate.length > 0 && translate.length < scope.size.length) {
    throw new InputError(`${field}.translate: needs 3 entries, not ${translate.length}`);
  }
  return {
    scale: factors,
    rotations: readRotations(`${field}.rotate`, rotate, scope),
    translate: translate.map((formula, axis) => scope.cells(`${field}.translate[${axis}]`, formula)),
  };
}

function readMesh(field: string, path: string, entry: SolidEntry, scope: Scope): Shape {
  const placement = readPlacement(field, entry, scope);
  const bytes = within(`${field}.stl`, () => readBytes(path, stlLimits.bytes));
  const drawn = within(`${field}.stl: ${path}`, () => parseStl(bytes));
  const triangles = place(drawn, placement);
  if (!triangles.every((coordinate) => Math.abs(coordinate) < 1e12)) {
    throw new InputError(`${field}: ${path} reaches beyond 1e12 cells; check scale and translate`);
  }
  const { openEdges, ...solid } = mesh(triangles, entry.sheet ? 'sheet' : entry.fluid === 'inside' ? 'vessel' : 'body');
  return {
    ...solid,
    digest: digestOf(drawn),
    extent: longestSide(solid.bounds.from, solid.bounds.to),
    file: path,
    stl: { path, openEdges },
  };
}

function readAnalytic(field: string, entry: SolidEntry, scope: Scope): Shape {
  const length = (key: string, formula: Formula): number =>
    scope.positive(`${field}.${key}`, formula) && scope.cells(`${field}.${key}`, formula);
  if (entry.sphere) {
    const radius = length('sphere.radius', entry.sphere.radius);
    const centre = scope.position(`${field}.sphere.centre`, entry.sphere.centre);
    return { ...sphere({ centre, radius }), extent: 2 * radius, isThick: 2 * radius >= THICK };
  }
  if (entry.cylinder) {
    const { axis = 'z', ...given } = entry.cylinder;
    const shape = {
      centre: scope.position(`${field}.cylinder.centre`, given.centre),
      radius: length('cylinder.radius', given.radius),
      axis: Array.isArray(axis) ? readDirection(`${field}.cylinder.axis`, axis, scope) : AXES[axis],
      length: given.length === undefined ? undefined : length('cylinder.length', given.length),
    };
    return {
      ...cylinder(shape),
      extent: 2 * shape.radius,
      isThick: Math.min(2 * shape.radius, shape.length ?? THICK) >= THICK,
    };
  }
  if (!entry.box) throw new InputError(`${field}: needs one of sphere, cylinder, box or stl, or an image`);
  const from = scope.position(`${field}.box.from`, entry.box.from);
  const to = scope.position(`${field}.box.to`, entry.box.to);
  return {
    ...box({ from, to }),
    extent: longestSide(from, to),
    isThick: from.every((start, axis) => Math.abs(to[axis] - start) >= THICK),
  };
}

async function readImage(field: string, path: string, entry: SolidEntry, scope: Scope): Promise<Shape> {
  oneOf(field, entry, ['threshold', 'label']);
  const threshold = entry.threshold === undefined ? undefined : scope.number(`${field}.threshold`, entry.threshold);
  const labels = entry.label === undefined ? undefined : scope.numbers(`${field}.label`, [entry.label].flat());
  const { bits, ...solid } = await within(`${field}.image`, async () => {
    const scan = await openScan(path, entry, scope.size.length, scope.size);
    return voxelSolid(scan, { threshold, labels, holdsFluid: entry.fluid === 'inside' }, scope.spacing);
  });
  return { ...solid, digest: digestOf(bits), extent: Math.max(...scope.lengths), file: path };
}

const KEYS_OF = {
  stl: ['scale', 'rotate', 'translate', 'sheet'],
  image: ['size', 'type', 'endian', 'crop', 'mirror', 'pad', 'threshold', 'label'],
} as const;

/** Turns a shape inside out, moves its surface and so on, as its entry says. */
function finished(field: string, shape: Shape, entry: SolidEntry, scope: Scope): Shape {
  const { fluid, surface, velocity, centre, wrap, stl, image, sheet } = entry;
  if (image && (wrap || surface === 'interpolated'))
    throw new InputError(`${field}: an image is a staircase that fills the box`);
  if (fluid === 'inside' && sheet) throw new InputError(`${field}: a sheet has no inside for the fluid to be in`);
  const staircase = shape.staircase ?? surface === 'staircase';
  const solid = {
    ...shape,
    staircase,
    // The cells of a thick staircase are all there is to it.
    surface: staircase && shape.isThick ? undefined : shape.surface,
    // A mesh is often drawn larger than the box, or is a sample from which the box takes a part.
    wraps: wrap ?? !(stl || image),
    centre: centre ? inThree(scope.position(`${field}.centre`, centre), 0.5) : shape.centre,
    velocity: velocity && scope.vectorField(`${field}.velocity`, velocity, scope.units.velocity),
  };
  return fluid === 'inside' ? outside(solid) : solid;
}

/** `locate` finds a file that the case names. `key` is where the case has the list. */
export async function readSolids(
  entries: readonly SolidEntry[],
  scope: Scope,
  locate: (path: string) => string,
  key: string = 'solids',
): Promise<CaseSolid[]> {
  const solids = new Map<string, CaseSolid>();
  for (const [index, { name: given, ...entry }] of entries.entries()) {
    const field = `${key}[${index}]`;
    const kind = oneOf(field, entry, ['sphere', 'cylinder', 'box', 'stl', 'image']);
    for (const [owner, keys] of Object.entries(KEYS_OF)) {
      const stray = keys.find((key) => entry[key] !== undefined);
      if (kind && kind !== owner && stray)
        throw new InputError(`${field}: ${stray} belongs to ${owner}, not to ${kind}`);
    }
    const name = given ?? `${kind} ${index}`;
    if (solids.has(name)) throw new InputError(`${field}.name: ${quote(name)} is taken by an earlier solid`);
    const shape = entry.stl
      ? readMesh(field, locate(entry.stl), entry, scope)
      : entry.image
        ? await readImage(field, locate(entry.image), entry, scope)
        : readAnalytic(field, entry, scope);
    const { digest, isThick, ...solid } = finished(field, shape, entry, scope);
    const identity = entry.image
      ? { image: digest, fluid: entry.fluid, velocity: entry.velocity, parameters: entry.parameters }
      : { ...entry, stl: digest, centre: undefined };
    solids.set(name, { ...solid, name, identity });
  }
  return [...solids.values()];
}

/** The cells along each axis: as the case gives them, or else those of its first image. */
export async function readSize(
  { size, solids = [], inputs = {} }: CaseFile,
  dimensions: number,
  locate: (path: string) => string,
): Promise<number[]> {
  if (size) return size;
  const entries = [
    ...solids.map((entry, index) => [`solids[${index}]`, entry] as const),
    ...Object.entries(inputs).map(([name, entry]) => [`inputs.${name}`, entry] as const),
  ];
  for (const [field, entry] of entries) {
    if (typeof entry !== 'object' || !entry.image) continue;
    const path = locate(entry.image);
    const scan = await within(`${field}.image`, () => openScan(path, entry, dimensions));
    return scan.size.slice(0, dimensions);
  }
  throw new InputError('size: missing; it takes a list of the cells along each axis, unless an image gives them');
}
