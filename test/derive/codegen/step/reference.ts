// Boxes to step, and a dense stepper with two arrays that knows each kind of cell from its textbook formula.
import { range } from '../../../../common/collections.ts';
import { seededRandom } from '../../../../common/random.ts';
import { matrixCollision } from '../../../support/matrix.ts';

export const volumeOf = (size) => size.reduce((all, side) => all * side);
export const placeOf = (size, n) =>
  size.map((side, axis) => Math.floor(n / volumeOf([1, ...size.slice(0, axis)])) % side);

export function besideOf(size, n, e) {
  const moved = placeOf(size, n).map((x, axis) => (x + e[axis] + 4 * size[axis]) % size[axis]);
  return moved.reduceRight((index, x, axis) => index * size[axis] + x, 0);
}

/**
 * An inlet and an outlet close the axis `along`, and some rows between them are porous. `kinds` are those of the inlet,
 * the outlet and the grains. The state is random, with `scalars` after the velocity.
 */
export function porousBox(size, along, { scalars = 0, kinds = [2, 3, 1, 1, 2] } = {}) {
  const random = seededRandom(7);
  const cells = range(volumeOf(size)).map((n) => {
    const place = placeOf(size, n);
    if (place[along] === 0 || place[along] === size[along] - 1) return kinds[Number(place[along] > 0)];
    const isPorous = place.at(-1) < 0.55 * size.at(-1) && random() < 0.2;
    return isPorous ? kinds[2 + Math.floor(random() * (kinds.length - 2))] : 0;
  });
  const means = [1, ...size.map(() => 0.02), ...range(scalars).map(() => 0.5)];
  const state = means.flatMap((mean) => cells.map(() => mean + 0.04 * (random() - 0.5)));
  return { size, cells, state, force: size.map((_, axis) => 1e-3 - 8e-4 * axis), omega: 1.4 };
}

/** The populations and the state after some steps, slot by slot. Solid cells keep their state, and have no populations. */
export function denseSteps(scheme, { size, cells, state, force, omega }, steps) {
  const { collide, equilibrium, macroscopic } = matrixCollision(scheme);
  const { velocities } = scheme;
  const back = velocities.map((e) => velocities.findIndex((other) => other.every((x, axis) => x === -e[axis])));
  const given = (n) => ({ rho: state[n], u: size.map((_, axis) => state[(axis + 1) * cells.length + n]) });
  const still = size.map(() => 0);
  let f = cells.map((kind, n) => (kind ? undefined : equilibrium(given(n).rho, given(n).u, force)));
  for (let step = 0; step < steps; step++) {
    const before = f;
    const post = f.map((own) => own && collide(own, omega, force));
    const arriving = (n, i) => {
      const from = besideOf(size, n, velocities[back[i]]);
      if (cells[from] === 0) return post[from][i];
      const out = post[n][back[i]];
      if (cells[from] === 1) return out;
      const eq = equilibrium(
        given(from).rho,
        cells[from] === 2 ? given(from).u : macroscopic(before[n], force).u,
        still,
      );
      return cells[from] === 2 ? out + eq[i] - eq[back[i]] : eq[i] + eq[back[i]] - out;
    };
    f = post.map((own, n) => own?.map((_, i) => arriving(n, i)));
  }
  const states = f.map((own, n) => (own ? macroscopic(own, force) : given(n))).map(({ rho, u }) => [rho, ...u]);
  return {
    f: velocities.flatMap((_, i) => f.map((own) => own?.[i] ?? 0)),
    state: states[0].flatMap((_, slot) => states.map((own) => own[slot])),
  };
}

/** The largest difference in any slot of a fluid cell. */
export function gapInFluid({ cells }, a, b) {
  if (a.length !== b.length) return Number.NaN;
  return a.reduce((most, value, i) => (cells[i % cells.length] ? most : Math.max(most, Math.abs(value - b[i]))), 0);
}
