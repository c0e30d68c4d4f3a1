/** Shows the channel's profile beside the exact parabola, and the error between the two as it falls. */
import { range } from '../../../common/collections.ts';
import { chart, type Point } from '../ui/chart.ts';
import { h } from '../ui/dom.ts';
import { scientific } from '../ui/readings.ts';
import type { Display } from './display.ts';
import type { Frame } from './frame.ts';
import { channelSpeed, channelWidth } from './scenes.ts';

const MOST_POINTS = 1000;
const LEAST_ERROR = 1e-5;

/** The walls are on the last axis, so each distance from them is one stretch of the array. */
function profileOf({ velocity, size, sides }: Frame): Point[] {
  const [cells, side] = [size[size.length - 1], sides[size.length - 1]];
  return range(cells).map((cell) => [(cell + 0.5) * side, velocity[(cell * velocity.length) / cells]]);
}

/** The paper's measure: Σ|u − exact| / Σ|exact|. */
function errorOf(frame: Frame): number {
  let [misses, total] = [0, 0];
  for (const [distance, speed] of profileOf(frame)) {
    const exact = channelSpeed(distance, frame);
    misses += Math.abs(speed - exact);
    total += exact;
  }
  return misses / total;
}

export function channelDisplay(): Display {
  const [profile, history] = [chart(360), chart(360)];
  let errors: Point[] = [];

  function drawProfile(frame: Frame): void {
    const inThousandths = ([distance, speed]: Point): Point => [distance, 1000 * speed];
    const computed = profileOf(frame).map(inThousandths);
    const width = channelWidth(frame);
    const distances = range(101).map((i) => (i * width) / 100);
    const exact = distances.map((distance) => inThousandths([distance, channelSpeed(distance, frame)]));
    const top = 1.08 * Math.max(...[...computed, ...exact].map(([, speed]) => speed));
    profile.draw({
      x: { title: 'distance from the wall, in cells', domain: [0, width] },
      y: { title: 'Velocity × 1000', domain: [0, top] },
      series: [
        { mark: 'reference', points: exact, label: 'exact' },
        { mark: 'dots', points: computed, label: 'computed' },
      ],
    });
  }

  function drawHistory({ step }: Frame): void {
    const top = Math.max(1, ...errors.map(([, error]) => error));
    history.draw({
      x: { title: 'thousands of steps', domain: [0, Math.max(150, step / 1000)] },
      y: { title: 'Relative error', domain: [LEAST_ERROR, top], logarithmic: true },
      series: [{ mark: 'line', points: errors }],
    });
  }

  return {
    element: h('div', { class: 'pair' }, profile.element, history.element),
    describe: ({ precision, size }) =>
      `The paper’s channel: a uniform force drives a fluid from rest between two walls, ${size.at(-1)} cells apart. ` +
      'The parabola is exact for a constant viscosity. ' +
      `With that, the error levels off ${precision === 'f64' ? 'at that of the half-way walls' : 'where rounding stalls the flow'}.`,
    record(frame) {
      if (frame.step === 0) errors = [];
      if (errors.length >= MOST_POINTS) errors = errors.filter((_, index) => index % 2 === 0);
      errors.push([frame.step / 1000, Math.max(LEAST_ERROR, errorOf(frame))]);
    },
    draw(frame) {
      drawProfile(frame);
      drawHistory(frame);
      return [['Error', scientific(errorOf(frame))]];
    },
  };
}
