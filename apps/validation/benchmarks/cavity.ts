/** The lid-driven cavity, against Tables I and II of Ghia, Ghia and Shin, J. Comput. Phys. 48 (1982) 387. */
import { range } from '../../../common/collections.ts';
import { samplerOf } from '../../cases/run/run.ts';
import type { Figure, Lab, Measurement, Series, Study } from '../study.ts';
import { runOf, runToSteady, withExample } from './example.ts';

type Reynolds = 100 | 1000;

/** Each component, in lid speeds, along the centre line that it crosses. The points on the walls are left out. */
export const LINES = [
  {
    component: 'ux',
    along: 'y',
    at: [
      0.0547, 0.0625, 0.0703, 0.1016, 0.1719, 0.2813, 0.4531, 0.5, 0.6172, 0.7344, 0.8516, 0.9531, 0.9609, 0.9688,
      0.9766,
    ],
    100: [
      -0.03717, -0.04192, -0.04775, -0.06434, -0.1015, -0.15662, -0.2109, -0.20581, -0.13641, 0.00332, 0.23151, 0.68717,
      0.73722, 0.78871, 0.84123,
    ],
    1000: [
      -0.18109, -0.20196, -0.2222, -0.2973, -0.38289, -0.27805, -0.10648, -0.0608, 0.05702, 0.18719, 0.33304, 0.46604,
      0.51117, 0.57492, 0.65928,
    ],
  },
  {
    component: 'uy',
    along: 'x',
    at: [
      0.0625, 0.0703, 0.0781, 0.0938, 0.1563, 0.2266, 0.2344, 0.5, 0.8047, 0.8594, 0.9063, 0.9453, 0.9531, 0.9609,
      0.9688,
    ],
    100: [
      0.09233, 0.10091, 0.1089, 0.12317, 0.16077, 0.17507, 0.17527, 0.05454, -0.24533, -0.22445, -0.16914, -0.10313,
      -0.08864, -0.07391, -0.05906,
    ],
    1000: [
      0.27485, 0.29012, 0.30353, 0.32627, 0.37095, 0.33075, 0.32235, 0.02526, -0.31966, -0.42665, -0.5155, -0.39188,
      -0.33714, -0.27669, -0.21388,
    ],
  },
] as const;

/** For each line. */
const BOUNDS = { 100: [0.0058, 0.0037], 1000: [0.013, 0.0104] } as const;

interface Comparison {
  readonly measurement: Measurement;
  readonly series: readonly Series[];
}

/** One comparison for each centre line. */
export function compareCavity(lab: Lab, reynolds: Reynolds, changes: object = {}): Promise<Comparison[]> {
  return withExample(lab, `cavity-re${reynolds}`, changes, async (flowCase, simulation) => {
    await runToSteady(flowCase, simulation);
    const [side] = simulation.size;
    const sampler = samplerOf(flowCase, simulation);
    const run = runOf(`Cavity, Re ${reynolds}`, simulation);
    const profile = async (axis: number, fractions: readonly number[]): Promise<[number, number][]> => {
      const points: [number, number][] = [];
      for (const fraction of fractions) {
        const velocity = await sampler.point([fraction * side, fraction * side].with(axis, side / 2), ['velocity']);
        points.push([fraction, velocity[axis] / flowCase.scales.speed]);
      }
      return points;
    };
    const comparisons: Comparison[] = [];
    for (const [axis, { component, at, [reynolds]: published }] of LINES.entries()) {
      const errors = (await profile(axis, at)).map(([, value], i) => Math.abs(value - published[i]));
      const quantity = `worst ${component} error / lid speed`;
      const points = await profile(
        axis,
        range(side).map((cell) => (cell + 0.5) / side),
      );
      const group = `Re ${reynolds}`;
      comparisons.push({
        measurement: { ...run, quantity, value: Math.max(...errors), bounds: { high: BOUNDS[reynolds][axis] } },
        series: [
          { group, source: run.scheme, mark: 'line', points },
          { group, source: 'Ghia et al.', mark: 'points', points: at.map((fraction, i) => [fraction, published[i]]) },
        ],
      });
    }
    return comparisons;
  });
}

export const cavity: Study = {
  name: 'cavity',
  title: 'Lid-driven cavity',
  summary:
    'A square cavity under a moving lid, run to a steady state at Re 100 and 1000. ' +
    'Its centre lines are compared with those of Ghia, Ghia and Shin (1982).',
  async run(lab) {
    const runs = [await compareCavity(lab, 100), await compareCavity(lab, 1000)];
    const figures = LINES.map(
      ({ component, along }, axis): Figure => ({
        name: `cavity-${component}`,
        title: `Cavity: ${component} on the centre line along ${along}`,
        caption: 'Lines are computed, and points are from Ghia, Ghia and Shin (1982).',
        x: { title: `${along} / side`, domain: [0, 1] },
        y: { title: `${component} / lid speed` },
        series: runs.flatMap((run) => run[axis].series),
      }),
    );
    return { measurements: runs.flat().map(({ measurement }) => measurement), figures };
  },
};
