/** How a shader of the runtime's own finds a cell's populations in a slab, as grid/layout.ts has them. */
import { columnOf, type Layout, planeOf, rowOf, type Stencil } from '../../grid/layout.ts';

/** It defines `Block`. `block` is an expression for one, and `now` must be the step. */
export function placeShader({ velocities, slots, reach }: Stencil, block: string): string {
  const around =
    reach > 1
      ? `(moved + ${reach} * size) % size`
      : 'select(select(moved, vec3i(), moved == size), size - 1, moved < vec3i())';
  return /* wgsl */ `
// A direction is its velocity, and then its opposite.
struct Block { size: vec4i, directions: array<vec4i, ${velocities.length}> }

fn opposite(direction: u32) -> u32 {
  return u32(${block}.directions[direction].w);
}

// Where a cell reads a direction in this step.
fn place(cell: vec3i, direction: u32) -> u32 {
  let size = ${block}.size.xyz;
  let e = ${block}.directions[direction];
  let moved = cell - e.xyz * i32(now.odd);
  let at = vec3u(${around});
  return ((at.z * ${slots} + select(direction, u32(e.w), now.odd == 1)) * u32(size.y) + at.y) * u32(size.x) + at.x;
}

// Rows are counted through all planes.
fn cell_of(x: u32, row: u32) -> vec3i {
  return vec3i(i32(x), i32(row) % ${block}.size.y, i32(row) / ${block}.size.y);
}`;
}

/** The shader's `place`, for tables that spare it the work. */
export function placeOf(
  layout: Layout,
  stencil: Stencil,
  direction: number,
  parity: number,
  x: number,
  row: number,
): number {
  return (
    planeOf(layout, stencil, direction, parity, Math.floor(row / layout.size[1])) * layout.planeStride +
    rowOf(layout, stencil, direction, parity, row % layout.size[1]) +
    columnOf(layout, stencil, direction, parity, x)
  );
}

export function blockWords({ velocities }: Stencil): number {
  return 4 * (1 + velocities.length);
}

/** The struct `Block`. */
export function describeBlock({ size }: Layout, { velocities, opposite }: Stencil): Int32Array {
  return Int32Array.from([...size, 0, ...velocities.flatMap((e, i) => [...e, opposite[i]])]);
}
