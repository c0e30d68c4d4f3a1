/** Draws a figure as SVG with Vega-Lite, which needs no browser. It is slow to load, so import this file lazily. */
import { parse, View } from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import type { Axis, Figure, Panel, Series } from './study.ts';

/** Okabe and Ito's colours, which readers with any colour vision can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const CROSS = 'M-.7,-.7L.7,.7M-.7,.7L.7,-.7';
const SHAPES = ['circle', CROSS, 'square', 'triangle-up', 'diamond'];
const SOLID = [1, 0];
const DASHED = [7, 7];
const PANEL_SIZE = 215;

const CONFIG: TopLevelSpec['config'] = {
  font: 'Helvetica, Arial, sans-serif',
  aria: false,
  title: { fontSize: 15, anchor: 'start', offset: 12 },
  axis: { labelFontSize: 12, titleFontSize: 13, titleFontWeight: 'normal', gridColor: '#ececec', tickCount: 8 },
  legend: { labelFontSize: 12, titleFontSize: 12, titleFontWeight: 'normal', labelLimit: 0 },
};

function distinct<T>(values: readonly T[]): T[] {
  return [...new Set(values)];
}

function channelOf(field: 'x' | 'y', { title, log, domain }: Axis): object {
  const scale = {
    type: log ? 'log' : 'linear',
    ...(log ? {} : { zero: false }),
    ...(domain && { domain, nice: false }),
  };
  return { field, type: 'quantitative', title, scale, axis: { format: '~g' } };
}

/** Whether a line would hide one that is drawn before it. */
function hides({ points }: Series, earlier: readonly Series[]): boolean {
  const follows = (other: Series): boolean =>
    other.points.every(([x, y], i) => x === points[i]?.[0] && Math.abs(y - points[i][1]) <= 1e-3 * Math.abs(y));
  return earlier.some((other) => other.mark === 'line' && follows(other));
}

function curves({ x, y }: Figure, series: readonly Series[]): object {
  const dataOf = (wanted: Series['mark']): object => ({
    values: series.flatMap(({ group, source, mark, points }, curve) => {
      if (mark !== wanted) return [];
      const dashed = mark === 'line' && hides(series[curve], series.slice(0, curve));
      return points.map(([x, y], order) => ({ x, y, order, group, source, curve, dashed }));
    }),
  });
  const groups = distinct(series.map(({ group }) => group));
  const sources = distinct(series.filter(({ mark }) => mark === 'points').map(({ source }) => source));
  const areas = {
    data: dataOf('area'),
    mark: { type: 'area', opacity: 0.15, clip: true },
    encoding: { y: { ...channelOf('y', y), stack: null }, detail: { field: 'curve' } },
  };
  const lines = {
    data: dataOf('line'),
    mark: { type: 'line', strokeWidth: 1.6, clip: true },
    encoding: {
      detail: { field: 'curve' },
      order: { field: 'order' },
      strokeDash: { field: 'dashed', legend: null, scale: { domain: [false, true], range: [SOLID, DASHED] } },
    },
  };
  const points = {
    data: dataOf('points'),
    mark: { type: 'point', size: 42, strokeWidth: 1.2, opacity: 1 },
    encoding: { shape: { field: 'source', title: null, scale: { domain: sources, range: SHAPES } } },
  };
  const color = {
    field: 'group',
    title: null,
    scale: { domain: groups, range: COLOURS },
    legend: { symbolType: 'stroke', symbolStrokeWidth: 3, symbolOpacity: 1 },
  };
  return {
    width: 520,
    height: 340,
    encoding: { x: channelOf('x', x), y: channelOf('y', y), color },
    layer: Object.entries({ area: areas, line: lines, points }).flatMap(([kind, layer]) =>
      series.some(({ mark }) => mark === kind) ? [layer] : [],
    ),
  };
}

/** The panels share one scale of colours, which diverges if the values have both signs. */
function planes({ x, y }: Figure, panels: readonly Panel[]): object {
  const values = panels.flatMap(({ title, cells }) => {
    const [dx, dy] = [0, 1].map((axis) => {
      const [first, second] = distinct(cells.map((cell) => cell[axis])).sort((a, b) => a - b);
      return (second - first) / 2;
    });
    return cells.map(([x, y, value]) => ({ title, x: x - dx, x2: x + dx, y: y - dy, y2: y + dy, value }));
  });
  const signed = values.some(({ value }) => value < 0) && values.some(({ value }) => value > 0);
  const reach = values.reduce((largest, { value }) => Math.max(largest, Math.abs(value)), 0);
  const scale = signed ? { scheme: 'blueorange', domain: [-reach, reach] } : { scheme: 'viridis' };
  const place = (field: string, { title }: Axis): object => ({
    field,
    type: 'quantitative',
    title,
    scale: { nice: false, zero: false },
    axis: { grid: false, tickCount: 4 },
  });
  return {
    data: { values },
    facet: {
      column: { field: 'title', title: null, sort: panels.map(({ title }) => title), header: { labelFontSize: 13 } },
    },
    spec: {
      width: PANEL_SIZE,
      height: PANEL_SIZE,
      mark: 'rect',
      encoding: {
        x: place('x', x),
        x2: { field: 'x2' },
        y: place('y', y),
        y2: { field: 'y2' },
        color: { field: 'value', type: 'quantitative', title: panels[0].legend, scale },
      },
    },
  };
}

export async function plot(figure: Figure): Promise<string> {
  const body = 'series' in figure ? curves(figure, figure.series) : planes(figure, figure.panels);
  const spec = { title: figure.title, background: 'white', padding: 12, config: CONFIG, ...body } as TopLevelSpec;
  const svg = await new View(parse(compile(spec).spec), { renderer: 'none' }).toSVG();
  // Without crisp edges, seams show between the cells of a plane.
  const edges = 'panels' in figure ? svg.replace('<svg ', '<svg shape-rendering="crispEdges" ') : svg;
  return edges.replace(/ d="[^"]*"|translate\([^)]*\)/g, (text) => text.replace(/(\.\d\d)\d+(?![\de])/g, '$1'));
}
