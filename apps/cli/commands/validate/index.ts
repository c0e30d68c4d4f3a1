/** `momentforge validate`: runs flows against their exact or published references. */
import type { Command } from 'commander';
import { addBackendOptions, addThreadOptions } from '../../backend-options.ts';
import { addSchemeOptions } from '../../scheme-options.ts';
import type { ValidateFlags } from './action.ts';

const EXAMPLES = `
Examples:
  momentforge validate --out out
  momentforge validate channel duct --attractor factorized-full`;

export function register(program: Command): void {
  const command = program
    .command('validate')
    .summary('run the benchmark flows against their references')
    .description("Run the paper's flows and the benchmarks. Exits with 1 if a result is past its bound.")
    .argument('[studies...]', 'names from --list, or "paper" for the paper\'s flows (default: all but the long ones)')
    .option('--long', 'with no names, run the long studies too')
    .option('--list', 'list the studies, and run none')
    .option('--out <dir>', 'write report.html there, with the audit and the plots')
    .option('--json', 'print the results as JSON');
  addSchemeOptions(addThreadOptions(addBackendOptions(command)))
    .addHelpText('after', EXAMPLES)
    .action(async (names: string[], flags: ValidateFlags) => (await import('./action.ts')).validate(names, flags));
}
