/** `momentforge bench`: throughput beside the memory sweep. */
import { type Command, Option } from 'commander';
import { addBackendOptions, addThreadOptions, parseCount } from '../../backend-options.ts';
import { addSchemeOptions, SCHEME_HELP } from '../../scheme-options.ts';
import type { BenchFlags } from './action.ts';
import { SCENES } from './scenes.ts';

const EXAMPLES = `
Examples:
  momentforge bench --backend wasm --precision f32 --threads 2
  momentforge bench --scheme d3q19 --size 256 --walls --json
  momentforge bench --backend c --precision f32 --scene pack`;

export function register(program: Command): void {
  const command = program
    .command('bench')
    .description('measure throughput beside a plain sweep over memory')
    .option('--scheme <scheme>', SCHEME_HELP, 'd3q27')
    .option('--size <n>', 'cells along each axis (default: 128 in three dimensions)', parseCount)
    .option('--walls', 'a closed box instead of a periodic one')
    .addOption(new Option('--scene <name>', 'also time this, beside the plain flow').choices(SCENES));
  addSchemeOptions(addThreadOptions(addBackendOptions(command)))
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: BenchFlags) => (await import('./action.ts')).bench(flags));
}
