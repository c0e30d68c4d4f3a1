/** Shows a fluid that is heated from below, and the heat that it carries. */
import { chart, type Point } from '../ui/chart.ts';
import { h } from '../ui/dom.ts';
import { rounded } from '../ui/readings.ts';
import type { Display } from './display.ts';
import type { Frame } from './frame.ts';
import { plate } from './plate.ts';
import { CONVECTION } from './scenes.ts';

const { height, buoyancy, diffusivity } = CONVECTION;

/** How much of the past the chart shows, in the times that a cold drop takes to fall. */
const SPAN = 20;
/** The jolt of the start takes this long to pass. */
const JOLT = 0.3;

/** The heat through the floor, over what conduction alone would carry. */
function nusseltOf({ heat, size, sides }: Frame): number {
  return (heat * size[1] * sides[1]) / (diffusivity * size[0] * sides[0] * (sides[2] ?? 1));
}

export function convectionDisplay(repaint: () => void): Display {
  const picture = plate(CONVECTION, { title: 'Temperature', ends: ['cold', 'hot'] }, repaint);
  const history = chart(150);
  let points: Point[] = [];

  return {
    element: h('div', { class: 'stack' }, picture.element, history.element),
    look: picture.look,
    describe: () =>
      `A fluid lies between a hot floor and a cold ceiling, and its temperature diffuses at ${diffusivity}. ` +
      'The flow, the temperature and the buoyancy that joins them are one kernel.',
    record(frame) {
      const time = frame.step * Math.sqrt(buoyancy / height);
      points = frame.step === 0 ? [] : points.filter(([earlier]) => earlier >= time - SPAN);
      if (time > JOLT) points.push([time, nusseltOf(frame)]);
    },
    draw(frame) {
      picture.draw(frame);
      const end = Math.max(SPAN, points.at(-1)?.[0] ?? 0);
      const top = 5 * Math.ceil(Math.max(1, ...points.map(([, value]) => value)) / 5);
      history.draw({
        x: { title: 'time, in free falls', domain: [end - SPAN, end] },
        y: { title: 'Nusselt number', domain: [0, top] },
        series: [{ mark: 'line', points }],
      });
      return [['Nusselt number', points.length > 0 ? rounded(nusseltOf(frame)) : '–']];
    },
  };
}
