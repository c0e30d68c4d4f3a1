/** A block's walls as a GPU wants them, and the shader that applies them. One invocation takes the links of one cell. */
import { type Dialect, WallFormula } from '../../boundaries/walls/formula.ts';
import type { WallPlan } from '../../boundaries/walls/plan.ts';
import { CELL_SHIFT, forEachSolid, type Walls } from '../../boundaries/walls/tables.ts';
import { product } from '../../grid/box.ts';
import type { Layout, Stencil } from '../../grid/layout.ts';
import { entry, STEP_STRUCT } from './device.ts';
import { blockWords, describeBlock, placeShader } from './places.ts';

/** Those of the struct `Walls` that come before its lists. */
export function headWords(stencil: Stencil): number {
  return blockWords(stencil) + 4;
}

const WGSL: Dialect = {
  real: (name) => `var ${name}: f32`,
  index: (name) => `var ${name}: u32`,
  shiftRight: '>>',
  unlessZero: (factor, value) => `select(0.0, ${value}, ${factor} != 0)`,
  word: () => 'walls.lists[link]',
  solid: () => 'walls.lists[count + link]',
  opposite: (direction) => `opposite(${direction})`,
  weight: (direction) => `WEIGHTS[${direction}]`,
  slot: (direction) => `populations[place(here, ${direction})]`,
  mail: (list) => `mail[${list} * count + link]`,
  number: (list) => `numbers[${list} * count + link]`,
  clock: (index) => `numbers[clocks + ${index}]`,
};

/**
 * `lists` has each link's word, then its solid if there are parts in time, and from `cells_at` each cell's first link and
 * row. Those parts follow the numbers of the links.
 */
export function wallShader(plan: WallPlan, stencil: Stencil, clockCount: number): string {
  const pass = (name: 'arrive' | 'leave'): string => `${entry(name)}
  if (n >= walls.cells) { return; }
  let count = walls.links;
  let first = walls.lists[walls.cells_at + 2 * n];
  let end = walls.lists[walls.cells_at + 2 * n + 2];
  let here = cell_of(walls.lists[first] >> ${CELL_SHIFT}, walls.lists[walls.cells_at + 2 * n + 1]);
  let clocks = ${plan.numbers.length} * count + (now.index${name === 'arrive' ? ' - 1' : ''}) * ${clockCount};
  let last = true;
  ${new WallFormula(plan, WGSL).loop(name)}
}`;
  return /* wgsl */ `${STEP_STRUCT}
struct Walls { block: Block, links: u32, cells: u32, @size(8) cells_at: u32, lists: array<u32> }
@group(0) @binding(0) var<uniform> now: Step;
@group(0) @binding(1) var<storage, read_write> populations: array<f32>;
@group(0) @binding(2) var<storage, read> walls: Walls;
@group(0) @binding(3) var<storage, read_write> mail: array<f32>;
@group(0) @binding(4) var<storage, read> numbers: array<f32>;
const WEIGHTS = array<f32, ${plan.weights.length}>(${plan.weights});
${placeShader(stencil, 'walls.block')}
${pass('arrive')}
${pass('leave')}`;
}

/** No buffer of the walls takes more bytes, but for the parts in time. */
export function wallBytes({ count, wallPlan }: Walls, stencil: Stencil): number {
  return 4 * (headWords(stencil) + 4 + count * Math.max(4, wallPlan.numbers.length));
}

/** The shader's struct `Walls`, and the number of its invocations. */
export function describeWalls(walls: Walls, layout: Layout, stencil: Stencil): [Uint32Array<ArrayBuffer>, number] {
  const { wallRows, wallLinks, wallPlan, solids, count } = walls;
  const [head, cellsAt] = [headWords(stencil), wallPlan.products > 0 ? 2 * count : count];
  const words = new Uint32Array(head + cellsAt + 2 * count + 4);
  let at = head + cellsAt;
  for (let row = 0, link = 0; link < count; row++) {
    for (let last = -1; link < wallRows[2 * row + 2]; last = wallLinks[link++] >>> CELL_SHIFT) {
      if (wallLinks[link] >>> CELL_SHIFT === last) continue;
      words[at++] = link;
      words[at++] = row;
    }
  }
  words[at] = count;
  const cells = (at - head - cellsAt) / 2;
  words.set([...describeBlock(layout, stencil), count, cells, cellsAt]);
  words.set(wallLinks, head);
  if (cellsAt > count) words.set(solids, head + count);
  return [words.subarray(0, at + 4), cells];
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
