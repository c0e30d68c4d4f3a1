/** `npm start`: derives the committed kernels anew, and runs the paper's channel flow beside its exact solution. */
import { describeBackend } from '../apps/cli/backend-options.ts';
import { generateFiles } from '../apps/cli/commands/generate/action.ts';
import { PAPER_CHANNELS, runChannel } from '../apps/validation/flows/channel.ts';
import { centres, errorRow } from '../apps/validation/flows/settle.ts';
import { createLab } from '../apps/validation/lab.ts';
import { passes } from '../apps/validation/study.ts';
import { operationCounts } from '../derive/compiler/system/index.ts';
import { builtinScheme } from '../derive/frontend/builtin.ts';

const [channel] = PAPER_CHANNELS;
const BAR_WIDTH = 40;

console.log('Deriving the D3Q15 and D3Q27 kernels from their scheme files:\n');
for (const name of ['d3q15', 'd3q27']) {
  const scheme = builtinScheme(name);
  const { general, shearOnly } = operationCounts(scheme);
  console.log(
    `  ${name}: ${scheme.moments.length} moments; a collision takes ${general} operations, or ${shearOnly} with one rate`,
  );
}
const files: string[] = [];
await generateFiles([], { out: 'generated' }, (path) => files.push(path));
console.log(
  `  Each equals its definition exactly. generated/ has them as ${files.length} files of TypeScript, WGSL, WebAssembly and C.`,
);

const lab = createLab({
  onStart: (simulation) =>
    console.log(
      `\nThe paper's channel flow at Re ${channel.reynolds}: D3Q27, ${simulation.size.join(' × ')} cells, ` +
        `omega ${channel.omega}, force ${channel.force}, on ${describeBackend(simulation)}.\n`,
    ),
});
const kernel = await lab.kernel('d3q27');
const run = await runChannel(kernel, channel, lab.simulate);

console.log(['z'.padStart(5), 'computed'.padStart(12), 'exact'.padStart(12)].join(''));
for (const [cell, z] of centres(channel.cells).entries()) {
  if (cell % 3 !== 0) continue;
  const values = [run.computed[cell], run.exact[cell]].map((value) => value.toExponential(4).padStart(12));
  const bar = '#'.repeat(Math.round((BAR_WIDTH * run.computed[cell]) / Math.max(...run.exact)));
  console.log(`${String(z).padStart(5)}${values.join('')}  ${bar}`);
}

const row = errorRow('Channel', kernel, run, channel.bound);
console.log(
  `\nSteady after ${run.steps} steps. Relative error against the exact solution: ${run.error.toExponential(2)} ` +
    `(${passes(row) ? 'within' : 'PAST'} its bound of ${row.bounds.high.toExponential(1)}).`,
);
if (!passes(row)) process.exitCode = 1;
