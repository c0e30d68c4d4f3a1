/** One suite on every back end, against the matrix collision and the two-array stepper. */
import { describe, expect, test } from 'vitest';
import { memo } from '../../../common/memo.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import { builtinScheme } from '../../../derive/frontend/builtin.ts';
import { createScheme } from '../../../derive/frontend/create.ts';
import { box } from '../../../runtime/boundaries/shapes.ts';
import { createSimulation, DivergenceError } from '../../../runtime/index.ts';
import { kernelOf, largestDifference, sameBits, TARGETS, using } from '../../support/backends.ts';
import { plainStepper } from '../../support/stepper.ts';
import { FLOWS, obstacleCourse, stirred } from '../flows.ts';

/** After these, the step count is 0, odd, even and odd. */
const STRIDES = [0, 1, 3, 3];

function history(scheme, flow) {
  const stepper = plainStepper(scheme, flow);
  return STRIDES.map((steps) => {
    stepper.advance(steps);
    return stepper.state();
  });
}

const historyOf = memo((name) => history(builtinScheme(FLOWS[name][0]), FLOWS[name][1]));

describe.for(TARGETS)('$name', ({ options, tolerance, skip }) => {
  const simulate = (name, flow, use) => using(createSimulation(kernelOf(name), flow, options), use);

  async function follow(simulation, states) {
    for (const [i, expected] of states.entries()) {
      await simulation.advance(STRIDES[i]);
      const { density, velocity } = await simulation.fields();
      expect(largestDifference(await simulation.populations(), expected.populations)).toBeLessThan(tolerance);
      expect(largestDifference(density, expected.density)).toBeLessThan(tolerance);
      expect(largestDifference(velocity, expected.velocity)).toBeLessThan(tolerance);
      if (i > 0)
        expect(largestDifference((await simulation.solidForces()).flat(), expected.solidForces.flat())).toBeLessThan(
          tolerance,
        );
    }
  }

  test.skipIf(skip).each(Object.keys(FLOWS))('follows the plain stepper: %s', (name) =>
    simulate(...FLOWS[name], (simulation) => follow(simulation, historyOf(name))),
  );

  test.skipIf(skip)('follows the plain stepper on a lattice with a direction that has no opposite', () => {
    const scheme = createScheme({ velocities: [[0], [1], [-1], [2]], cs2: '1/2', attractor: 'maxwellian' });
    const flow = { size: [7], omega: 1.1, initial: stirred };
    return using(createSimulation(deriveKernel(scheme), flow, options), (simulation) =>
      follow(simulation, history(scheme, flow)),
    );
  });

  test.skipIf(skip).each([0, 1, 2])('accelerates a fluid at rest by a force of 1e-8 along axis %i', (axis) => {
    const force = [0, 0, 0].with(axis, 1e-8);
    return simulate('d3q27', { size: [3, 4, 5], omega: 1.8, force }, async (simulation) => {
      await simulation.advance(301);
      const { velocity } = await simulation.fields();
      expect(
        largestDifference(
          velocity,
          velocity.map((_, i) => 301 * force[i % 3]),
        ),
      ).toBeLessThan(301e-8 * 1e-4);
    });
  });

  test.skipIf(skip)('goes on bit for bit from populations saved at an odd step', async () => {
    const flow = obstacleCourse([9, 5, 6]);
    await simulate('d3q27', flow, async (first) => {
      await first.advance(3);
      await simulate('d3q27', flow, async (second) => {
        await second.restore(3, (part) => first.populations(part));
        await Promise.all([first.advance(5), second.advance(2), second.advance(3)]);
        expect(second.step).toBe(8);
        expect(sameBits(await second.populations(), await first.populations())).toBe(true);
        expect(await second.solidForces()).toEqual(await first.solidForces());
      });
    });
  });

  test.skipIf(skip)('takes new rates and forces between steps', () => {
    const flow = { size: [6, 5], omega: 1.2, initial: stirred };
    const stepper = plainStepper(builtinScheme('d2q9'), flow);
    const pushes = new Float32Array(6 * 5 * 2);
    return simulate('d2q9', flow, async (simulation) => {
      const changes = [
        { omega: 1.6 },
        { force: pushes },
        {},
        { omega: [0, 0, 0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6] },
        { force: [1e-3, 0] },
      ];
      for (const [i, change] of changes.entries()) {
        Object.assign(flow, change);
        if (change.omega) simulation.setOmega(change.omega);
        if (change.force) simulation.setForce(change.force);
        pushes.fill(1e-3 * i, 7, 20);
        stepper.advance(3);
        await simulation.advance(3);
        expect(largestDifference((await simulation.fields()).velocity, stepper.state().velocity)).toBeLessThan(
          tolerance,
        );
      }
    });
  });

  test.skipIf(skip)('names the step and the cell at which a run diverges', async () => {
    const kick = { varies: 'both', at: ([x, y], time) => [time === 4 && x === 2.5 && y === 3.5 ? 30 : 0, 0] };
    const flow = { size: [6, 7], omega: 1.2, force: kick };
    const stepper = plainStepper(builtinScheme('d2q9'), flow);
    stepper.advance(5);
    const bad = stepper.state().density.flatMap((rho, cell) => (rho > 0 ? [] : [[cell % 6, Math.floor(cell / 6)]]));
    const error = await simulate('d2q9', flow, (simulation) => simulation.advance(9).catch((thrown) => thrown));
    expect(error).toBeInstanceOf(DivergenceError);
    expect(error.step).toBe(5);
    expect(bad).toContainEqual(error.cell);
    await simulate('d2q9', flow, async (simulation) => {
      await simulation.advance(5);
      await expect(simulation.fields()).rejects.toMatchObject({ step: 5, cell: bad[0] });
    });
  });

  test.skipIf(skip)('is not troubled by what solid cells compute', async () => {
    const solids = [box({ from: [2, 2], to: [7, 7] })];
    const inside = ([x, y]) => x > 2 && x < 7 && y > 2 && y < 7;
    const run = (strength) => {
      const force = { varies: 'space', at: (position) => [inside(position) ? strength : 1e-4, 0] };
      return simulate('d2q9', { size: [9, 9], omega: 1.7, force, solids }, async (simulation) => {
        await simulation.advance(20);
        return simulation.populations();
      });
    };
    expect(sameBits(await run(1e20), await run(0))).toBe(true);
  });
});
