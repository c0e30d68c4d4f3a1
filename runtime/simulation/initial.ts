/** The populations that a flow starts from: the equilibrium of its initial density, velocity, scalars and temperature. */
import { InputError } from '../../common/errors.ts';
import type { Kernel, Reals } from '../../common/kernel.ts';
import { derivativeCount } from '../../common/parts.ts';
import { relaxationOf } from '../../common/rates.ts';
import { isPositive, scalarsOf, speciesOf } from '../../common/species.ts';
import { type Box, type Vector, volumeOf } from '../grid/box.ts';
import { withDerivatives } from './derivatives.ts';
import { cellsOf, type Field, fieldOf, joined, numberField } from './field.ts';
import type { Flow } from './flow.ts';

export function initialDensity(kernel: Kernel, { size, initial: { density = 1 } = {} }: Flow): Field {
  return numberField('initial.density', density, cellsOf(kernel, size));
}

/** Gives the populations of each cell of a box, or of just one cell if all are the same. `derivatives` are 0 by default. */
export type InitialState = (box: Box, derivatives?: Reals) => Reals;

export function initialState(kernel: Kernel, flow: Flow, drive: Field): InitialState {
  const { size } = flow;
  const { velocity = size.map(() => 0), temperature = 1 } = flow.initial ?? {};
  const grid = cellsOf(kernel, size);
  const given = [
    initialDensity(kernel, flow),
    fieldOf(
      'initial.velocity',
      typeof velocity === 'function' ? { varies: 'space', at: (position: Vector) => velocity(position) } : velocity,
      grid,
      size.length,
    ),
    ...scalarsOf(kernel).map(({ scalar = '', offset = 1 }) =>
      numberField(`scalars.${scalar}.initial`, flow.scalars?.[scalar]?.initial ?? offset, grid),
    ),
    ...(kernel.thermal ? [numberField('initial.temperature', temperature, grid)] : []),
  ];
  const [q, count] = [kernel.velocities.length, derivativeCount(kernel)];
  const [f, push, u] = [q, drive.width + count, size.length + given.length - 2].map(
    (length) => new Float64Array(length),
  );
  const { brief } = relaxationOf(kernel, flow.omega, flow.parameters);

  return (box, derivatives) => {
    const state = joined([...given, withDerivatives(drive, count, derivatives)]);
    const values = state.over(box, 0);
    const populations = new Float64Array((state.uniform ? 1 : volumeOf(box)) * q);
    for (let first = 0, at = 0; first < populations.length; first += q) {
      const rho = values[at++];
      if (rho <= 0 && isPositive(speciesOf(kernel)[0]))
        throw new InputError(`initial.density: must be positive everywhere, not ${rho}`);
      for (let i = 0; i < u.length; i++) u[i] = values[at++];
      if (kernel.thermal && u[u.length - 1] <= 0)
        throw new InputError(`initial.temperature: must be positive everywhere, not ${u[u.length - 1]}`);
      for (let i = 0; i < push.length; i++) push[i] = values[at++];
      kernel.equilibrium(f, rho, u, push, brief);
      populations.set(f, first);
    }
    return populations;
  };
}
