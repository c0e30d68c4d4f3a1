/** `momentforge analyze`: the transport coefficients of a scheme, and its linear stability. */
import { type Command, Option } from 'commander';
import { addSchemeOptions, collect, SCHEME_HELP } from '../../scheme-options.ts';
import type { AnalyzeFlags } from './action.ts';

const EXAMPLES = `
Examples:
  momentforge analyze d3q27 --omega 1.9 --velocity 0.1,0,0
  momentforge analyze d3q15 --omega 1.961 --wavevector 'pi,0,2*pi/3' --json
  momentforge analyze mhd.yaml --viscosity 0.01 --scalar Bx=0.1,By=0
  momentforge analyze d2q9 --collision raw --viscosity 1e-3 --tune --plot stable.svg`;

export function register(program: Command): void {
  const command = program
    .command('analyze')
    .summary('find the viscosities, the errors and the stability of a scheme')
    .description(
      'Derive the sound speed, the viscosities and the errors of the stress, and find how fast a small wave on a ' +
        'uniform flow grows.',
    )
    .argument('<scheme>', SCHEME_HELP)
    .option('--omega <w>', 'the shear rate; one rate for each moment with commas between; or shear=1.8,bulk=1.2')
    .addOption(new Option('--viscosity <nu>', 'in lattice units, in place of --omega').conflicts('omega'))
    .option('--parameter <name=value>', "sets one of the scheme's parameters; it may be repeated", collect)
    .option('--density <rho>', "of the uniform flow (default: that of the scheme's state, or 1)")
    .option('--temperature <t>', "of a scheme that conserves energy (default: 1, the lattice's own)")
    .option('--scalar <name=value>', "the uniform value of one of the scheme's scalars; it may be repeated", collect)
    .option('--input <name=value>', "the same for one of the scheme's inputs", collect)
    .option('--velocity <x,y,z>', 'of the uniform flow (default: at rest)')
    .option('--wavevector <x,y,z>', 'in radians per cell (default: the one that grows fastest)')
    .option('--speed-limit', 'find the largest speed that is stable in every direction')
    .option('--tune', 'search the other rates for a higher speed limit at this viscosity')
    .option('--plot <file.svg>', 'draw the stable region in speed and viscosity');
  addSchemeOptions(command)
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (scheme: string, flags: AnalyzeFlags) => (await import('./action.ts')).analyzeScheme(scheme, flags));
}
