/** A block's walls as a GPU wants them, and the shader that applies them. It is the twin of cpu/walls.ts. */
import {
  CELL_SHIFT,
  DAMPED,
  DIRECTION_MASK,
  forEachSolid,
  NEGATIVE,
  type Walls,
} from '../../boundaries/walls/tables.ts';
import { product } from '../../grid/box.ts';
import { columnOf, type Layout, planeOf, rowOf, type Stencil } from '../../grid/layout.ts';
import { entry, STEP_STRUCT } from './device.ts';

/** In a place, it marks a link whose sign is −1. */
const FLIPPED = 2 ** 31;

/** Those of the struct `Walls` that come before its lists. */
export const HEAD_WORDS = 2;

/** How many values each link has in `constants`: none, a slope, or that and the two of a push. */
export function constantsOf({ slopes, pushes }: Walls): number {
  return pushes.length > 0 ? 3 : Math.min(1, slopes.length);
}

/** One invocation takes one link. */
const plain = (): string => /* wgsl */ `
${entry('arrive')}
  if (n < walls.links) { populations[walls.lists[(1u + now.odd) * walls.links + n]] = mail[n]; }
}
${entry('leave')}
  if (n < walls.links) { mail[n] = populations[walls.lists[(1u + now.odd) * walls.links + n]]; }
}`;

/** One invocation takes all the links of a cell, as they share its population at rest. */
const sloped = (pushes: boolean, hasRest: boolean): string => /* wgsl */ `
fn apply(n: u32, leaving: bool) {
  if (n >= walls.cells) { return; }
  let links = walls.links;
  let cell = 5u * links + 2u * n;
  let end = walls.lists[cell + 2u];
  var rest = 0.0;
  for (var link = walls.lists[cell]; link < end; link++) {
    let place = walls.lists[(1u + now.odd) * links + link];
    let flipped = place >= ${FLIPPED}u;
    let at = place % ${FLIPPED}u;
    var change = constants[link] * populations[walls.lists[(3u + now.odd) * links + link]];
    if (leaving) {
      let taken = populations[at];
      let back = select(taken, -taken, flipped);
      change = select(change, constants[link] * back, (walls.lists[link] & ${DAMPED}u) != 0u);
      var sent = back - change;
      ${pushes ? 'sent += constants[links + 2u * link]; change += constants[links + 2u * link + 1u];' : ''}
      mail[link] = sent;
      mail[links + link] = taken;
    } else {
      let sent = mail[link] + select(change, -change, flipped);
      mail[link] = sent;
      populations[at] = sent;
      change = -change;
    }
    rest += select(change, 0.0, flipped);
  }
  ${hasRest ? 'populations[walls.lists[cell + 1u]] += rest;' : ''}
}
${entry('arrive')} apply(n, false); }
${entry('leave')} apply(n, true); }`;

/**
 * `lists` has each link's word, its place before an even step and before an odd one, and if there are slopes the same two
 * for the opposite direction. Then it has each cell's first link and place at rest. `mail` has what each link is sent,
 * and then what each has taken.
 */
export function wallShader(walls: Walls): string {
  return /* wgsl */ `${STEP_STRUCT}
struct Walls { links: u32, cells: u32, lists: array<u32> }
@group(0) @binding(0) var<uniform> now: Step;
@group(0) @binding(1) var<storage, read_write> populations: array<f32>;
@group(0) @binding(2) var<storage, read> walls: Walls;
@group(0) @binding(3) var<storage, read_write> mail: array<f32>;
@group(0) @binding(4) var<storage, read> constants: array<f32>;
${constantsOf(walls) > 0 ? sloped(constantsOf(walls) > 1, walls.rest >= 0) : plain()}`;
}

/** No list of the walls takes more bytes. */
export function wallBytes(walls: Walls): number {
  return 4 * (HEAD_WORDS + 1 + walls.count * (constantsOf(walls) > 0 ? 7 : 3));
}

/** The shader's struct `Walls`, and the number of its invocations. */
export function describeWalls(walls: Walls, layout: Layout, stencil: Stencil): [Uint32Array<ArrayBuffer>, number] {
  const { wallRows, wallLinks, count, rest } = walls;
  const isSloped = constantsOf(walls) > 0;
  const words = new Uint32Array(wallBytes(walls) / 4);
  const lists = words.subarray(HEAD_WORDS);
  let cells = 0;
  for (let row = 0, link = 0; link < count; row++) {
    const [j, k] = [row % layout.size[1], Math.floor(row / layout.size[1])];
    const place = (direction: number, parity: number, x: number): number =>
      planeOf(layout, stencil, direction, parity, k) * layout.planeStride +
      rowOf(layout, stencil, direction, parity, j) +
      columnOf(layout, stencil, direction, parity, x);
    for (let last = -1; link < wallRows[2 * row + 2]; link++) {
      const [x, direction] = [wallLinks[link] >>> CELL_SHIFT, wallLinks[link] & DIRECTION_MASK];
      for (let parity = 0; parity < 2; parity++) {
        lists[(1 + parity) * count + link] = place(direction, parity, x) + (wallLinks[link] & NEGATIVE ? FLIPPED : 0);
        if (isSloped) lists[(3 + parity) * count + link] = place(stencil.opposite[direction], parity, x);
      }
      if (isSloped && x !== last) lists.set([link, place(Math.max(rest, 0), 0, x)], 5 * count + 2 * cells++);
      last = x;
    }
  }
  words.set([count, cells]);
  lists.set(wallLinks);
  const end = isSloped ? 5 * count + 2 * cells : 3 * count;
  lists[end] = count;
  return [words.subarray(0, HEAD_WORDS + end + 1), isSloped ? cells : count];
}

/** One bit for each cell, row after row. */
export function solidMask(walls: Walls, { size }: Layout): Uint32Array<ArrayBuffer> {
  const mask = new Uint32Array(Math.ceil(product(size) / 32));
  for (let row = 0; row < size[1] * size[2]; row++) {
    forEachSolid(walls, row, size[0], (from, to) => {
      for (let n = row * size[0] + from; n < row * size[0] + to; n++) mask[n >>> 5] |= 1 << (n & 31);
    });
  }
  return mask;
}
