/** The work of `identify`: gets the answers of a user's code, from a command or a file, and reports on them. */
import { CheckError, InputError, within } from '../../../../common/errors.ts';
import { readText, writeWhole } from '../../../../common/files.ts';
import { decodeText, quote } from '../../../../common/text.ts';
import { readScheme } from '../../../../derive/frontend/read.ts';
import { identify, interview, questionsFor } from '../../../../derive/tools/identify/index.ts';
import { runCommand } from './command.ts';
import { reportOf, schemeText } from './report.ts';

export interface IdentifyFlags {
  readonly command?: string;
  readonly timeout: string;
  readonly ask?: string;
  readonly answers?: string;
  readonly out?: string;
  readonly json?: boolean;
}

export async function identifyCode(source: string, flags: IdentifyFlags): Promise<void> {
  const { command, ask, answers, out, json } = flags;
  if ([command, ask, answers].filter((flag) => flag !== undefined).length !== 1) {
    throw new InputError('give one of --command CMD, --ask FILE and --answers FILE');
  }
  if (command?.trim() === '') throw new InputError('--command: it is empty');
  const seconds = Number(flags.timeout);
  if (!(seconds > 0 && seconds <= 1e6)) {
    throw new InputError(`--timeout: expected a positive number of seconds, not ${quote(flags.timeout)}`);
  }
  const scheme = readScheme(source);
  if (ask !== undefined) {
    const questions = questionsFor(scheme);
    await writeWhole(ask, questions);
    console.error(
      `${ask}: ${questions.split('\n').length - 1} cells. Collide each, and give the results to --answers.`,
    );
    return;
  }
  const text = answers === undefined ? '' : readText(answers);
  const result =
    command === undefined
      ? within(`${answers}`, () => identify(scheme, text))
      : await interview(scheme, async (questions) => {
          const output = await runCommand(command, questions, seconds);
          return within('the output of the command', () => decodeText(output));
        });
  if (out !== undefined && result.order === 'unknown') console.error(`${out}: not written, as no scheme was found`);
  else if (out !== undefined) await writeWhole(out, schemeText(result));
  console.log(json ? JSON.stringify(result, null, 2) : reportOf(result));
  if (result.verdict === 'mismatch') throw new CheckError(`mismatch, first in the moment ${result.findings[0].moment}`);
}
