/** The shock tube of Sod (1978), against the exact solution of its Riemann problem. */
import { range } from '../../../common/collections.ts';
import { powerLaw } from '../flows/convergence.ts';
import type { Measurement, Series, Study } from '../study.ts';
import { near, runOf, withExample } from './example.ts';

type Gas = readonly [density: number, velocity: number, pressure: number];

const [GAMMA, TIME] = [1.4, 0.2];
const [LEFT, RIGHT]: Gas[] = [
  [1, 0, 1],
  [0.125, 0, 0.1],
];
const QUANTITIES = ['density', 'velocity', 'pressure'] as const;
const GRIDS = [200, 400, 800, 1600, 3200];

/** For the mean error on the finest grid. */
const BOUNDS = [1.8e-3, 1.6e-3, 1e-3];

/** Two places between the rarefaction and the shock, one on each side of the contact. */
const PLATEAUS = [0.59, 0.77];

const SOUND = Math.sqrt((GAMMA * LEFT[2]) / LEFT[0]);
const MU = (GAMMA - 1) / (GAMMA + 1);

/** The gas that a rarefaction has brought to this velocity. */
function expanded(velocity: number): Gas {
  const share = 1 - ((GAMMA - 1) * velocity) / (2 * SOUND);
  return [LEFT[0] * share ** (2 / (GAMMA - 1)), velocity, LEFT[2] * share ** ((2 * GAMMA) / (GAMMA - 1))];
}

/** The gas that a shock has brought to this pressure. */
function shocked(pressure: number): Gas {
  const [density, , ahead] = RIGHT;
  const velocity = (pressure - ahead) * Math.sqrt((1 - MU) / (density * (pressure + MU * ahead)));
  return [(density * (pressure + MU * ahead)) / (MU * pressure + ahead), velocity, pressure];
}

/** The two meet at the contact with one velocity and one pressure. */
const CONTACT = range(200).reduce((velocity) => (velocity + shocked(expanded(velocity)[2])[1]) / 2, 0);

export function sodSolution(x: number): Gas {
  const [speed, behind] = [(x - 0.5) / TIME, shocked(expanded(CONTACT)[2])];
  if (speed < CONTACT) return expanded(Math.min(CONTACT, Math.max(0, (1 - MU) * (SOUND + speed))));
  return speed < (behind[0] * CONTACT) / (behind[0] - RIGHT[0]) ? behind : RIGHT;
}

export const sod: Study = {
  name: 'sod',
  title: "Sod's shock tube",
  summary: `examples/sod.yaml on ${GRIDS[0]} to ${GRIDS.at(-1)} cells, at t = ${TIME}. A scheme of first order smears a contact over √N cells, so the mean error of the density must fall at least as 1/√N.`,
  async run(lab) {
    const runs = [];
    for (const cells of GRIDS) {
      runs.push(
        await withExample(lab, 'sod', { size: [cells, 1] }, async ({ steps, units }, simulation) => {
          await simulation.advance(steps);
          const { density, velocity, outputs = {} } = await simulation.fields();
          const gas = range(cells).map(
            (i): Gas => [density[i], velocity[2 * i] * units.velocity, outputs.p[i] * units.pressure],
          );
          const errors = QUANTITIES.map(
            (_, q) =>
              gas.reduce((sum, own, i) => sum + Math.abs(own[q] - sodSolution((i + 0.5) / cells)[q]), 0) / cells,
          );
          return { cells, gas, errors, row: runOf(`Sod, ${cells} cells`, simulation) };
        }),
      );
    }
    const [shown, finest] = [runs[1], runs[runs.length - 1]];
    const measurements: Measurement[] = [];
    const series: Series[] = [];
    for (const [q, name] of QUANTITIES.entries()) {
      const { slope } = powerLaw(runs.map(({ cells, errors }) => [cells, errors[q]]));
      measurements.push(
        { ...finest.row, quantity: `mean ${name} error`, value: finest.errors[q], bounds: { high: BOUNDS[q] } },
        {
          ...finest.row,
          flow: 'Sod',
          quantity: `slope of the ${name} error`,
          value: slope,
          bounds: { low: -1.1, high: -0.5 },
        },
        ...PLATEAUS.map((x) => ({
          ...finest.row,
          quantity: `${name} at x = ${x}`,
          value: finest.gas[Math.floor(x * finest.cells)][q],
          ...near(sodSolution(x)[q], 0.01),
        })),
      );
      series.push(
        {
          group: name,
          source: 'exact',
          mark: 'line',
          points: range(1001).map((i) => [i / 1000, sodSolution(i / 1000)[q]]),
        },
        {
          group: name,
          source: `${shown.cells} cells`,
          mark: 'points',
          points: shown.gas.flatMap((own, i) => (i % 8 === 0 ? [[(i + 0.5) / shown.cells, own[q]] as const] : [])),
        },
      );
    }
    const figure = { name: 'sod', title: "Sod's shock tube", caption: 'Every eighth cell is shown.' };
    return { measurements, figures: [{ ...figure, x: { title: 'x' }, y: { title: `value at t = ${TIME}` }, series }] };
  },
};
