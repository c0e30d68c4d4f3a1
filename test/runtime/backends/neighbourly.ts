/** A fluid whose force comes from its neighbours, as a kernel and as loops around the plain stepper. */
import { memo } from '../../../common/memo.ts';
import { couple } from '../../../derive/codegen/couple/index.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import { Graph } from '../../../derive/compiler/graph/graph.ts';
import { inDepartures } from '../../../derive/compiler/passes/departures.ts';
import { builtinScheme } from '../../../derive/frontend/builtin.ts';
import { createBoundaries } from '../../../runtime/boundaries/index.ts';
import { plainStepper } from '../../support/stepper.ts';

/** The fields are ρ², which is `wet` times that in a wall, and ρ³. */
export const neighbourlyKernel = memo((name) => {
  const scheme = builtinScheme(name);
  const names = [...scheme.axes.map((axis) => `d${axis}a`), 'lapb'];
  const force = scheme.axes.map((axis) => `-grip*d${axis}a + 0.01*lapb`);
  const base = couple(scheme, { force, inputs: ['grip', ...names] });
  const { velocities, weights, cs2 } = base.facts;
  const derivatives = names.map((own, axis) => ({
    name: own,
    field: Number(own === 'lapb'),
    weights: weights.map((w, i) => (w * (velocities[i][axis] ?? 2)) / cs2),
  }));
  const part = (which) => {
    const graph = new Graph();
    const rho = graph.sum(...velocities.map((_, i) => graph.input(`f${i}`)));
    const a = graph.product(rho, rho);
    const values =
      which === 'fields'
        ? [a, graph.product(a, rho), graph.product(a, graph.input('$wet'))]
        : [graph.product(rho, graph.input(base.drive.inputs.at(-1)))];
    const program = inDepartures(
      graph.finish(
        values.map((value, i) => [`out${i}`, value]),
        ['All'],
      ),
      base.weights,
    );
    return { ...program, outputs: new Map([...program.outputs.values()].map((value, i) => [`post${i}`, value])) };
  };
  const facts = {
    ...base.facts,
    inputs: ['grip'],
    inputDefaults: { grip: 0.05 },
    parameters: { wet: 1 },
    neighbours: { fields: ['a', 'b'], walled: [0], derivatives },
    outputs: ['bend'],
  };
  return deriveKernel({ ...base, facts, variants: base.variants.filter(({ forced }) => forced), part });
});

/** Solids must leave `wet` at 1. */
export function neighbourlyStepper(name, flow) {
  const kernel = neighbourlyKernel(name);
  const { velocities, weights, cs2 } = kernel;
  const { size, boundaries: faces = {} } = flow;
  const boundaries = createBoundaries(flow, { ...kernel, inputs: undefined });
  const strides = size.map((_, axis) => size.slice(0, axis).reduce((a, b) => a * b, 1));
  const cells = Array.from({ length: strides.at(-1) * size.at(-1) }, (_, n) =>
    size.map((side, axis) => Math.floor(n / strides[axis]) % side),
  );

  /** The index of the cell whose fields a link finds, and the factor on ρ². */
  function follow(cell, own, i) {
    const [x, y = 0, z = 0] = cell;
    let isCut = false;
    if (flow.solids && !boundaries.isSolid(x, y, z))
      boundaries.forEachWall(
        x,
        y,
        z,
        (coming) => (isCut ||= velocities[coming].every((e, a) => e === -velocities[i][a])),
      );
    let [index, depth, wet] = [0, 0, undefined];
    for (const [axis, side] of size.entries()) {
      let end = cell[axis] + velocities[i][axis];
      const face = (end < 0 || end >= side) && faces[`${'xyz'[axis]}${end < 0 ? '-' : '+'}`];
      if (!face) end = (end + 9 * side) % side;
      else if (face.type === 'slip') end = (end < 0 ? -1 : 2 * side - 1) - end;
      else if (face.type === 'outlet') end = end < 0 ? 0 : side - 1;
      else isCut = true;
      if (face?.type === 'wall') {
        depth += Math.abs(velocities[i][axis]);
        wet ??= face.parameters?.wet ?? flow.parameters?.wet ?? 1;
      }
      index += end * strides[axis];
    }
    return isCut ? [own, 1 + depth * ((wet ?? 1) - 1)] : [index, 1];
  }
  const links = cells.map((cell, n) => velocities.map((_, i) => follow(cell, n, i)));

  const force = new Float64Array(cells.length * size.length);
  const bend = new Float64Array(cells.length);
  function findForce(rho, time) {
    for (const [n, cell] of cells.entries()) {
      const position = cell.map((index) => index + 0.5);
      const total = (term) => links[n].reduce((sum, link, i) => sum + (weights[i] * term(...link, i)) / cs2, 0);
      const laplacian = total((other) => 2 * (rho[other] ** 3 - rho[n] ** 3));
      const given = flow.force?.at(position, time) ?? size.map(() => 0);
      const grip = flow.inputs?.grip.at(position) ?? 0.05;
      bend[n] = boundaries.isSolid(cell[0], cell[1] ?? 0, cell[2] ?? 0) ? 0 : rho[n] * laplacian;
      for (const axis of size.keys()) {
        const slope = total((other, factor, i) => velocities[i][axis] * (factor * rho[other] ** 2 - rho[n] ** 2));
        force[n * size.length + axis] = given[axis] - grip * slope + 0.01 * laplacian;
      }
    }
  }

  findForce(
    cells.map((cell) => flow.initial.density(cell.map((index) => index + 0.5))),
    0,
  );
  const stepper = plainStepper(builtinScheme(name), { ...flow, force });
  let time = 0;
  return {
    advance(steps) {
      for (let step = 0; step < steps; step++) {
        stepper.advance(1);
        findForce(stepper.state().density, ++time);
      }
    },
    state: () => ({ ...stepper.state(), bend: bend.slice() }),
  };
}
