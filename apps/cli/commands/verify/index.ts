/** `momentforge verify`: audits the paper's formulas, or checks a user's. */
import type { Command } from 'commander';
import { addSchemeOptions, collect, SCHEME_HELP } from '../../scheme-options.ts';
import type { VerifyFlags } from './action.ts';

const EXAMPLES = `
Examples:
  momentforge verify
  momentforge verify examples/my-kernel.formulas --scheme d3q27
  momentforge verify paper.tex --scheme d2q9 --lines 120-480 --name '\\hat{k}_*=g*'`;

export function register(program: Command): void {
  const command = program
    .command('verify')
    .summary("audit the paper's formulas, or check your own code or LaTeX")
    .description(
      'Compare formulas with the derivation, term by term. Without a file, these are the formulas that the paper ' +
        'prints. Exits with 1 on a mismatch.',
    )
    .argument('[file]', 'lines of "name = expression", or LaTeX')
    .option('--scheme <scheme>', `what the file describes: ${SCHEME_HELP}`)
    .option('--name <yours=ours>', 'says which of your names are ours, as in vx=ux,k*=g*; it may be repeated', collect)
    .option('--lines <from-to>', 'checks only this part of the file')
    .option('--json', 'print every verdict as JSON');
  addSchemeOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string | undefined, flags: VerifyFlags) => (await import('./action.ts')).verify(file, flags));
}
