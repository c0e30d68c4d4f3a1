/** Turns a flow's faces and solids into the rule for each link that they cut. */

import type { Vector } from '../grid/box.ts';
import { inThree } from '../grid/box.ts';
import { checkLattice, directionsOf, type Lattice } from './directions.ts';
import type { Enclosure } from './enclosure.ts';
import { ambientDensity, type Crossed, facesOf, ghostRule, HERE, push, referenceDensity, velocityOf } from './faces.ts';
import type { Boundaries, Rule } from './rule.ts';
import { firstSurface, interpolate } from './surface.ts';
import { Voxels } from './voxels.ts';

export function createBoundaries(flow: Enclosure, lattice: Lattice): Boundaries {
  const faces = facesOf(flow);
  const directions = directionsOf(lattice);
  checkLattice(flow, lattice, directions);
  const size = inThree(flow.size, 1);
  const periodic = faces.map((pair) => !pair);
  const solids = flow.solids ?? [];
  const voxels = new Voxels(solids, flow.size, periodic);
  const density = referenceDensity(flow);
  const bounces = directions.opposite.map(
    (outward): Rule => ({ source: HERE, terms: [{ direction: outward, weight: 1 }], constant: 0 }),
  );

  /** Links that are pushed alike share one rule, so that a velocity which varies in time is asked for once a step. */
  const uniformRules = new Map<string, Rule>();

  function wallRule(cell: Vector, direction: number, crossed: readonly Crossed[]): Rule {
    const velocities = crossed.map(({ boundary }) => velocityOf(boundary)).filter((velocity) => velocity !== undefined);
    if (velocities.length === 0) return bounces[direction];
    const key = `${direction} ${crossed.map(({ axis }) => axis)}`;
    const known = uniformRules.get(key);
    if (known) return known;
    const e = directions.velocities[direction];
    const midpoint = flow.size.map((_, axis) => cell[axis] + 0.5 - e[axis] / 2);
    const scale = (2 * lattice.weights[direction] * density) / lattice.cs2;
    const rule = { ...bounces[direction], constant: push(velocities, midpoint, e, scale) };
    if (velocities.every((velocity) => !('varies' in velocity) || velocity.varies === 'time'))
      uniformRules.set(key, rule);
    return rule;
  }

  function openRule(cell: Vector, direction: number, crossed: readonly Crossed[]): Rule {
    const rule = ghostRule(directions, direction, crossed, ambientDensity(flow));
    const [x, y, z] = cell.map((index, axis) => index + rule.source[axis]);
    // A solid that touches the face goes on beyond it.
    const [cover] = voxels.covering(x, y, z);
    return cover ? { ...bounces[direction], solid: cover.solid } : rule;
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
    const { solid, q } = firstSurface(solids, voxels, [x, y, z], e);
    return { source: HERE, terms: interpolate(directions, direction, q), constant: 0, solid };
  }

  return { periodic, hasSolids: solids.length > 0, isSolid: (x, y, z) => voxels.has(x, y, z), rule };
}
