/** Whether the rates that `analyze --tune` finds from small waves also serve a flow that is far from uniform. */
import type { Kernel } from '../../../common/kernel.ts';
import type { Omega } from '../../../common/rates.ts';
import { tune } from '../../../derive/analysis/tune.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import { builtinScheme } from '../../../derive/frontend/builtin.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import { DivergenceError } from '../../../runtime/simulation/simulation.ts';
import type { Measurement, Simulate, Study } from '../study.ts';

const [CELLS, STEPS, SPEED] = [64, 4000, 0.2];
const OMEGA = 1 / (3 * 1e-3 + 1 / 2);

function layers([x, y]: Vector): Vector {
  return [SPEED * Math.tanh(80 * (1 / 4 - Math.abs(y / CELLS - 1 / 2))), 0.01 * Math.cos((2 * Math.PI * x) / CELLS)];
}

function stepsSurvived(kernel: Kernel, omega: Omega, simulate: Simulate): Promise<number> {
  return simulate(kernel, { size: [CELLS, CELLS], omega, initial: { velocity: layers } }, async (simulation) => {
    try {
      await simulation.advance(STEPS);
      return STEPS;
    } catch (error) {
      if (error instanceof DivergenceError) return error.step;
      throw error;
    }
  });
}

export const TUNING: Study = {
  name: 'tuning',
  title: 'Tuned rates in a shear layer',
  summary: `Two thin layers roll up at a speed of ${SPEED} and a viscosity of 0.001, on D2Q9 with raw moments. The default rates blow up.`,
  async run({ simulate }) {
    const scheme = builtinScheme('d2q9', { collision: 'raw' });
    const { omega, before, after } = tune(scheme, OMEGA);
    const trials = [
      { rates: 'default', omega: OMEGA, limit: before, speeds: { high: 0.065 }, lives: { low: 150, high: 250 } },
      { rates: 'tuned', omega, limit: after, speeds: { low: 0.3, high: 1 }, lives: { low: STEPS, high: STEPS } },
    ];
    const measurements: Measurement[] = [];
    for (const trial of trials) {
      const steps = await stepsSurvived(deriveKernel(scheme), trial.omega, simulate);
      const run = { flow: `Shear layers, ${trial.rates} rates`, scheme: scheme.name };
      measurements.push(
        { ...run, quantity: 'speed limit', value: trial.limit.speed ?? Number.NaN, bounds: trial.speeds, steps: 0 },
        { ...run, quantity: 'steps survived', value: steps, bounds: trial.lives, steps },
      );
    }
    return { measurements, figures: [] };
  },
};
