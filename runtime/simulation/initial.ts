/** The populations that a flow starts from: the equilibrium of its initial density and velocity. */
import { InputError } from '../../common/errors.ts';
import type { Kernel, Reals } from '../../common/kernel.ts';
import { relaxationOf } from '../../common/rates.ts';
import type { Box, Vector } from '../grid/box.ts';
import { volumeOf } from '../grid/box.ts';
import type { Flow } from './flow.ts';
import { type Field, fieldOf } from './inputs.ts';

export function initialDensity({ size, initial: { density = 1 } = {} }: Flow): Field {
  const name = 'initial.density';
  if (typeof density !== 'function') return fieldOf(name, ArrayBuffer.isView(density) ? density : [density], size, 1);
  return fieldOf(name, { varies: 'space', at: (position: Vector) => [density(position)] }, size, 1);
}

/** Gives the populations of each cell of a box, or of just one cell if all are the same. */
export function initialState(kernel: Kernel, flow: Flow, force: Field): (box: Box) => Reals {
  const { size } = flow;
  const { velocity = size.map(() => 0) } = flow.initial ?? {};
  const dimensions = size.length;
  const q = kernel.velocities.length;
  const densities = initialDensity(flow);
  const velocities = fieldOf(
    'initial.velocity',
    typeof velocity === 'function' ? { varies: 'space', at: (position: Vector) => velocity(position) } : velocity,
    size,
    dimensions,
  );
  const [f, u, push] = [q, dimensions, dimensions].map((length) => new Float64Array(length));
  const { brief } = relaxationOf(kernel, flow.omega, flow.parameters);
  const uniform = densities.uniform && velocities.uniform && force.uniform;

  return (box) => {
    const [rhos, us, pushes] = [densities, velocities, force].map((field) => field.over(box, 0));
    const cells = uniform ? 1 : volumeOf(box);
    const populations = new Float64Array(cells * q);
    for (let cell = 0; cell < cells; cell++) {
      const rho = rhos[densities.uniform ? 0 : cell];
      if (rho <= 0) throw new InputError(`initial.density: must be positive everywhere, not ${rho}`);
      for (let axis = 0; axis < dimensions; axis++) {
        u[axis] = us[velocities.uniform ? axis : cell * dimensions + axis];
        push[axis] = pushes[force.uniform ? axis : cell * dimensions + axis];
      }
      kernel.equilibrium(f, rho, u, push, brief);
      populations.set(f, cell * q);
    }
    return populations;
  };
}
