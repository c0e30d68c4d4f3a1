/** `momentforge generate`: writes kernels, or checks that those on disk are current. */
import type { Command } from 'commander';
import { addSchemeOptions, SCHEME_HELP } from '../../scheme-options.ts';
import type { GenerateFlags } from './action.ts';

/** An option that is given twice adds to its list. */
function joined(value: string, earlier?: string): string {
  return earlier === undefined ? value : `${earlier},${value}`;
}

export function register(program: Command): void {
  const command = program
    .command('generate')
    .summary('write kernels')
    .description("Derive kernels, check them exactly, and write them. With no scheme: the paper's two, in both forms.")
    .argument('[scheme...]', `${SCHEME_HELP}; or a case file, for its flow with its scalars`)
    .option(
      '--target <list>',
      'any of ts, wgsl, wasm, c, kernel, cuda, opencl, glsl, python and fortran (default: the first five)',
      joined,
    )
    .option('--stream <pattern>', 'add a whole step with walls, which streams by push, pull, aa or esoteric')
    .option('--storage <type>', 'f16 keeps the populations of that step in 16 bits')
    .option('--adjoint', 'add the reverse-mode derivative of each collision, and with --stream push of the step')
    .option('--only <function>', 'write one function, such as collide_shear or equilibrium')
    .option('--form <name>', 'fast (default), or cascade, which follows the paper')
    .option('--departures', 'zero-centred storage: take and give f - w, instead of whole populations')
    .option('--out <dir>', 'where the files go', 'generated')
    .option('--check', 'write nothing, and exit with 1 if a file is stale or missing');
  addSchemeOptions(command)
    .addHelpText('after', '\nExample:\n  momentforge generate d3q19 --target ts,wgsl --out kernels')
    .action(async (schemes: string[], flags: GenerateFlags) => {
      await (await import('./action.ts')).generateFiles(schemes, flags);
    });
}
