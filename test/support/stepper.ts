/** A plain stepper: two arrays of whole populations, collide and then pull, one cell at a time. */
import { createBoundaries } from '../../runtime/boundaries/index.ts';
import { planOf } from '../../runtime/boundaries/walls/plan.ts';
import { matrixCollision } from './matrix.ts';

/** The value of a flow's quantity in one cell. */
function sample(quantity, width, { index, position }, time) {
  if (ArrayBuffer.isView(quantity)) return Array.from(quantity.subarray(index * width, (index + 1) * width));
  if (typeof quantity === 'function') return [quantity(position)].flat();
  if (quantity.varies) return quantity.varies === 'time' ? quantity.at(time) : quantity.at(position, time);
  return [quantity].flat();
}

/** It bounces from resting walls by itself. For other boundaries it applies the runtime's rules, as they are defined. */
export function plainStepper(scheme, flow) {
  const { velocities } = scheme;
  const { collide, equilibrium, macroscopic } = matrixCollision(scheme);
  const zero = flow.size.map(() => 0);
  const weights = equilibrium(1, zero, zero);
  const lattice = {
    name: scheme.name,
    velocities,
    weights,
    cs2: scheme.cs2.valueOf(),
    equilibrium: (f, rho, u) => f.set(equilibrium(rho, u, zero).map((value, i) => value - weights[i])),
  };
  const boundaries = createBoundaries(flow, lattice, [typeof flow.omega === 'number' ? flow.omega : 1]);
  const { rest } = planOf(boundaries);
  const opposite = velocities.map((e) =>
    velocities.findIndex((other) => other.every((step, axis) => step === -e[axis])),
  );
  const plainWalls =
    !flow.solids && Object.values(flow.boundaries ?? {}).every((face) => face.type === 'wall' && !face.velocity);

  const size = [0, 1, 2].map((axis) => flow.size[axis] ?? 1);
  const cells = Array.from({ length: size[0] * size[1] * size[2] }, (_, index) => {
    const at = [index % size[0], Math.floor(index / size[0]) % size[1], Math.floor(index / (size[0] * size[1]))];
    return { index, at, position: zero.map((_, axis) => at[axis] + 0.5), solid: boundaries.isSolid(...at) };
  });
  /** Undefined beyond a face that is not periodic. */
  const neighbour = ({ at }, offset) => {
    const moved = at.map((index, axis) => index + (offset[axis] ?? 0));
    if (moved.some((index, axis) => flow.boundaries?.[`${'xyz'[axis]}-`] && (index < 0 || index >= size[axis])))
      return undefined;
    const [x, y, z] = moved.map((index, axis) => ((index % size[axis]) + size[axis]) % size[axis]);
    return cells[x + size[0] * (y + size[1] * z)];
  };

  let time = 0;
  let solidForces = [];
  const forceOn = (cell) => sample(flow.force ?? zero, zero.length, cell, time);
  let f = cells.map((cell) => {
    const [rho] = sample(flow.initial?.density ?? 1, 1, cell);
    return equilibrium(rho, sample(flow.initial?.velocity ?? zero, zero.length, cell), forceOn(cell));
  });

  const wallsOf = cells.map(({ at, solid }) => {
    const walls = new Map();
    if (!solid && flow.solids) boundaries.forEachWall(...at, (direction, wall) => walls.set(direction, { ...wall }));
    return walls;
  });

  function pull(post, cell, i) {
    const upstream = neighbour(
      cell,
      velocities[i].map((step) => -step),
    );
    if (upstream) return post[upstream.index][i];
    if (plainWalls) return post[cell.index][opposite[i]];
    const terms = boundaries.rule(...cell.at, i).parts.flatMap(({ offset, operations }) => {
      const departures = post[neighbour(cell, offset).index].map((value, k) => value - weights[k]);
      const values = [...departures, departures.reduce((a, b) => a + b)];
      return operations.map(
        ({ source, weight, constant, at }) => (constant + weight * values[source]) * (at?.(time) ?? 1),
      );
    });
    return terms.reduce((a, b) => a + b, weights[i]);
  }

  /** The central rule, with what it adds taken from the population at rest. */
  function stream(post, cell) {
    const walls = wallsOf[cell.index];
    const own = post[cell.index];
    const next = velocities.map((_, i) => (walls.has(i) ? own[opposite[i]] : pull(post, cell, i)));
    for (const [i, { solid, slope, damped }] of walls) {
      const added = slope && slope * (next[opposite[i]] - own[damped ? opposite[i] : i]);
      next[i] += added;
      if (rest >= 0) next[rest] -= added;
      const exchanged = next[i] + own[opposite[i]] - 2 * weights[i];
      for (const axis of zero.keys()) solidForces[solid][axis] -= velocities[i][axis] * exchanged;
    }
    return next;
  }

  return {
    advance(steps) {
      for (const end = time + steps; time < end; time++) {
        solidForces = (flow.solids ?? []).map(() => [...zero]);
        const post = cells.map((cell) => (cell.solid ? weights : collide(f[cell.index], flow.omega, forceOn(cell))));
        f = cells.map((cell) => (cell.solid ? weights : stream(post, cell)));
      }
    },
    /** In the forms that a simulation gives. */
    state() {
      const fields = cells.map((cell) =>
        cell.solid ? { rho: 1, u: zero } : macroscopic(f[cell.index], forceOn(cell)),
      );
      return {
        populations: cells.flatMap((cell) => weights.map((weight, i) => (cell.solid ? 0 : f[cell.index][i] - weight))),
        density: fields.map(({ rho }) => rho),
        velocity: fields.flatMap(({ u }) => u),
        solidForces,
      };
    },
  };
}
