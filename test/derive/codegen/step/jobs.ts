// What a user's solver does with a generated step, as data that each host can run.
import { range } from '../../../../common/collections.ts';
import { seededRandom } from '../../../../common/random.ts';
import { blueprintOf } from '../../../../derive/codegen/blueprint/blueprint.ts';
import { emit } from '../../../../derive/codegen/files.ts';
import { builtinText, parseScheme } from '../../../../derive/frontend/builtin.ts';
import { scratch } from '../../../support/cli.ts';

/** Two sets of populations, a parameter, an input, and neighbours with a value in a wall. */
export const SYSTEM_TEXT = `${builtinText('d2q9')}
parameters: {G: 0.3, pull: 0.02}
inputs: {drag: 0.1}
let: {psi: 1 - exp(-rho)}
walls: {T: T + pull}
scalars: {T: {velocities: [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]]}}
force: [G*psi*dx(psi) + pull*dx(T) - drag*ux, G*psi*dy(psi) + pull*laplacian(T) - drag*uy]`;
export const SYSTEM = parseScheme(SYSTEM_TEXT);

/**
 * It starts a box, takes some steps and reads the state into `result`. With `adjoint` it then differentiates one more
 * step, and the reading. A call names the array that has each role.
 */
export function jobOf(scheme, box, options, steps = 5) {
  const { facts } = blueprintOf(scheme);
  const { neighbours, parameters, inputs = [] } = facts;
  const [q, random] = [facts.velocities.length, seededRandom(2)];
  const grid = (slots, value = () => 0) => range(slots * box.cells.length).map(value);
  const inPlace = ['aa', 'esoteric'].includes(options.stream);
  const now = (step) => (inPlace ? { f: 'a', odd: step % 2 } : { f: 'ab'[step % 2] });
  const calls = [
    { name: 'start', ...now(0), state: 'state' },
    ...range(steps).map((step) => ({
      name: 'step',
      ...now(step),
      ...(!inPlace && { next: now(step + 1).f }),
      ...(!options.plain && { state: 'state' }),
    })),
    { name: 'read_state', ...now(steps), state: 'result' },
  ];
  const arrays = { a: grid(q), b: grid(q), state: box.state, result: box.state.map(() => 0) };
  if (inputs.length > 0) arrays.inputs = grid(inputs.length, () => 0.2 * random());
  if (neighbours) arrays.fields = grid(neighbours.fields.length + neighbours.walled.length);
  if (options.adjoint) {
    const slots = box.size.length + inputs.length + 1 + Object.keys(parameters ?? {}).length;
    Object.assign(arrays, { weight: grid(q, random), back: grid(q), gradients: grid(slots) });
    Object.assign(arrays, { read_back: grid(q), read_gradients: grid(slots) });
    if (neighbours)
      arrays.spare = grid(neighbours.derivatives.length + neighbours.walled.length * (box.size.length + 1));
    const common = { ...now(steps), weight: 'weight' };
    calls.push(
      { name: 'step_adjoint', ...common, back: 'back', gradients: 'gradients', state: 'state' },
      { name: 'read_state_adjoint', ...common, back: 'read_back', gradients: 'read_gradients' },
    );
  }
  return {
    ...box,
    scheme,
    options,
    prefix: facts.name.replace(/\W+/g, '_'),
    parameters: parameters && Object.values(parameters),
    arrays,
    calls: calls.map((call) => ({
      ...call,
      ...(arrays.inputs && { inputs: 'inputs' }),
      ...(neighbours && call.name !== 'start' && { fields: 'fields' }),
      ...(neighbours && call.back && { spare: 'spare' }),
    })),
  };
}

/** Generates the step for a host, which gives back every array by its name. */
export async function runOn(target, host, job, ...how) {
  const [[file, text]] = await emit(job.scheme, target, {
    ...job.options,
    only: 'step',
  });
  return host(scratch({ [file]: text }), file, job, ...how);
}
