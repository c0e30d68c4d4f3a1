/** How a mesh's triangles join: whether they face the same way, where it has holes, and lids for those holes. */
import type { Triangles } from './stl.ts';

export interface Topology {
  /** Whether every edge is run through as often in one direction as in the other. */
  readonly oriented: boolean;
  /** One triangle for each edge of a hole, from that edge to the middle of the hole. */
  readonly lids: Triangles;
}

type Edge = readonly [number, number];

/** For each corner, the first corner at the same point. A `Map` would not hold the corners of a large mesh. */
function weld(triangles: Triangles): Int32Array {
  const corners = triangles.length / 3;
  // Adding 0 turns −0 into 0, so that equal points have equal bits.
  const bits = new Int32Array(Float32Array.from(triangles, (coordinate) => coordinate + 0).buffer);
  const table = new Int32Array(2 * corners + 1).fill(-1);
  const same = (a: number, b: number): boolean =>
    triangles[3 * a] === triangles[3 * b] &&
    triangles[3 * a + 1] === triangles[3 * b + 1] &&
    triangles[3 * a + 2] === triangles[3 * b + 2];
  return Int32Array.from({ length: corners }, (_, corner) => {
    let hash = 0;
    for (let axis = 0; axis < 3; axis++) hash = Math.imul(hash ^ (hash >>> 15) ^ bits[3 * corner + axis], 0x9e3779b1);
    let slot = (hash >>> 0) % table.length;
    while (table[slot] >= 0 && !same(table[slot], corner)) slot = (slot + 1) % table.length;
    if (table[slot] < 0) table[slot] = corner;
    return table[slot];
  });
}

function inspectEdges(points: Int32Array): { oriented: boolean; open: Edge[] } {
  // An edge's key is its two ends and then its direction, so sorting brings its uses together.
  const keys = Float64Array.from(points, (from, corner) => {
    const to = points[corner % 3 === 2 ? corner - 2 : corner + 1];
    return from === to ? -1 : 2 * (Math.min(from, to) * points.length + Math.max(from, to)) + Number(from < to);
  }).sort();
  const open: Edge[] = [];
  let oriented = true;
  for (let i = keys.lastIndexOf(-1) + 1; i < keys.length; ) {
    const edge = Math.floor(keys[i] / 2);
    let balance = 0;
    for (; Math.floor(keys[i] / 2) === edge; i++) balance += keys[i] % 2 === 0 ? 1 : -1;
    if (balance !== 0) oriented = false;
    if (balance % 2 !== 0) open.push([Math.floor(edge / points.length), edge % points.length]);
  }
  return { oriented, open };
}

/** Groups the open edges that hang together. */
function holesOf(open: readonly Edge[], corners: number): Edge[][] {
  const parent = Int32Array.from({ length: open.length > 0 ? corners : 0 }, (_, point) => point);
  const root = (start: number): number => {
    let point = start;
    for (; parent[point] !== point; point = parent[point]) parent[point] = parent[parent[point]];
    return point;
  };
  for (const [a, b] of open) parent[root(a)] = root(b);
  const holes = new Map<number, Edge[]>();
  for (const edge of open) {
    const hole = holes.get(root(edge[0])) ?? [];
    hole.push(edge);
    holes.set(root(edge[0]), hole);
  }
  return [...holes.values()];
}

export function topologyOf(triangles: Triangles): Topology {
  const points = weld(triangles);
  const { oriented, open } = inspectEdges(points);
  const position = (point: number): Triangles => triangles.subarray(3 * point, 3 * point + 3);
  const lids = holesOf(open, points.length).flatMap((hole) => {
    const ends = hole.flat();
    const middle = [0, 1, 2].map((axis) => ends.reduce((sum, end) => sum + triangles[3 * end + axis], 0) / ends.length);
    return hole.flatMap(([a, b]) => [...position(a), ...position(b), ...middle]);
  });
  return { oriented, lids: Float64Array.from(lids) };
}
