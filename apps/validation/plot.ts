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

const CONFIG = {
  font: 'Helvetica, Arial, sans-serif',
  aria: false,
  title: { fontSize: 15, anchor: 'start', offset: 12 },
  axis: { labelFontSize: 12, titleFontSize: 13, titleFontWeight: 'normal', gridColor: '#ececec', tickCount: 8 },
  legend: { labelFontSize: 12, titleFontSize: 12, titleFontWeight: 'normal', labelLimit: 0 },
} as const;

/** How a figure is dressed: as a file that stands alone, or as a part of a page. */
interface Look {
  readonly colours: readonly string[];
  readonly size: { readonly width: number; readonly height: number };
  /** If not, the page has one. */
  readonly hasLegend: boolean;
}

const ALONE: Look = { colours: COLOURS, size: { width: 520, height: 340 }, hasLegend: true };

/** The page's style sheet gives these their values, in light and in dark. */
const [MUTED, RULE, EDGE] = ['muted', 'rule', 'edge'].map((name) => `var(--${name})`);
const IN_PAGE: Look = {
  colours: ['blue', 'orange', 'green', 'violet', 'amber', 'red', 'ink'].map((name) => `var(--${name})`),
  size: { width: 380, height: 260 },
  hasLegend: false,
};

const TEXT = { labelColor: MUTED, titleColor: MUTED };
const PAGE_CONFIG = {
  font: 'inherit',
  aria: false,
  view: { stroke: null },
  axis: {
    ...CONFIG.axis,
    ...TEXT,
    titleFontSize: 12,
    tickCount: 5,
    gridColor: RULE,
    domainColor: EDGE,
    tickColor: EDGE,
  },
  axisX: { grid: false },
  axisY: { domain: false, ticks: false, labelPadding: 8 },
  legend: { ...CONFIG.legend, ...TEXT },
  header: TEXT,
};

function distinct<T>(values: readonly T[]): T[] {
  return [...new Set(values)];
}

const groupsOf = (series: readonly Series[]): string[] => distinct(series.map(({ group }) => group));

function sourcesOf(series: readonly Series[], wanted: Series['mark']): string[] {
  return distinct(series.filter(({ mark }) => mark === wanted).map(({ source }) => source));
}

function channelOf(field: 'x' | 'y', { title, log, domain }: Axis): object {
  const scale = {
    type: log ? 'log' : 'linear',
    ...(log ? {} : { zero: false }),
    ...(domain && { domain, nice: false }),
  };
  // A linear axis would take its digits from the step between ticks, and print 100 as 1e+2.
  const axis = log ? { format: '~g' } : { labelExpr: "format(datum.value, '~g')" };
  return { field, type: 'quantitative', title, scale, axis };
}

/** Whether a line would hide one that is drawn before it. */
function hides({ points }: Series, earlier: readonly Series[]): boolean {
  const follows = (other: Series): boolean =>
    other.points.every(([x, y], i) => x === points[i]?.[0] && Math.abs(y - points[i][1]) <= 1e-3 * Math.abs(y));
  return earlier.some((other) => other.mark === 'line' && follows(other));
}

function curves({ x, y }: Figure, series: readonly Series[], { colours, size, hasLegend }: Look): object {
  const dataOf = (wanted: Series['mark']): object => ({
    values: series.flatMap(({ group, source, mark, points }, curve) => {
      if (mark !== wanted) return [];
      const dashed = mark === 'line' && hides(series[curve], series.slice(0, curve));
      return points.map(([x, y], order) => ({ x, y, order, group, source, curve, dashed }));
    }),
  });
  const [groups, sources] = [groupsOf(series), sourcesOf(series, 'points')];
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
    encoding: {
      shape: {
        field: 'source',
        title: null,
        scale: { domain: sources, range: SHAPES },
        ...(!hasLegend && { legend: null }),
      },
    },
  };
  const color = {
    field: 'group',
    title: null,
    scale: { domain: groups, range: colours },
    legend: hasLegend ? { symbolType: 'stroke', symbolStrokeWidth: 3, symbolOpacity: 1 } : null,
  };
  return {
    ...size,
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
      // Cells overlap a little, since their rounded edges would leave seams.
      mark: { type: 'rect', x2Offset: 0.05, y2Offset: -0.05 },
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

async function draw(figure: Figure, look: Look, frame: object): Promise<string> {
  const body = 'series' in figure ? curves(figure, figure.series, look) : planes(figure, figure.panels);
  const spec = { ...frame, ...body } as TopLevelSpec;
  const svg = await new View(parse(compile(spec).spec), { renderer: 'none' }).toSVG();
  // Without crisp edges, seams show between the cells of a plane.
  const edges = 'panels' in figure ? svg.replace('<svg ', '<svg shape-rendering="crispEdges" ') : svg;
  return edges.replace(/ d="[^"]*"|translate\([^)]*\)/g, (text) => text.replace(/(\.\d\d)\d+(?![\de])/g, '$1'));
}

export function plot(figure: Figure): Promise<string> {
  return draw(figure, ALONE, { title: figure.title, background: 'white', padding: 12, config: CONFIG });
}

/** Without a title, and for curves without a legend: the page sets those as text, which can wrap. */
export function plotInPage(figure: Figure): Promise<string> {
  return draw(figure, IN_PAGE, { background: null, padding: 2, config: PAGE_CONFIG });
}

/** An entry in a legend. Its sample is a path within ±8. */
export interface Key {
  readonly label: string;
  readonly colour: string;
  readonly path: string;
  readonly filled?: boolean;
}

const LINE = 'M-8,0H8';
const SWATCH = 'M-4,-4h8v8h-8Z';
/** In the order of `SHAPES`. */
const SAMPLES = [
  'M-4,0a4,4 0 1 0 8,0a4,4 0 1 0-8,0',
  'M-3,-3L3,3M-3,3L3,-3',
  'M-3.5,-3.5h7v7h-7Z',
  'M0,-4L4,3H-4Z',
  'M0,-4L4,0L0,4L-4,0Z',
];

/** The one legend of `plotInPage`: the colours, and then the marks. */
export function keysOf(figure: Figure): Key[] {
  const series = 'series' in figure ? figure.series : [];
  const { colours } = IN_PAGE;
  const groups = groupsOf(series);
  const marks = [
    ...sourcesOf(series, 'line').map((label) => ({ label, path: LINE })),
    ...sourcesOf(series, 'points').map((label, index) => ({ label, path: SAMPLES[index % SAMPLES.length] })),
  ];
  const colourOf = (group: string): string => colours[groups.indexOf(group) % colours.length];
  const keys = marks.map(({ label, path }) => {
    const [group, ...others] = groupsOf(series.filter(({ source }) => source === label));
    return { label, path, colour: others.length > 0 ? MUTED : colourOf(group) };
  });
  const unnamed = groups.filter((group) => groups.length > 1 && !marks.some(({ label }) => label === group));
  return [...unnamed.map((label) => ({ label, path: SWATCH, filled: true, colour: colourOf(label) })), ...keys];
}
