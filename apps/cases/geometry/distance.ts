/** How far each cell is from the edge of a region, of which it is known only whether a point lies in it. */
import { cellAt, inThree, modulo, product, stridesOf, type Vector } from '../../../runtime/grid/box.ts';
import { forEachLink } from '../../../runtime/grid/network.ts';

/** All have three entries. */
export interface Cells {
  readonly size: Vector;
  readonly spacing: Vector;
  readonly periodic: readonly boolean[];
}

/** Where the edge passes between two cells. */
interface Crossing {
  readonly point: Vector;
  readonly normal: Vector;
}

/** In cells: how far beside a link its slope is taken, and how far along the link the edge may then have moved. */
const [ASIDE, SLACK] = [1e-3, 0.25];
const HALVINGS = 44;

/** A crossing stands for a flat piece of the edge with this radius, in cells. The next is never further away. */
const PIECE = 0.9;

/** Where the answer changes between two places along a line, or NaN. */
function change(holdsAt: (place: number) => boolean, from: number, to: number): number {
  const first = holdsAt(from);
  if (holdsAt(to) === first) return Number.NaN;
  let [low, high] = [from, to];
  for (let i = 0; i < HALVINGS; i++) {
    if (holdsAt((low + high) / 2) === first) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return (low + high) / 2;
}

function crossingOf(
  holds: (point: Vector) => boolean,
  centre: Vector,
  axis: number,
  { size, spacing }: Cells,
): Crossing {
  const along = (start: Vector, from: number, to: number): number =>
    change((place) => holds(start.with(axis, place)), from, to);
  const found = along(centre, centre[axis], centre[axis] + spacing[axis]);
  const [place, slack] = [Number.isNaN(found) ? centre[axis] + spacing[axis] / 2 : found, SLACK * spacing[axis]];
  const slopes = centre.map((start, other) => {
    if (other === axis || size[other] === 1) return Number(other === axis);
    const step = ASIDE * spacing[other];
    const [behind, ahead] = [-step, step].map((by) =>
      along(centre.with(other, start + by), place - slack, place + slack),
    );
    return (behind - ahead) / (2 * step) || 0;
  });
  return { point: centre.with(axis, place), normal: slopes.map((slope) => slope / Math.hypot(...slopes)) };
}

/**
 * Positive inside, and infinite from about `reach` on. `inside` is 1 for the cells whose centres the region `holds`. It is
 * asked only about points in the box, which have three coordinates.
 */
export function signedDistances(
  holds: (point: Vector) => boolean,
  inside: Uint8Array,
  cells: Cells,
  reach: number,
): Float64Array {
  const { size, spacing, periodic } = cells;
  const whole = { from: inThree([], 0), to: size };
  const [lengths, strides] = [size.map((side, axis) => side * spacing[axis]), stridesOf(whole)];
  const centreOf = (indices: Vector): Vector => indices.map((index, axis) => (index + 0.5) * spacing[axis]);
  const inBox = (point: Vector): boolean => holds(point.map((place, axis) => modulo(place, lengths[axis])));
  const apart = (centre: Vector, { point }: Crossing, axis: number): number => {
    const offset = centre[axis] - point[axis];
    return periodic[axis] ? offset - lengths[axis] * Math.round(offset / lengths[axis]) : offset;
  };

  // Each cell offers its nearest crossing to its neighbours, for as long as any takes it.
  const [squares, nearest] = [new Float64Array(product(size)).fill(reach ** 2), new Int32Array(product(size)).fill(-1)];
  const [crossings, waiting]: [Crossing[], Set<number>] = [[], new Set()];
  function offer(cell: number, centre: Vector, index: number): void {
    const square = centre.reduce((sum, _, axis) => sum + apart(centre, crossings[index], axis) ** 2, 0);
    if (square >= squares[cell]) return;
    [squares[cell], nearest[cell]] = [square, index];
    waiting.add(cell);
  }
  forEachLink(size, (axis, cell, next, place) => {
    if (inside[cell] === inside[next] || (place === size[axis] - 1 && !periodic[axis])) return;
    crossings.push(crossingOf(inBox, centreOf(cellAt(whole, cell)), axis, cells));
    for (const end of [cell, next]) offer(end, centreOf(cellAt(whole, end)), crossings.length - 1);
  });
  function passOn(cell: number, crossing: number): void {
    const indices = cellAt(whole, cell);
    for (const [axis, index] of indices.entries()) {
      for (const end of [index - 1, index + 1]) {
        const place = modulo(end, size[axis]);
        const other = cell + (place - index) * strides[axis];
        if ((place === end || periodic[axis]) && nearest[other] !== crossing)
          offer(other, centreOf(indices.with(axis, place)), crossing);
      }
    }
  }
  // They do so in rounds, so that the order of the cells, and with it the choice of axes, does not matter.
  while (waiting.size > 0) {
    const round = Array.from(waiting, (cell) => [cell, nearest[cell]]);
    waiting.clear();
    for (const [cell, crossing] of round) passOn(cell, crossing);
  }

  const radius = PIECE * Math.max(...spacing.filter((_, axis) => size[axis] > 1));
  return squares.map((square, cell) => {
    const sign = inside[cell] ? 1 : -1;
    if (nearest[cell] < 0) return sign * Number.POSITIVE_INFINITY;
    const [crossing, centre] = [crossings[nearest[cell]], centreOf(cellAt(whole, cell))];
    const height = crossing.normal.reduce((sum, part, axis) => sum + part * apart(centre, crossing, axis), 0);
    return sign * Math.hypot(height, Math.max(0, Math.sqrt(Math.max(0, square - height ** 2)) - radius));
  });
}
