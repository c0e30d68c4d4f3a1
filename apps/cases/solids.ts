/** The solids of a case in cells, with warnings about those that will not act as their author expects. */
import { createHash } from 'node:crypto';
import { InputError, within } from '../../common/errors.ts';
import { readBytes } from '../../common/files.ts';
import { quote } from '../../common/text.ts';
import type { Solid } from '../../runtime/boundaries/enclosure.ts';
import { periodicAxes } from '../../runtime/boundaries/faces.ts';
import { box, clipped, cylinder, sphere, staircase } from '../../runtime/boundaries/shapes.ts';
import { Voxels } from '../../runtime/boundaries/voxels.ts';
import type { Vector } from '../../runtime/grid/box.ts';
import type { Flow } from '../../runtime/simulation/flow.ts';
import { mesh } from './geometry/mesh.ts';
import { type Placement, place, type Rotation } from './geometry/placement.ts';
import { parseStl, stlLimits } from './geometry/stl.ts';
import type { Formula, SolidEntry } from './schema.ts';
import { oneOf, type Scope } from './scope.ts';

export interface CaseSolid extends Solid {
  readonly name: string;
  /** Its diameter or longest side, in cells. */
  readonly extent: number;
  /** What a checkpoint must match: the entry without its name, and a mesh by its triangles. */
  readonly identity: unknown;
  readonly stl?: { readonly path: string; readonly openEdges: number };
}

export interface CaseFlow extends Flow {
  readonly solids: readonly CaseSolid[];
}

type Shape = Solid & Pick<CaseSolid, 'extent' | 'stl'> & { readonly digest?: string };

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

function readMesh(field: string, path: string, placement: Placement): Shape {
  const bytes = within(`${field}.stl`, () => readBytes(path, stlLimits.bytes));
  const drawn = within(`${field}.stl: ${path}`, () => parseStl(bytes));
  const triangles = place(drawn, placement);
  if (!triangles.every((coordinate) => Math.abs(coordinate) < 1e12)) {
    throw new InputError(`${field}: ${path} reaches beyond 1e12 cells; check scale and translate`);
  }
  const { openEdges, ...solid } = mesh(triangles);
  const digest = `sha256:${createHash('sha256').update(drawn).digest('hex')}`;
  return { ...solid, digest, extent: longestSide(solid.bounds.from, solid.bounds.to), stl: { path, openEdges } };
}

function readAnalytic(field: string, entry: SolidEntry, scope: Scope): Shape {
  const length = (key: string, formula: Formula): number =>
    scope.positive(`${field}.${key}`, formula, scope.units.length);
  if (entry.sphere) {
    const radius = length('sphere.radius', entry.sphere.radius);
    const centre = scope.position(`${field}.sphere.centre`, entry.sphere.centre);
    return { ...sphere({ centre, radius }), extent: 2 * radius };
  }
  if (entry.cylinder) {
    const { axis = 'z', ...given } = entry.cylinder;
    const shape = {
      centre: scope.position(`${field}.cylinder.centre`, given.centre),
      radius: length('cylinder.radius', given.radius),
      axis: Array.isArray(axis) ? readDirection(`${field}.cylinder.axis`, axis, scope) : AXES[axis],
      length: given.length === undefined ? undefined : length('cylinder.length', given.length),
    };
    return { ...cylinder(shape), extent: 2 * shape.radius };
  }
  if (!entry.box) throw new InputError(`${field}: needs one of sphere, cylinder, box or stl`);
  const from = scope.position(`${field}.box.from`, entry.box.from);
  const to = scope.position(`${field}.box.to`, entry.box.to);
  return { ...box({ from, to }), extent: longestSide(from, to) };
}

/** `locate` finds a file that the case names. */
export function readSolids(
  entries: readonly SolidEntry[],
  scope: Scope,
  locate: (path: string) => string,
): CaseSolid[] {
  const names = new Set<string>();
  return entries.map(({ name: given, ...entry }, index) => {
    const field = `solids[${index}]`;
    const kind = oneOf(field, entry, ['sphere', 'cylinder', 'box', 'stl']);
    const stray = (['scale', 'rotate', 'translate'] as const).find((key) => entry[key] !== undefined);
    if (kind && kind !== 'stl' && stray) throw new InputError(`${field}: ${stray} belongs to stl, not to ${kind}`);
    const name = given ?? `${kind} ${index}`;
    if (names.has(name)) throw new InputError(`${field}.name: ${quote(name)} is taken by an earlier solid`);
    names.add(name);
    const { digest, ...shape } = entry.stl
      ? readMesh(field, locate(entry.stl), readPlacement(field, entry, scope))
      : readAnalytic(field, entry, scope);
    // A mesh is often drawn larger than the box, or is a sample from which the box takes a part.
    const solid = (entry.wrap ?? kind !== 'stl') ? shape : clipped(shape, scope.size);
    const { spans, crossing } = entry.surface === 'staircase' ? staircase(solid) : solid;
    return { ...shape, name, spans, crossing, identity: { ...entry, stl: digest } };
  });
}

/** Which solids cover a cell, and whether any cell is left for the fluid. */
function survey(flow: CaseFlow): { covering: Set<number>; fluid: boolean } {
  const { solids } = flow;
  const voxels = new Voxels(solids, flow.size, periodicAxes(flow));
  const [nx, ny = 1, nz = 1] = flow.size;
  const covering = new Set<number>();
  let fluid = false;
  for (let row = 0; row < ny * nz && !(fluid && covering.size === solids.length); row++) {
    const [y, z] = [row % ny, Math.floor(row / ny)];
    for (const { solid } of voxels.runs(y, z)) covering.add(solid);
    for (let x = 0; x < nx && !fluid; x++) fluid = !voxels.has(x, y, z);
  }
  return { covering, fluid };
}

export function solidWarnings(flow: CaseFlow): string[] {
  const { covering, fluid } = survey(flow);
  if (!fluid) throw new InputError('solids: they cover every cell and leave no fluid; check their size and units');
  const point = (vector: Vector): string => `(${vector.map((value) => Number(value.toPrecision(4))).join(', ')})`;
  return flow.solids.flatMap(({ stl, bounds }, index) => {
    const warnings: string[] = [];
    if (stl?.openEdges) {
      warnings.push(
        `is an open mesh, with ${stl.openEdges} edges that border a hole; the holes are closed with flat lids`,
      );
    }
    if (!covering.has(index)) {
      const lies = stl && bounds ? `it lies from ${point(bounds.from)} to ${point(bounds.to)} in cells, so ` : '';
      warnings.push(`covers no cell; ${lies}check its size and position`);
    }
    return warnings.map((warning) => `solids[${index}]${stl ? `: ${stl.path}` : ''} ${warning}`);
  });
}
