/** `momentforge run`: runs the flow in a case file. */
import type { Command } from 'commander';
import { addBackendOptions, addThreadOptions } from '../../backend-options.ts';
import { addSchemeOptions } from '../../scheme-options.ts';
import type { RunFlags } from './action.ts';
import { letRankZeroSpeak } from './ranks.ts';

const EXAMPLES = `
Examples:
  momentforge run examples/channel.yaml
  momentforge run examples/cylinder-2d2.yaml --precision f32 --resume examples/out/cylinder-2d2.ckpt
  mpirun -n 4 npx momentforge run examples/taylor-green.yaml --backend c --mpi`;

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('run the flow in a case file')
    .argument('<case>', 'a case file, YAML or JSON');
  addSchemeOptions(addThreadOptions(addBackendOptions(command)))
    .option('--resume <file>', 'go on from a checkpoint of the same case')
    .option('--mpi', 'share the grid among the ranks that mpirun started')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .configureOutput({
      outputError(text, write) {
        if (process.argv.includes('--mpi')) letRankZeroSpeak();
        write(text);
      },
    })
    .action(async (path: string, flags: RunFlags) => {
      const { runFile } = await import('./action.ts');
      await runFile(path, flags);
    });
}
