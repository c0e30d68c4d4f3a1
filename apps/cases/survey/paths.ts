/** Warnings about a flow that has no way through. */
import { listOf } from '../../../common/text.ts';
import { type Boundary, FACES } from '../../../runtime/boundaries/enclosure.ts';
import type { Boundaries } from '../../../runtime/boundaries/rule.ts';
import { type Box, forEachCell, inThree, type Vector } from '../../../runtime/grid/box.ts';
import { sample } from '../../../runtime/grid/values.ts';
import { spread } from '../expressions/sampling.ts';
import type { Case } from '../setup/load.ts';
import type { CaseFlow } from '../setup/solids.ts';
import { driveOf } from './drive.ts';
import { Flood } from './flood.ts';

interface Opening {
  readonly name: string;
  readonly axis: number;
  /** 1 at the low end of the axis, and −1 at the high one. */
  readonly inwards: number;
  readonly boundary: Boundary;
  readonly cells: Box;
}

/** Inlets whose flows cancel to within this share need no outlet. */
const BALANCED = 1e-3;

function layer(size: Vector, axis: number, index: number): Box {
  return { from: [0, 0, 0].with(axis, index), to: inThree(size, 1).with(axis, index + 1) };
}

function openingsOf({ size, boundaries = {} }: CaseFlow): Opening[] {
  return FACES.flatMap((name, face) => {
    const [boundary, axis] = [boundaries[name], face >> 1];
    if (boundary?.type !== 'inlet' && boundary?.type !== 'outlet') return [];
    return {
      name,
      axis,
      boundary,
      inwards: face % 2 === 0 ? 1 : -1,
      cells: layer(size, axis, (face % 2) * (size[axis] - 1)),
    };
  });
}

function touches({ axis, cells }: Opening, x: number, y: number, z: number): boolean {
  return (axis === 0 ? x : axis === 1 ? y : z) === cells.from[axis];
}

/** What to look at, if it is a mesh or an image that closes the way. */
function suspects({ solids }: CaseFlow): string {
  const files = solids.flatMap(({ file }, index) => (file ? `solids[${index}] (${file})` : []));
  if (solids.length === 0) return '';
  return files.length > 0
    ? `; check ${listOf(files.slice(0, 3), 'and')}, and for a pipe or a vessel write "fluid: inside"`
    : '; check the solids';
}

function inletWarnings({ flow, steps }: Case, boundaries: Boundaries, openings: readonly Opening[]): string[] {
  const [inlets, outlets] = ['inlet', 'outlet'].map((type) =>
    openings.filter(({ boundary }) => boundary.type === type),
  );
  if (inlets.length === 0 || (outlets.length > 0 && flow.solids.length === 0)) return [];
  const { spacing } = boundaries.directions;
  const [flood, times] = [new Flood(boundaries, flow.size), spread(Math.max(1, steps))];
  const inflowsAt = ({ boundary, axis, inwards }: Opening, cell: Vector): number[] => {
    const point = flow.size.map((_, a) => (cell[a] + 0.5 - (a === axis ? inwards / 2 : 0)) * spacing[a]);
    return times.map((time) =>
      boundary.type === 'inlet' ? (inwards * sample(boundary.velocity, point, time)[axis]) / spacing[axis] : 0,
    );
  };
  return inlets.flatMap((inlet) => {
    let [fluid, sealed] = [0, 0];
    forEachCell(inlet.cells, (_, ...start) => {
      fluid += Number(!boundaries.isSolid(...start));
      if (!flood.isNew(...start)) return;
      const region = { net: times.map(() => 0), gross: 0, cells: 0, drains: false };
      flood.search(start, (x, y, z) => {
        for (const opening of openings) {
          if (!touches(opening, x, y, z)) continue;
          region.drains ||= opening.boundary.type === 'outlet';
          region.cells += Number(opening === inlet);
          for (const [i, inflow] of inflowsAt(opening, [x, y, z]).entries()) {
            region.net[i] += inflow;
            region.gross += Math.abs(inflow) / times.length;
          }
        }
        return false;
      });
      if (!region.drains && region.net.some((net) => Math.abs(net) > BALANCED * region.gross)) sealed += region.cells;
    });
    if (fluid === 0)
      return `boundaries.${inlet.name}: solids cover the whole inlet, and leave no path for the flow${suspects(flow)}`;
    const part = sealed < fluid ? `${sealed} of the ${fluid} fluid cells of the inlet have` : 'the inlet has';
    const isSample = sealed < fluid && flow.solids.some(({ image }) => image);
    const advice = isSample
      ? '; "pad" puts open layers before an image, so that the flow can pass them by'
      : suspects(flow);
    return sealed === 0
      ? []
      : `boundaries.${inlet.name}: ${part} no way to an outlet, so mass will pile up there${advice}`;
  });
}

function hasPath(
  flood: Flood,
  from: Box,
  arrives: (x: number, y: number, z: number) => boolean,
  isRing: boolean,
): boolean {
  let found = false;
  forEachCell(from, (_, x, y, z) => {
    found ||= flood.isNew(x, y, z) && flood.search([x, y, z], arrives, isRing);
  });
  return found;
}

export function pathWarnings(flowCase: Case, boundaries: Boundaries): string[] {
  const { flow } = flowCase;
  const openings = openingsOf(flow);
  const warnings = inletWarnings(flowCase, boundaries, openings);
  if (flow.solids.length === 0 || openings.some(({ boundary }) => boundary.type === 'inlet')) return warnings;
  const [first, ...others] = openings;
  const arrives = (x: number, y: number, z: number): boolean => others.some((other) => touches(other, x, y, z));
  if (others.length > 0 && !hasPath(new Flood(boundaries, flow.size, first.axis), first.cells, arrives, false)) {
    warnings.push(
      `the solids leave no path for the flow from ${first.name} to ${listOf(others.map(({ name }) => name))}${suspects(flow)}`,
    );
  }
  for (const [axis, force] of (driveOf(flowCase)?.force ?? (Array.isArray(flow.force) ? flow.force : [])).entries()) {
    if (force === 0 || !boundaries.periodic[axis]) continue;
    if (hasPath(new Flood(boundaries, flow.size, axis), layer(flow.size, axis, 0), () => false, true)) continue;
    warnings.push(
      `the solids leave no path for the flow along ${'xyz'[axis]}, where the force drives it${suspects(flow)}`,
    );
  }
  return warnings;
}
