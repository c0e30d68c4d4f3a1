/** A cylinder in a channel: cases 2D-1 and 2D-2 of Schäfer and Turek, Notes Numer. Fluid Mech. 52 (1996) 547. */
import type { Simulation } from '../../../runtime/simulation/simulation.ts';
import { loadsOf } from '../../cases/run/loads.ts';
import { runCase, samplerOf } from '../../cases/run/run.ts';
import type { Case } from '../../cases/setup/load.ts';
import type { Figure, Lab, Measurement, Outcome, Study } from '../study.ts';
import { near, runOf, runToSteady, withExample } from './example.ts';

/** Time is in units of D/U. */
type Signal = (readonly [time: number, value: number])[];

/** What a grid gives for each quantity. */
interface Result {
  readonly run: Pick<Measurement, 'flow' | 'scheme' | 'steps'>;
  readonly values: Readonly<Record<string, number>>;
  readonly figures: readonly Figure[];
}

interface Quantity {
  readonly published: number;
  /** The relative error that is allowed with the examples' 30 cells across. It goes with the square of the cell. */
  readonly tolerance: number;
}

const CELLS = 30;
const SAMPLES_PER_TIME_UNIT = 50;

/** Later and finer computations, within the ranges of Schäfer and Turek. */
const STEADY: Readonly<Record<string, Quantity>> = {
  'drag coefficient': { published: 5.5795, tolerance: 0.003 },
  'lift coefficient': { published: 0.010619, tolerance: 0.04 },
  'pressure drop': { published: 0.11752, tolerance: 0.008 },
};

const SHEDDING: Readonly<Record<string, Quantity>> = {
  'Strouhal number': { published: 0.3019, tolerance: 0.007 },
  'peak of the drag': { published: 3.23, tolerance: 0.006 },
  'peak of the lift': { published: 0.9859, tolerance: 0.038 },
};

/** On finer grids the speed on the lattice falls with the cell, so that the error of compressibility does too. */
function gridOf(cells: number, latticeSpeed: number): object {
  return {
    size: [22 * cells, Math.round(4.1 * cells)],
    units: { dx: `D/${cells}`, latticeSpeed: latticeSpeed * Math.min(1, CELLS / cells), density: 1 },
  };
}

/** From the front of the cylinder to its back. Each is reached by a parabola through the three cells before it. */
async function pressureDrop(flowCase: Case, simulation: Simulation): Promise<number> {
  const [{ centre = [], extent }] = flowCase.flow.solids;
  const places = [-1, 1].flatMap((side) =>
    [0.5, 1.5, 2.5].map((gap) => [centre[0] + side * (extent / 2 + gap), centre[1]]),
  );
  const pressures = await samplerOf(flowCase, simulation).points(places, ['pressure']);
  return [15, -10, 3, -15, 10, -3].reduce((sum, weight, i) => sum + (weight / 8) * pressures[i][0], 0);
}

function steadyFlow(lab: Lab, cells: number): Promise<Result> {
  return withExample(lab, 'cylinder-2d1', gridOf(cells, 0.03), async (flowCase, simulation) => {
    const [{ coefficients: [drag, lift] = [] }] = (await runToSteady(flowCase, simulation)).solids;
    const drop = await pressureDrop(flowCase, simulation);
    const values = { 'drag coefficient': drag, 'lift coefficient': lift, 'pressure drop': drop };
    return { run: runOf(`Cylinder 2D-1, ${cells} cells across`, simulation), values, figures: [] };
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

function streetFigure(source: string, drag: Signal, lift: Signal): Figure {
  const thinned = (signal: Signal): Signal => signal.filter((_, i) => i % 3 === 0);
  return {
    name: 'vortex-street',
    title: 'Cylinder at Re 100: drag and lift',
    caption: 'Schäfer and Turek give peaks of 3.22 to 3.24 for the drag, and of 0.99 to 1.01 for the lift.',
    x: { title: 't U / D', domain: [lift[0][0], lift[lift.length - 1][0]] },
    y: { title: 'coefficient' },
    series: [
      { group: 'drag', source, mark: 'line', points: thinned(drag) },
      { group: 'lift', source, mark: 'line', points: thinned(lift) },
    ],
  };
}

function sheddingFlow(lab: Lab, cells: number): Promise<Result> {
  return withExample(lab, 'cylinder-2d2', gridOf(cells, 0.05), async (flowCase, simulation) => {
    const stepsPerUnit = flowCase.scales.length / flowCase.scales.speed;
    const [drag, lift]: Signal[] = [[], []];
    async function observe(): Promise<void> {
      const [{ coefficients = [] }] = (await loadsOf(flowCase, simulation)).solids;
      drag.push([simulation.step / stepsPerUnit, coefficients[0]]);
      lift.push([simulation.step / stepsPerUnit, coefficients[1]]);
    }
    // By the last quarter, the start has been forgotten.
    await simulation.advance(Math.round(0.75 * flowCase.steps));
    await runCase(flowCase, simulation, {
      observer: { every: Math.round(stepsPerUnit / SAMPLES_PER_TIME_UNIT), observe },
    });
    const [mostDrag, mostLift] = [drag, lift].map((signal) => Math.max(...signal.map(([, value]) => value)));
    const values = { 'Strouhal number': frequencyOf(lift), 'peak of the drag': mostDrag, 'peak of the lift': mostLift };
    const run = runOf(`Cylinder 2D-2, ${cells} cells across`, simulation);
    return { run, values, figures: [streetFigure(run.scheme, drag, lift)] };
  });
}

async function onGrids(
  grids: readonly number[],
  quantities: Readonly<Record<string, Quantity>>,
  runOn: (cells: number) => Promise<Result>,
): Promise<Outcome> {
  const measurements: Measurement[] = [];
  let figures: readonly Figure[] = [];
  for (const cells of grids) {
    const { run, values, ...result } = await runOn(cells);
    for (const [quantity, { published, tolerance }] of Object.entries(quantities))
      measurements.push({
        ...run,
        quantity,
        value: values[quantity],
        ...near(published, tolerance * (CELLS / cells) ** 2),
      });
    figures = result.figures;
  }
  return { measurements, figures };
}

/** `grids` are the numbers of cells across the cylinder. */
export function steadyDrag(lab: Lab, grids: readonly number[]): Promise<Outcome> {
  return onGrids(grids, STEADY, (cells) => steadyFlow(lab, cells));
}

export function shedding(lab: Lab, grids: readonly number[]): Promise<Outcome> {
  return onGrids(grids, SHEDDING, (cells) => sheddingFlow(lab, cells));
}

export const cylinder: Study = {
  name: 'cylinder',
  title: 'Steady flow past a cylinder',
  summary:
    'Case 2D-1 of Schäfer and Turek (1996), with 20 and 30 cells across the cylinder, run to a steady state. ' +
    'It tests the inlet, the outlet, interpolated bounce-back and the force on a solid. The bounds shrink with the square of the cell.',
  run: (lab) => steadyDrag(lab, [20, CELLS]),
};

export const vortexStreet: Study = {
  name: 'vortex-street',
  title: 'Vortex street behind a cylinder',
  summary:
    'Case 2D-2 of Schäfer and Turek (1996), with 20 and 30 cells across the cylinder. The Strouhal number and the peaks ' +
    'come from the last quarter of the run.',
  run: (lab) => shedding(lab, [20, CELLS]),
};

export const fineCylinder: Study = {
  name: 'fine-cylinder',
  title: 'Cylinder on a finer grid',
  summary: 'Both cases of Schäfer and Turek (1996) with 40 cells across, within bounds that go on shrinking.',
  long: true,
  async run(lab) {
    const outcomes = [await steadyDrag(lab, [40]), await shedding(lab, [40])];
    return { measurements: outcomes.flatMap(({ measurements }) => measurements), figures: [] };
  },
};
