/** `momentforge identify`: says what a user's collision is, and where it is wrong. */
import type { Command } from 'commander';
import { SCHEME_HELP } from '../../scheme-options.ts';
import type { IdentifyFlags } from './action.ts';

const DETAILS = `
The code reads lines of Q populations and D components of a force, until its input ends. For each it writes a line of
the Q populations after one collision, at rates of its own choosing. A scalar gets its velocity in place of the force.

Examples:
  momentforge identify d3q27 --command ./harness
  momentforge identify d2q9 --ask cells.txt
  momentforge identify d2q9 --answers replies.txt --out mine.yaml`;

export function register(program: Command): void {
  program
    .command('identify')
    .summary('say what your own collision is, and where it is wrong')
    .description(
      'Feed cells to your own collision, and find its collision space, equilibrium, rates, forcing and any wrong ' +
        'term. Exits with 1 on a mismatch.',
    )
    .argument('<scheme>', `gives the velocities, cs2 and any moments: ${SCHEME_HELP}`)
    .option('--command <command>', 'runs the code, in a shell')
    .option('--timeout <seconds>', 'how long the command may take', '30')
    .option('--ask <file>', 'write the cells, for a code that cannot be run from here')
    .option('--answers <file>', 'read what the code made of them')
    .option('--out <file>', 'write the scheme file that reproduces the code')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', DETAILS)
    .action(async (scheme: string, flags: IdentifyFlags) => (await import('./action.ts')).identifyCode(scheme, flags));
}
