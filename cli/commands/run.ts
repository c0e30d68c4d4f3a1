/** `momentforge run`: runs the flow in a case file. */
import type { Command } from 'commander';
import { addBackendOptions, addThreadOptions, type BackendOptions } from '../backend-options.ts';
import { addSchemeOptions, type SchemeOptions } from '../scheme-options.ts';
import { letRankZeroSpeak } from '../world.ts';

export interface RunFlags extends BackendOptions, SchemeOptions {
  readonly resume?: string;
  readonly mpi?: boolean;
  readonly json?: boolean;
}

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
      const { runFile } = await import('../run-file.ts');
      await runFile(path, flags);
    });
}
