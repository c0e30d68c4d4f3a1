/** `momentforge derive`: prints the derivation of a scheme. */
import { type Command, Option } from 'commander';
import type { Format } from '../../../../derive/tools/document/print.ts';
import { addSchemeOptions, loadScheme, SCHEME_HELP, type SchemeOptions } from '../../scheme-options.ts';

export function register(program: Command): void {
  const command = program
    .command('derive')
    .summary('print the derivation of a scheme')
    .description(
      'Print the basis, the transforms, the forcing term and the collision of a scheme, in the order of the paper.',
    )
    .argument('<scheme>', SCHEME_HELP)
    .addOption(new Option('--format <name>', 'how to print it').choices(['md', 'latex', 'json']).default('md'));
  addSchemeOptions(command)
    .addHelpText('after', '\nExample:\n  momentforge derive d3q15 --format latex > d3q15.tex')
    .action(async (argument: string, options: SchemeOptions & { format: Format }) => {
      const scheme = await loadScheme(argument, options);
      const { printDerivation } = await import('../../../../derive/tools/document/print.ts');
      process.stdout.write(printDerivation(scheme, options.format));
    });
}
