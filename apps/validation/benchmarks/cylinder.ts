/** A cylinder in a channel: cases 2D-1 and 2D-2 of Schäfer and Turek, Notes Numer. Fluid Mech. 52 (1996) 547. */
import { loadsOf } from '../../cases/run/loads.ts';
import { runCase } from '../../cases/run/run.ts';
import type { Lab, Outcome, Study } from '../study.ts';
import { near, runOf, runToSteady, withExample } from './example.ts';

/** Time is in units of D/U. */
type Signal = (readonly [time: number, value: number])[];

const SAMPLES_PER_TIME_UNIT = 20;

export function steadyDrag(lab: Lab, changes: object = {}): Promise<Outcome> {
  return withExample(lab, 'cylinder-2d1', changes, async (flowCase, simulation) => {
    const [{ coefficients }] = (await runToSteady(flowCase, simulation)).solids;
    const drag = { quantity: 'drag coefficient', value: coefficients?.[0] ?? Number.NaN, ...near(5.58, 0.01) };
    return { measurements: [{ ...runOf('Cylinder 2D-1, Re 20', simulation), ...drag }], figures: [] };
  });
}

/** From the times at which a signal rises through zero. NaN unless it does so at least three times. */
export function frequencyOf(signal: Signal): number {
  const rises = signal.slice(1).flatMap(([time, value], i) => {
    const [earlier, before] = signal[i];
    return before < 0 && value >= 0 ? [earlier + ((time - earlier) * before) / (before - value)] : [];
  });
  return rises.length < 3 ? Number.NaN : (rises.length - 1) / (rises[rises.length - 1] - rises[0]);
}

export function shedding(lab: Lab, changes: object = {}): Promise<Outcome> {
  return withExample(lab, 'cylinder-2d2', changes, async (flowCase, simulation) => {
    const stepsPerUnit = flowCase.scales.length / flowCase.scales.speed;
    const [drag, lift]: Signal[] = [[], []];
    async function observe(): Promise<void> {
      // By the last quarter, the start has been forgotten.
      if (simulation.step < 0.75 * flowCase.steps) return;
      const [{ coefficients = [] }] = (await loadsOf(flowCase, simulation)).solids;
      drag.push([simulation.step / stepsPerUnit, coefficients[0]]);
      lift.push([simulation.step / stepsPerUnit, coefficients[1]]);
    }
    await runCase(flowCase, simulation, {
      observer: { every: Math.round(stepsPerUnit / SAMPLES_PER_TIME_UNIT), observe },
    });
    const run = runOf('Cylinder 2D-2, Re 100', simulation);
    return {
      measurements: [
        {
          ...run,
          quantity: 'Strouhal number',
          value: frequencyOf(lift),
          reference: 0.3,
          bounds: { low: 0.295, high: 0.305 },
        },
      ],
      figures: [
        {
          name: 'vortex-street',
          title: 'Cylinder at Re 100: drag and lift',
          caption: 'Schäfer and Turek give peaks of 3.22 to 3.24 for the drag, and of 0.99 to 1.01 for the lift.',
          x: { title: 't U / D', domain: [lift[0][0], lift[lift.length - 1][0]] },
          y: { title: 'coefficient' },
          series: [
            { group: 'drag', source: run.scheme, mark: 'line', points: drag },
            { group: 'lift', source: run.scheme, mark: 'line', points: lift },
          ],
        },
      ],
    };
  });
}

export const cylinder: Study = {
  name: 'cylinder',
  title: 'Steady flow past a cylinder',
  summary:
    'Case 2D-1 of Schäfer and Turek (1996), with 30 cells across the cylinder, run to a steady state. ' +
    'It tests the inlet, the outlet, interpolated bounce-back and the force on a solid.',
  run: (lab) => steadyDrag(lab),
};

export const vortexStreet: Study = {
  name: 'vortex-street',
  title: 'Vortex street behind a cylinder',
  summary:
    'Case 2D-2 of Schäfer and Turek (1996), with 30 cells across the cylinder. ' +
    'The Strouhal number comes from the zeros of the lift in the last quarter of the run.',
  run: (lab) => shedding(lab),
};
