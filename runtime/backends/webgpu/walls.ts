/** A block's walls as a GPU wants them, and the shader that applies them. It is the twin of cpu/walls.ts. */
import { CELL_SHIFT, DIRECTION_MASK, forEachSolid, NEGATIVE, type Walls } from '../../boundaries/walls/tables.ts';
import { product } from '../../grid/box.ts';
import type { Layout, Stencil } from '../../grid/layout.ts';
import { entry, STEP_STRUCT } from './device.ts';

/** One invocation takes all the links of a cell, as they share its population at rest. */
export const wallShader = (): string => /* wgsl */ `
${STEP_STRUCT}
struct Walls {
  size: vec3<i32>,
  plane_stride: u32,
  cells: u32,
  links: u32,
  rest: i32,
  // How many values each link has in \`constants\`: none, a slope, or that and a push.
  constants: u32,
  // A velocity and the opposite direction.
  directions: array<vec4<i32>, ${DIRECTION_MASK + 1}>,
  // The row and the first link of each cell, the end of the last, and then the links.
  lists: array<u32>,
}

@group(0) @binding(0) var<uniform> now: Step;
@group(0) @binding(1) var<storage, read_write> populations: array<f32>;
@group(0) @binding(2) var<storage, read> walls: Walls;
// What each link is sent, and then what each has taken.
@group(0) @binding(3) var<storage, read_write> mail: array<f32>;
@group(0) @binding(4) var<storage, read> constants: array<f32>;

// Where a cell reads a direction, which is where it writes the opposite one.
fn place(row: u32, word: u32, direction: u32) -> u32 {
  var cell = vec3(i32(word >> ${CELL_SHIFT}u), i32(row) % walls.size.y, i32(row) / walls.size.y);
  var slot = direction;
  if (now.odd == 1u) {
    cell -= walls.directions[direction].xyz;
    cell = select(select(cell, vec3(0), cell == walls.size), walls.size - 1, cell < vec3(0));
    slot = u32(walls.directions[direction].w);
  }
  return u32(cell.z) * walls.plane_stride + u32((i32(slot) * walls.size.y + cell.y) * walls.size.x + cell.x);
}

fn apply(n: u32, leaving: bool) {
  if (n >= walls.cells) {
    return;
  }
  let row = walls.lists[2u * n];
  for (var link = walls.lists[2u * n + 1u]; link < walls.lists[2u * n + 3u]; link++) {
    let word = walls.lists[2u * walls.cells + 2u + link];
    let at = place(row, word, word & ${DIRECTION_MASK}u);
    var value = select(mail[link], populations[at], leaving);
    if (walls.constants > 0u) {
      let negative = (word & ${NEGATIVE}u) != 0u;
      var change = constants[link] * populations[place(row, word, u32(walls.directions[word & ${DIRECTION_MASK}u].w))];
      if (leaving) {
        mail[walls.links + link] = value;
        value = select(value, -value, negative) - change;
        if (walls.constants > 1u) {
          value += constants[walls.links + 2u * link];
          change += constants[walls.links + 2u * link + 1u];
        }
      } else {
        value += select(change, -change, negative);
        change = -change;
      }
      if (walls.rest >= 0 && !negative) {
        populations[place(row, word, u32(walls.rest))] += change;
      }
    }
    mail[link] = value;
    if (!leaving) {
      populations[at] = value;
    }
  }
}

${entry('arrive')}
  apply(n, false);
}

${entry('leave')}
  apply(n, true);
}`;

const HEAD_WORDS = 8 + 4 * (DIRECTION_MASK + 1);

/** Where the links begin in the struct `Walls`. */
export function firstLinkWord(cells: number): number {
  return HEAD_WORDS + 2 * cells + 2;
}

/** No list of the walls takes more bytes. */
export function wallBytes({ count }: Walls): number {
  return 12 * count;
}

/** The shader's struct `Walls`, and the number of cells in it. */
export function describeWalls(walls: Walls, layout: Layout, stencil: Stencil): [Uint32Array<ArrayBuffer>, number] {
  const { wallRows, wallLinks, count, slopes, pushes, rest } = walls;
  const cells: number[] = [];
  for (let row = 0, link = 0; link < count; row++) {
    for (let x = -1; link < wallRows[2 * row + 2]; x = wallLinks[link++] >>> CELL_SHIFT) {
      if (wallLinks[link] >>> CELL_SHIFT !== x) cells.push(row, link);
    }
  }
  const words = new Uint32Array(HEAD_WORDS + cells.length + 2 + count + 4);
  const constants = pushes.length > 0 ? 3 : Math.min(1, slopes.length);
  words.set([...layout.size, layout.planeStride, cells.length / 2, count, rest, constants]);
  words.set(
    stencil.velocities.slice(0, stencil.q).flatMap((e, i) => [...e, stencil.opposite[i]]),
    8,
  );
  words.set(cells, HEAD_WORDS);
  words[HEAD_WORDS + cells.length + 1] = count;
  words.set(wallLinks, HEAD_WORDS + cells.length + 2);
  return [words, cells.length / 2];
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
