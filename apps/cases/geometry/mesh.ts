/** A triangle mesh as a solid. It does not leak where a line of cell centres runs through an edge or a corner. */
import type { Solid } from '../../../runtime/boundaries/enclosure.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import { Bins } from './bins.ts';
import type { Triangles } from './stl.ts';
import { topologyOf } from './topology.ts';

export interface MeshSolid extends Solid {
  /** The edges that border a hole. Holes are given flat lids. */
  readonly openEdges: number;
  readonly bounds: { readonly from: Vector; readonly to: Vector };
}

interface Hit {
  readonly x: number;
  readonly winding: number;
  readonly lid: boolean;
}

const TOLERANCE = 1e-9;

/**
 * ±1 if the shadow of the edge from `a` to `b` passes the point (y, z) on the side of greater y. Both triangles at an
 * edge get the same answer, to the last bit, and so a line always leaves a closed mesh as often as it enters.
 */
function passes(p: Triangles, a: number, b: number, y: number, z: number): number {
  if (p[a + 2] > p[b + 2]) return -passes(p, b, a, y, z);
  if (z < p[a + 2] || z >= p[b + 2]) return 0;
  const there = p[a + 1] + ((p[b + 1] - p[a + 1]) * (z - p[a + 2])) / (p[b + 2] - p[a + 2]);
  return y < there ? 1 : 0;
}

/** The x of a triangle over the point (y, z) of its shadow. */
function depth(p: Triangles, at: number, y: number, z: number): number {
  const weight = (a: number, b: number): number =>
    Math.abs((p[a + 1] - y) * (p[b + 2] - z) - (p[b + 1] - y) * (p[a + 2] - z));
  const [first, second, third] = [weight(at + 3, at + 6), weight(at + 6, at), weight(at, at + 3)];
  const total = first + second + third;
  return total > 0 ? p[at] + (second * (p[at + 3] - p[at]) + third * (p[at + 6] - p[at])) / total : p[at];
}

/** Where the line `origin + t · step` meets a triangle, or NaN (Möller and Trumbore). */
function meet(p: Triangles, at: number, origin: Vector, step: Vector): number {
  const ax = p[at + 3] - p[at];
  const ay = p[at + 4] - p[at + 1];
  const az = p[at + 5] - p[at + 2];
  const bx = p[at + 6] - p[at];
  const by = p[at + 7] - p[at + 1];
  const bz = p[at + 8] - p[at + 2];
  const hx = step[1] * bz - step[2] * by;
  const hy = step[2] * bx - step[0] * bz;
  const hz = step[0] * by - step[1] * bx;
  const determinant = ax * hx + ay * hy + az * hz;
  const sx = origin[0] - p[at];
  const sy = origin[1] - p[at + 1];
  const sz = origin[2] - p[at + 2];
  const u = (sx * hx + sy * hy + sz * hz) / determinant;
  if (!(u >= -TOLERANCE && u <= 1 + TOLERANCE)) return Number.NaN;
  const qx = sy * az - sz * ay;
  const qy = sz * ax - sx * az;
  const qz = sx * ay - sy * ax;
  const v = (step[0] * qx + step[1] * qy + step[2] * qz) / determinant;
  return v >= -TOLERANCE && u + v <= 1 + TOLERANCE ? (bx * qx + by * qy + bz * qz) / determinant : Number.NaN;
}

/** Counting turns joins shells that overlap. It needs triangles that face one way; any other mesh goes by parity. */
function spansOf(hits: Hit[], oriented: boolean): number[] {
  const spans: number[] = [];
  let turns = 0;
  for (const { x, winding } of hits.sort((a, b) => a.x - b.x)) {
    const next = oriented ? turns + winding : 1 - turns;
    if (turns === 0 || next === 0) spans.push(x);
    turns = next;
  }
  return spans;
}

/** `triangles` are in cells. */
export function mesh(triangles: Triangles): MeshSolid {
  const { oriented, lids } = topologyOf(triangles);
  const p = new Float64Array(triangles.length + lids.length);
  p.set(triangles);
  p.set(lids, triangles.length);
  const bins = new Bins(p);

  function spans(y: number, z: number): number[] {
    const hits: Hit[] = [];
    bins.visit(y, y, z, z, (triangle) => {
      const at = 9 * triangle;
      const winding = passes(p, at, at + 3, y, z) + passes(p, at + 3, at + 6, y, z) + passes(p, at + 6, at, y, z);
      if (winding !== 0) hits.push({ x: depth(p, at, y, z), winding, lid: at >= triangles.length });
    });
    // Lids only help out. Where corners merely fail to meet, each triangle is its own hole and its lid would cancel it.
    const own = hits.filter(({ lid }) => !lid);
    return spansOf(own.length > 0 && own.length % 2 === 0 ? own : hits, oriented);
  }

  function crossing(outside: Vector, inside: Vector): number {
    const step = [inside[0] - outside[0], inside[1] - outside[1], inside[2] - outside[2]];
    const [y, z] = [Math.min(outside[1], inside[1]), Math.min(outside[2], inside[2])];
    const left = Math.min(outside[0], inside[0]) - TOLERANCE;
    const right = Math.max(outside[0], inside[0]) + TOLERANCE;
    let first = Number.POSITIVE_INFINITY;
    bins.visit(y, y + Math.abs(step[1]), z, z + Math.abs(step[2]), (triangle) => {
      const at = 9 * triangle;
      if (p[at] < left && p[at + 3] < left && p[at + 6] < left) return;
      if (p[at] > right && p[at + 3] > right && p[at + 6] > right) return;
      const t = meet(p, at, outside, step);
      if (t >= -TOLERANCE && t < first) first = t;
    });
    // A link that slips through a crack meets nothing, and is cut half-way.
    return first <= 1 + TOLERANCE ? Math.min(1, Math.max(0, first)) : 0.5;
  }

  return { spans, crossing, openEdges: lids.length / 9, bounds: { from: bins.low, to: bins.high } };
}
