/** Draws a lattice: a spoke for each velocity, ending in a dot whose size shows its weight. */
import { groupBy } from '../../../common/collections.ts';
import { h, svg } from '../ui/dom.ts';
import type { Summary } from '../worker/scheme.ts';

type Vector = readonly number[];

const [WIDTH, HEIGHT, RIM] = [240, 216, 14];
/** The view of a three-dimensional lattice, in radians. No two points of a small cube coincide in it. */
const [TURN, TILT] = [0.36, 0.3];
const COLOURS = 6;

/** Across, down, and towards the eye. */
function project(vector: Vector): Vector {
  const [x, y = 0, z = 0] = vector;
  if (vector.length < 3) return [x, -y, 0];
  const away = x * Math.sin(TURN) + y * Math.cos(TURN);
  return [
    x * Math.cos(TURN) - y * Math.sin(TURN),
    -z * Math.cos(TILT) - away * Math.sin(TILT),
    z * Math.sin(TILT) - away * Math.cos(TILT),
  ];
}

/** The corners of the box that holds the velocities, in an order where neighbours differ in one bit. */
function cornersOf(velocities: readonly Vector[]): Vector[] {
  const reach = velocities[0].map((_, axis) => Math.max(...velocities.map((velocity) => Math.abs(velocity[axis]))));
  return Array.from({ length: 2 ** reach.length }, (_, bits) => reach.map((r, axis) => ((bits >> axis) & 1 ? r : -r)));
}

function drawing({ name, velocities, weights }: Summary, colourOf: (weight: string) => string): SVGElement {
  const corners = cornersOf(velocities).map(project);
  const extent = (axis: number): number => Math.max(...corners.map((corner) => corner[axis]));
  const scale = Math.min((WIDTH / 2 - RIM) / extent(0), (HEIGHT / 2 - RIM) / Math.abs(extent(1)));
  const place = ([x, y]: Vector): string => `${(scale * x).toFixed(1)},${(scale * y).toFixed(1)}`;
  const edges = corners.flatMap((corner, bits) =>
    [1, 2, 4].filter((bit) => bits & bit).map((bit) => `M${place(corners[bits - bit])}L${place(corner)}`),
  );
  const heaviest = Math.max(...weights.map(({ value }) => Math.abs(value)));
  const spokes = velocities
    .map((velocity, index) => ({ velocity, index, at: project(velocity) }))
    .sort((a, b) => a.at[2] - b.at[2])
    .map(({ velocity, index, at }) => {
      const { value, exact } = weights[index];
      const radius = 2 + 6 * Math.cbrt(Math.abs(value) / heaviest);
      const title = svg('title', {}, `${index}: (${velocity.join(', ')}), weight ${exact}`);
      const dot = svg('circle', { class: colourOf(exact), cx: scale * at[0], cy: scale * at[1], r: radius }, title);
      return { line: svg('path', { class: `spoke ${colourOf(exact)}`, d: `M0,0L${place(at)}` }), dot };
    });
  return svg(
    'svg',
    { viewBox: `${-WIDTH / 2} ${-HEIGHT / 2} ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': `The lattice of ${name}` },
    svg('path', { class: 'frame', d: edges.join('') }),
    ...spokes.map(({ line }) => line),
    ...spokes.map(({ dot }) => dot),
  );
}

export function latticeFigure(scheme: Summary): HTMLElement {
  const heaviestFirst = scheme.weights.toSorted((a, b) => b.value - a.value);
  const shells = [...groupBy(heaviestFirst, ({ exact }) => exact)];
  const colourOf = (weight: string): string => `shell-${shells.findIndex(([exact]) => exact === weight) % COLOURS}`;
  const rows = shells.map(([exact, members]) =>
    h('tr', { class: colourOf(exact) }, h('td', {}, `${members.length} ×`), h('td', {}, exact.replace('-', '−'))),
  );
  const key = h('table', {}, h('caption', {}, 'Weights'), h('tbody', {}, ...rows));
  return h('figure', { class: 'lattice' }, drawing(scheme, colourOf), h('figcaption', {}, key));
}
