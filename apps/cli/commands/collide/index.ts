/** `momentforge collide`: runs a kernel on single cells. */
import type { Command } from 'commander';
import { addBackendOptions, type BackendOptions } from '../../backend-options.ts';
import { addSchemeOptions, SCHEME_HELP, type SchemeOptions } from '../../scheme-options.ts';

const DETAILS = `
Each line of standard input is {"f": […], "force": […], "omega": …}, and gives a line {"f": […], "rho": …, "u": […]}.
f is whole populations in the scheme's order. omega is the shear rate, a list with one rate for each moment,
[even, odd] for trt, or {"shear": 1.8, "bulk": 1.2}. force may be left out, and a scalar takes u in its place.
"parameters": {"Cs": 0.17} sets the scheme's parameters.

Example:
  echo '{"f": [0.6, 0.25, 0.15], "force": [0.001], "omega": 1.5}' | momentforge collide d1q3`;

export function register(program: Command): void {
  const command = program
    .command('collide')
    .description('run a kernel on single cells, to compare it with another code')
    .argument('<scheme>', SCHEME_HELP);
  addSchemeOptions(addBackendOptions(command))
    .addHelpText('after', DETAILS)
    .action(async (scheme: string, flags: BackendOptions & SchemeOptions) => {
      const { collideLines } = await import('./action.ts');
      await collideLines(scheme, flags);
    });
}
