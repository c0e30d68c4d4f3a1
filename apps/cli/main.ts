/** The command line. Commands import their work lazily, so that `--help` is quick. */
import { Command, CommanderError } from 'commander';
import { CheckError, InputError } from '../../common/errors.ts';
import { listenForProgress } from '../../common/progress.ts';
import packageFile from '../../package.json' with { type: 'json' };
import { register as analyze } from './commands/analyze/index.ts';
import { register as bench } from './commands/bench/index.ts';
import { register as collide } from './commands/collide/index.ts';
import { register as derive } from './commands/derive/index.ts';
import { register as generate } from './commands/generate/index.ts';
import { register as identify } from './commands/identify/index.ts';
import { register as playground } from './commands/playground/index.ts';
import { register as run } from './commands/run/index.ts';
import { register as validate } from './commands/validate/index.ts';
import { register as verify } from './commands/verify/index.ts';

const program = new Command('momentforge')
  .description(packageFile.description)
  .version(packageFile.version)
  .exitOverride();

const commands: readonly ((program: Command) => void)[] = [
  generate,
  derive,
  collide,
  run,
  identify,
  verify,
  validate,
  analyze,
  bench,
  playground,
];
for (const register of commands) register(program);

// Work that is over within a few seconds stays silent, and longer work gets a line now and then.
let quietUntil = performance.now() + 3000;
listenForProgress((doing) => {
  if (performance.now() < quietUntil) return;
  quietUntil = performance.now() + 2000;
  console.error(`${doing} …`);
});

// A reader such as `head`, or a terminal, may leave before we have finished. The files are still wanted.
process.stderr.on('error', () => {});
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE' || error.code === 'EIO') return;
  console.error(`error: cannot write to standard output: ${error.message}`);
  process.exitCode = 2;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof InputError || error instanceof CheckError) {
    console.error(`error: ${error.message}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  } else {
    throw error;
  }
}
