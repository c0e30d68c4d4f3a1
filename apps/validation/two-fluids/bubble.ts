/** The rising bubbles of Hysing and others, Int. J. Numer. Meth. Fluids 60 (2009) 1259. */
import { cheapest } from '../../../common/collections.ts';
import { fluidsOf } from '../../cases/output/fluids.ts';
import { samplerOf } from '../../cases/run/run.ts';
import { PHASE } from '../../cases/setup/two-fluids.ts';
import { near, runOf, withExample } from '../benchmarks/example.ts';
import type { Figure, Lab, Measurement, Outcome, Series, Study } from '../study.ts';
import { circularityOf, contourOf } from './contour.ts';

interface Bubble {
  readonly constants: object;
  /** Each figure with the share by which it may be missed, on 80 × 160 cells and more. */
  readonly figures: Readonly<Record<string, readonly [reference: number, within: number]>>;
  /** The mean rise speed at each quarter of a second. */
  readonly speeds: readonly number[];
}

/** From the finest time series that the benchmark's groups have published: TP2D's figures, and MooNMD's speeds. */
const BUBBLES: readonly Bubble[] = [
  {
    constants: {},
    figures: {
      'height at 3 s': [1.0813, 0.02],
      'peak speed': [0.2417, 0.025],
      'time of the peak': [0.9213, 0.1],
      'least circularity': [0.9012, 0.01],
      'time of the least': [1.9041, 0.1],
    },
    speeds: [0.1146, 0.1964, 0.2357, 0.2409, 0.2314, 0.2186, 0.2068, 0.1979, 0.1929, 0.1915, 0.1924, 0.1938],
  },
  {
    // The groups disagree on its circularity, from 0.46 to 0.59, as its skirt does or does not tear.
    constants: { rho2: 1, mu2: 0.1, tension: 1.96 },
    figures: { 'height at 3 s': [1.138, 0.05], 'peak speed': [0.2524, 0.03], 'time of the peak': [0.7332, 0.1] },
    speeds: [0.1381, 0.2275, 0.2501, 0.2382, 0.2253, 0.222, 0.2286, 0.2385, 0.2289, 0.2177, 0.2144, 0.2132],
  },
];

const LOOKS = 150;

/** The second bubble has a second peak after this time. */
const FIRST_PEAK = 1.5;

type Rise = Pick<Measurement, 'flow' | 'scheme' | 'steps'> & {
  figures: Record<string, number>;
  points: Series['points'];
};

function rise(lab: Lab, index: number, cells: number): Promise<Rise> {
  const changes = { size: [cells, 2 * cells], constants: BUBBLES[index].constants };
  return withExample(lab, 'rising-bubble', changes, async (flowCase, simulation) => {
    const [sampler, history] = [samplerOf(flowCase, simulation), [] as Record<string, number>[]];
    for (let look = 0; look < LOOKS; look++) {
      await simulation.advance(flowCase.steps / LOOKS);
      const fields = await simulation.fields();
      const [, { centre, velocity }] = await fluidsOf(sampler, PHASE, flowCase.twoFluids?.width as number);
      const circularity = circularityOf(contourOf(fields.scalars?.[PHASE] as Float64Array, simulation.size));
      history.push({ time: sampler.timeAt(simulation.step), height: centre[1], speed: velocity[1], circularity });
    }
    const peak = cheapest(history, ({ time, speed }) => (time < FIRST_PEAK ? -speed : 0));
    const least = cheapest(history, ({ circularity }) => circularity);
    const figures = {
      'height at 3 s': history[LOOKS - 1].height,
      'peak speed': peak.speed,
      'time of the peak': peak.time,
      'least circularity': least.circularity,
      'time of the least': least.time,
    };
    const points = history.map(({ time, speed }) => [time, speed] as const);
    return { ...runOf(`Bubble ${index + 1}, ${cells} × ${2 * cells}`, simulation), figures, points };
  });
}

/** `grids` has the widths for each bubble. Each finer grid must come nearer the height than the one before. */
async function bubbles(lab: Lab, name: string, grids: readonly (readonly number[])[]): Promise<Outcome> {
  const [measurements, figures]: [Measurement[], Figure[]] = [[], []];
  for (const [index, widths] of grids.entries()) {
    const { figures: published, speeds } = BUBBLES[index];
    const series: Series[] = [
      { group: 'reference', source: 'MooNMD', mark: 'points', points: speeds.map((speed, i) => [(i + 1) / 4, speed]) },
    ];
    let before: number | undefined;
    for (const cells of widths) {
      const { figures: found, points, ...run } = await rise(lab, index, cells);
      for (const [quantity, [reference, within]] of cells >= 80 ? Object.entries(published) : [])
        measurements.push({ ...run, quantity, value: found[quantity], ...near(reference, within) });
      const error = Math.abs(found['height at 3 s'] - published['height at 3 s'][0]);
      if (before)
        measurements.push({
          ...run,
          quantity: 'error in height, over that on half the cells',
          value: error / before,
          bounds: { high: 0.8 },
        });
      before = error;
      series.push({ group: `${cells} × ${2 * cells}`, source: run.scheme, mark: 'line', points });
    }
    const about = {
      name: `${name}-${index + 1}`,
      title: `Rising bubble ${index + 1}`,
      caption: 'The mean velocity of the gas.',
    };
    figures.push({ ...about, x: { title: 'time, in s' }, y: { title: 'rise speed, in m/s' }, series });
  }
  return { measurements, figures };
}

const SUMMARY =
  'A bubble rises for 3 s in a box of 1 m by 2 m, at density ratios of 10 and 1,000, as in Hysing and others (2009).';

export const RISING: readonly Study[] = [
  { name: 'bubble', title: 'Rising bubbles', summary: SUMMARY, run: (lab) => bubbles(lab, 'bubble', [[40, 80], [80]]) },
  {
    name: 'fine-bubble',
    title: 'Rising bubbles on finer grids',
    summary: SUMMARY,
    long: true,
    run: (lab) =>
      bubbles(lab, 'fine-bubble', [
        [80, 160],
        [80, 160],
      ]),
  },
];
