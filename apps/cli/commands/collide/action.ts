/** The work of `collide`: JSON Lines in and out. Nothing is printed unless every line is good. */
import { buffer } from 'node:stream/consumers';
import { z } from 'zod';
import { numeric, validate } from '../../../../common/document.ts';
import { CheckError, InputError, within } from '../../../../common/errors.ts';
import { decodeText } from '../../../../common/text.ts';
import { deriveKernel } from '../../../../derive/codegen/kernel.ts';
import { createSimulation } from '../../../../runtime/index.ts';
import { type Cell, checkCell, collideCell } from '../../../../runtime/simulation/cell.ts';
import { type BackendOptions, describeBackend } from '../../backend-options.ts';
import { loadScheme, type SchemeOptions } from '../../scheme-options.ts';

const number = numeric(z.number());

const cellSchema = z.strictObject({
  f: z.array(number),
  force: z.array(number).optional(),
  u: z.array(number).optional(),
  parameters: z.record(z.string(), number).optional(),
  // The entries of conserved moments may be anything. The runtime checks the others.
  omega: z.union([number, z.array(z.custom<number>()), z.record(z.string(), number)]),
});

function parseCell(line: string): Cell {
  try {
    return validate(JSON.parse(line), cellSchema);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new InputError(
      `this is not JSON (${error.message}); write each cell on one line, as {"f": […], "omega": 1.5}`,
    );
  }
}

export async function collideLines(scheme: string, flags: BackendOptions & SchemeOptions): Promise<void> {
  const source = await loadScheme(scheme, flags);
  const kernel = deriveKernel(source);
  const cause = source.undefinedAtRest && `the collision has no value: ${scheme}: ${source.undefinedAtRest}`;
  if (process.stdin.isTTY) console.error('Reading cells from standard input. End with Ctrl-D.');
  const bytes = await buffer(process.stdin);
  const cells = within('standard input', () => decodeText(bytes))
    .split('\n')
    .map((text, index) => ({ text, place: `line ${index + 1}` }))
    .filter(({ text }) => text.trim() !== '')
    .map(({ text, place }) => ({ place, cell: within(place, () => checkCell(kernel, parseCell(text))) }));
  if (cells.length === 0) console.error('warning: standard input holds no cells');

  const { omega = 1.5, parameters, force, u } = cells[0]?.cell ?? {};
  const { backend, precision } = flags;
  const size = kernel.velocities[0].map(() => 1);
  const simulation = await createSimulation(
    kernel,
    { size, omega, parameters, force: u ?? force },
    { backend, precision },
  );
  try {
    const results = [];
    for (const { place, cell } of cells) {
      const result = await collideCell(simulation, cell);
      if (!result)
        throw new CheckError(
          `${place}: ${cause ?? `the collision overflows ${simulation.precision}, or loses the density to rounding`}`,
        );
      results.push(result);
    }
    if (backend === 'auto') console.error(`back end: ${describeBackend(simulation)}`);
    for (const result of results) console.log(JSON.stringify(result));
  } finally {
    simulation.dispose();
  }
}
