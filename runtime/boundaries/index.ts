/** Turns a flow's faces and solids into the rule for each link that they cut. */
import type { Flow, Solid, Vector } from '../flow.ts';
import { checkLattice, type Directions, directionsOf, type Lattice } from './directions.ts';
import { type Crossed, facesOf, ghostRule, HERE, push, referenceDensity, velocityOf } from './faces.ts';
import type { Boundaries, Rule, Term } from './rule.ts';
import { Voxels } from './voxels.ts';

/**
 * Bounce-back from a surface at the fraction `q` of the link (Bouzidi, Firdaouss and Lallemand). Below ½ their rule reads
 * a second cell; we read what that cell sent one step earlier (Zhao and Yong), which also works in a narrow gap.
 */
function interpolate(directions: Directions, direction: number, q: number): Term[] {
  const outward = directions.opposite[direction];
  const terms: Term[] =
    q < 0.5
      ? [
          { direction: outward, weight: 2 * q },
          { direction: outward, weight: 1 - 2 * q, before: true },
        ]
      : [
          { direction: outward, weight: 1 / (2 * q) },
          { direction, weight: 1 - 1 / (2 * q) },
        ];
  return terms.filter(({ weight }) => weight !== 0);
}

/** The first surface on the link that enters the solid `cell` against the velocity `e`. */
function firstSurface(solids: readonly Solid[], voxels: Voxels, cell: Vector, e: Vector): { solid: number; q: number } {
  let first = { solid: -1, q: Number.POSITIVE_INFINITY };
  for (const { from, to, solid, shift } of voxels.runs(cell[1], cell[2])) {
    if (cell[0] < from || cell[0] >= to) continue;
    const inside = cell.map((index, axis) => index + 0.5 + shift[axis]);
    const outside = inside.map((coordinate, axis) => coordinate + e[axis]);
    const q = solids[solid].crossing(outside, inside);
    if (q < first.q) first = { solid, q };
  }
  return first;
}

export function createBoundaries(flow: Flow, lattice: Lattice): Boundaries {
  const faces = facesOf(flow);
  const directions = directionsOf(lattice);
  checkLattice(flow, lattice, directions);
  const size = [0, 1, 2].map((axis) => flow.size[axis] ?? 1);
  const periodic = faces.map((pair) => !pair);
  const solids = flow.solids ?? [];
  const voxels = new Voxels(solids, flow.size, periodic);
  const density = referenceDensity(flow);
  const bounces = directions.opposite.map(
    (outward): Rule => ({ source: HERE, terms: [{ direction: outward, weight: 1 }], constant: 0 }),
  );
  const wrap = (cell: Vector): Vector => cell.map((index, axis) => (index + size[axis]) % size[axis]);

  function wallRule(cell: Vector, direction: number, crossed: readonly Crossed[]): Rule {
    const velocities = crossed.map(({ boundary }) => velocityOf(boundary)).filter((velocity) => velocity !== undefined);
    if (velocities.length === 0) return bounces[direction];
    const e = directions.velocities[direction];
    const midpoint = flow.size.map((_, axis) => cell[axis] + 0.5 - e[axis] / 2);
    const scale = (2 * lattice.weights[direction] * density) / lattice.cs2;
    return { ...bounces[direction], constant: push(velocities, midpoint, e, scale) };
  }

  function openRule(cell: Vector, direction: number, crossed: readonly Crossed[]): Rule {
    const rule = ghostRule(directions, direction, crossed, density);
    const [x, y, z] = wrap(cell.map((index, axis) => index + rule.source[axis]));
    // A solid that touches the face goes on beyond it.
    const run = voxels.runs(y, z).find(({ from, to }) => x >= from && x < to);
    return run ? { ...bounces[direction], solid: run.solid } : rule;
  }

  function rule(x: number, y: number, z: number, direction: number): Rule {
    const e = directions.velocities[direction];
    const upstream = [x - e[0], y - e[1], z - e[2]];
    const crossed: Crossed[] = [];
    faces.forEach((pair, axis) => {
      if (pair && upstream[axis] < 0) crossed.push({ axis, boundary: pair[0] });
      if (pair && upstream[axis] >= size[axis]) crossed.push({ axis, boundary: pair[1] });
    });
    if (crossed.length > 0) {
      const closed = crossed.some(({ boundary }) => boundary.type === 'wall' || boundary.type === 'inlet');
      return (closed ? wallRule : openRule)([x, y, z], direction, crossed);
    }
    const { solid, q } = firstSurface(solids, voxels, wrap(upstream), e);
    return { source: HERE, terms: interpolate(directions, direction, q), constant: 0, solid };
  }

  return { periodic, hasSolids: solids.length > 0, isSolid: (x, y, z) => voxels.has(x, y, z), rule };
}
