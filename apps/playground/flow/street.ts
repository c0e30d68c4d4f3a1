/** Shows the vortex street, with the lift on the cylinder and the frequency of shedding. */
import { chart, type Point } from '../ui/chart.ts';
import { h, svg } from '../ui/dom.ts';
import type { Display } from './display.ts';
import { plate, VORTICITY } from './plate.ts';
import { STREET } from './scenes.ts';

const { width, height, centre, diameter, speed } = STREET;

/** How much of the past the chart shows, in units of D/U. */
const SPAN = 40;
/** The jolt of the start takes this long to pass. */
const JOLT = 2;
/** Below this lift coefficient, a swing does not count as shedding. */
const LEAST_SWING = 0.05;

/** From the last two times at which the lift rose through zero after a real swing. */
function strouhalOf(lift: readonly Point[]): number | undefined {
  const rises: number[] = [];
  let swung = false;
  for (const [index, [time, value]] of lift.entries()) {
    if (value < -LEAST_SWING) swung = true;
    if (!swung || value < 0) continue;
    const [earlier, before] = lift[index - 1];
    rises.push(time - ((time - earlier) * value) / (value - before));
    swung = false;
  }
  const [previous, last] = rises.slice(-2);
  return last === undefined ? undefined : 1 / (last - previous);
}

export function streetDisplay(repaint: () => void): Display {
  const disc = svg('circle', { cx: centre[0], cy: height - centre[1], r: diameter / 2 + 0.8 });
  const outline = svg('svg', { viewBox: `0.5 0.5 ${width - 1} ${height - 1}`, 'aria-hidden': 'true' }, disc);
  const picture = plate(STREET, VORTICITY, repaint, outline);
  const history = chart(150);
  let lift: Point[] = [];

  return {
    element: h('div', { class: 'stack' }, picture.element, history.element),
    look: picture.look,
    describe: () =>
      `A stream of speed ${speed} meets a cylinder ${diameter} cells across, between free-slip walls. ` +
      'The walls are close, which raises the Strouhal number above that of an open stream.',
    record({ step, sides: [, , depth = 1], forces: [force] }) {
      const time = (step * speed) / diameter;
      lift = step === 0 ? [] : lift.filter(([earlier]) => earlier >= time - SPAN);
      if (time > JOLT) lift.push([time, (2 * force[1]) / (speed ** 2 * diameter * depth)]);
    },
    draw(frame) {
      picture.draw(frame);
      const end = Math.max(SPAN, lift.at(-1)?.[0] ?? 0);
      const top = Math.ceil(Math.max(1, ...lift.map(([, value]) => Math.abs(value))));
      history.draw({
        x: { title: 'time, in diameters travelled', domain: [end - SPAN, end] },
        y: { title: 'Lift coefficient', domain: [-top, top] },
        series: [{ mark: 'line', points: lift }],
      });
      return [['Strouhal number', strouhalOf(lift)?.toFixed(3) ?? '–']];
    },
  };
}
