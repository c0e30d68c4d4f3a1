/** The commands. Each imports its work lazily, so that `--help` is quick. */
import { Command, CommanderError } from 'commander';
import { CheckError, InputError } from '../../common/errors.ts';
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

const COMMANDS: readonly ((program: Command) => void)[] = [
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

/** Runs one command line, and leaves its status in `process.exitCode`. */
export async function execute(words: readonly string[]): Promise<void> {
  const program = new Command('momentforge')
    .description(packageFile.description)
    .version(packageFile.version)
    .exitOverride();
  for (const register of COMMANDS) register(program);
  try {
    await program.parseAsync(words, { from: 'user' });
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
}
