/** Fields as CSV: one row for each fluid cell, at its centre and at full precision. */

import { AXES, columnsOf, type Quantity } from '../file/quantities.ts';
import { forEachCell, slabs, wholeGrid } from './boxes.ts';
import type { Sampler } from './sampler.ts';

/** A user's text as one field, which a spreadsheet will not take for a formula. */
export function csvText(text: string): string {
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export async function* csvChunks(sampler: Sampler, quantities: readonly Quantity[]): AsyncGenerator<string> {
  const { simulation, dimensions } = sampler;
  const columns = columnsOf(quantities, dimensions);
  const centres = simulation.size.map((side, axis) =>
    Array.from({ length: side }, (_, index) => `${sampler.lengthOf((index + 0.5) * sampler.spacing[axis])},`),
  );
  yield `${[...AXES.slice(0, dimensions), ...columns].join(',')}\n`;
  for (const box of slabs(wholeGrid(simulation.size))) {
    const table = await sampler.cells(box, quantities);
    if (!sampler.writes) continue;
    let text = '';
    forEachCell(box, (cell, x, y, z) => {
      if (simulation.isSolid(x, y, z)) return;
      const values = table.subarray(cell * columns.length, (cell + 1) * columns.length).join(',');
      text += `${centres[0][x]}${centres[1]?.[y] ?? ''}${centres[2]?.[z] ?? ''}${values}\n`;
    });
    yield text;
  }
}
