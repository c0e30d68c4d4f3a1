/** Checks a user's text, which is a formula file or LaTeX. */
import { InputError } from '../../../common/errors.ts';
import { quote } from '../../../common/text.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { checkCode, UNUSED } from './check.ts';
import { withoutComments } from './formula-file.ts';
import { checkLatex } from './latex/check.ts';
import type { FileReader } from './latex/macros.ts';
import type { Report, Selection, Verdict } from './verdict.ts';

export interface VerifyOptions extends Selection {
  /** By default the text itself tells. */
  readonly language?: 'code' | 'latex';
  /** Gives the files that LaTeX takes in with `\input`. */
  readonly readFile?: FileReader;
}

/** Code has no commands and no dollar signs, outside its comments and strings. */
export function languageOf(text: string): 'code' | 'latex' {
  const bare = withoutComments(text).replace(/"""[\s\S]*?"""|"[^"\n]*"/g, '');
  return /\\(?!n)[A-Za-z]{2}|\\[[(]|\$\$|\$[^$=\n]*=[^$\n]*\$/.test(bare) ? 'latex' : 'code';
}

function checkLines(lines: readonly number[], text: string): void {
  const [from, to] = lines;
  if (!Number.isInteger(from) || !(from >= 1 && to >= from))
    throw new InputError(
      `lines: expected a first line from 1 up, and a last that is not before it, not ${quote(lines)}`,
    );
  const count = text.trimEnd().split('\n').length;
  if (from > count) throw new InputError(`lines: it has only ${count}, so none is line ${from}`);
}

/** A verdict on each formula, and the reason why any other statement or equation has none. */
export function verify(source: string, scheme: Scheme, options: VerifyOptions = {}): Report {
  const text = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  if (options.lines) checkLines(options.lines, text);
  return ((options.language ?? languageOf(text)) === 'latex' ? checkLatex : checkCode)(text, scheme, options);
}

/** The verdicts alone. `onUnused` hears of the statements that are neither judged nor used. */
export function checkFormulas(
  text: string,
  scheme: Scheme,
  { onUnused, ...options }: VerifyOptions & { onUnused?(targets: readonly string[]): void } = {},
): Verdict[] {
  const { formulas, unjudged } = verify(text, scheme, options);
  const unused = new Set(unjudged.filter(({ reason }) => reason === UNUSED).map(({ left }) => left));
  if (unused.size > 0) onUnused?.([...unused]);
  return formulas;
}
