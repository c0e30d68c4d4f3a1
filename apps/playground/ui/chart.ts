/** A small chart in SVG. It is drawn at its size on screen, so its text is never scaled, and CSS colours it. */
import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from 'd3-scale';
import { range } from '../../../common/collections.ts';
import { fill, h, svg } from './dom.ts';

export type Point = readonly [x: number, y: number];

export interface Axis {
  readonly title: string;
  readonly domain: readonly [number, number];
  readonly logarithmic?: boolean;
}

export interface Series {
  /** An area lies between its points and the bottom. */
  readonly mark: 'line' | 'reference' | 'dots' | 'marker' | 'area';
  readonly points: readonly Point[];
  /** For the legend. */
  readonly label?: string;
}

export interface Plot {
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

export interface Chart {
  readonly element: HTMLElement;
  draw(plot: Plot): void;
}

type Scale = ScaleContinuousNumeric<number, number>;

const MARGIN = { top: 8, right: 12, bottom: 40, left: 46 };

function scaleOf({ domain, logarithmic }: Axis, from: number, to: number): Scale {
  return (logarithmic ? scaleLog() : scaleLinear()).domain(domain).range([from, to]);
}

function ticksOf({ domain, logarithmic }: Axis, scale: Scale, count: number): { at: number; label: Node | string }[] {
  if (!logarithmic)
    return scale.ticks(count).map((tick) => ({ at: scale(tick), label: scale.tickFormat(count)(tick) }));
  const [least, most] = domain.map((end) => Number(Math.log10(end).toFixed(6)));
  const exponents = range(Math.floor(most) - Math.ceil(least) + 1).map((i) => Math.ceil(least) + i);
  return exponents.map((exponent) => ({
    at: scale(10 ** exponent),
    label: svg('tspan', {}, '10', svg('tspan', { dy: -5, class: 'exponent' }, String(exponent).replace('-', '−'))),
  }));
}

/** Dots are strokes of no length, with round caps. */
function pathOf({ mark, points }: Series, x: Scale, y: Scale): string {
  const places = points.map((point) => `${x(point[0]).toFixed(1)},${y(point[1]).toFixed(1)}`);
  if (places.length === 0) return '';
  if (mark === 'dots' || mark === 'marker') return places.map((place) => `M${place}h0`).join('');
  const line = `M${places.join('L')}`;
  return mark === 'area' ? `${line}V${y.range()[0]}H${x(points[0][0])}Z` : line;
}

function contentOf(plot: Plot, width: number, height: number): SVGElement[] {
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  const [x, y] = [scaleOf(plot.x, left, right), scaleOf(plot.y, bottom, top)];
  return [
    ...ticksOf(plot.y, y, height / 56).flatMap(({ at, label }) => [
      svg('path', { class: 'grid', d: `M${left},${at}H${right}` }),
      svg('text', { x: left - 8, y: at + 4, 'text-anchor': 'end' }, label),
    ]),
    ...ticksOf(plot.x, x, width / 100).flatMap(({ at, label }) => [
      svg('path', { class: 'axis', d: `M${at},${bottom}v4` }),
      svg('text', { x: at, y: bottom + 19, 'text-anchor': 'middle' }, label),
    ]),
    svg('path', { class: 'axis', d: `M${left},${bottom}H${right}` }),
    svg('text', { x: (left + right) / 2, y: height - 3, 'text-anchor': 'middle' }, plot.x.title),
    ...plot.series.map((series) => svg('path', { class: series.mark, d: pathOf(series, x, y) })),
  ];
}

function keyOf({ mark, label }: Series): HTMLElement | undefined {
  if (!label) return undefined;
  const sample = { area: 'M0,1h16v10H0Z', dots: 'M8,6h0', marker: 'M8,6h0', line: 'M0,6h16', reference: 'M0,6h16' };
  return h('span', {}, svg('svg', { width: 16, height: 12 }, svg('path', { class: mark, d: sample[mark] })), label);
}

export function chart(height: number): Chart {
  const canvas = svg('svg', { role: 'img', width: '100%', height });
  const caption = h('figcaption');
  const element = h('figure', { class: 'chart' }, caption, canvas);
  let latest: Plot | undefined;
  let width = 0;

  function draw(plot: Plot): void {
    latest = plot;
    canvas.ariaLabel = `${plot.y.title}, against ${plot.x.title}`;
    fill(caption, h('strong', {}, plot.y.title), ...plot.series.map(keyOf));
    if (width > 0) fill(canvas, ...contentOf(plot, width, height));
  }

  new ResizeObserver(([{ contentRect }]) => {
    width = contentRect.width;
    if (latest) draw(latest);
  }).observe(element);
  return { element, draw };
}
