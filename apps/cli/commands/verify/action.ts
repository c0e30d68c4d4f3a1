/** The work of `verify`: gets the verdicts, and shows those of which there is something to say. */
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { groupBy } from '../../../../common/collections.ts';
import { CheckError, InputError, within } from '../../../../common/errors.ts';
import { readText } from '../../../../common/files.ts';
import { quote } from '../../../../common/text.ts';
import {
  auditPaper,
  languageOf,
  parseNames,
  type Report,
  UNUSED,
  type Unjudged,
  type Verdict,
  verify as verifyText,
} from '../../../../derive/tools/audit/index.ts';
import type { SchemeOptions } from '../../scheme-options.ts';
import { loadScheme } from '../../scheme-options.ts';

export interface VerifyFlags extends SchemeOptions {
  readonly scheme?: string;
  readonly name?: readonly string[];
  readonly lines?: string;
  readonly json?: boolean;
}

/** `120-480`, or `120-` for all from there. */
function parseLines(text: string): [number, number] {
  const [, from, to = from] = /^(\d+)(?:[-–](\d*))?$/.exec(text.replace(/\s/g, '')) ?? [];
  const lines: [number, number] = [Number(from), to === '' ? Number.POSITIVE_INFINITY : Number(to)];
  if (lines[0] >= 1 && lines[1] >= lines[0]) return lines;
  throw new InputError(`--lines: expected FROM-TO, counted from 1, as in 120-480, not ${quote(text)}`);
}

function audit(flags: VerifyFlags): Report {
  const keys = ['scheme', 'collision', 'attractor', 'forcing', 'model', 'name', 'lines'] as const;
  const option = keys.find((key) => flags[key] !== undefined);
  if (!option) return { formulas: auditPaper(), unjudged: [] };
  throw new InputError(
    `--${option} needs a formula file, as in "verify FILE --scheme d3q27"; ` +
      "the audit of the paper always takes the paper's own lattices and options",
  );
}

async function check(file: string, flags: VerifyFlags): Promise<Report & { isLatex: boolean }> {
  const isTex = /\.(tex|ltx)$/i.test(file);
  // An older paper may be in a code page, but its mathematics is ASCII.
  const text = readText(file, isTex);
  if (flags.scheme === undefined) {
    throw new InputError(`--scheme is missing; say what ${file} describes, as in --scheme d3q27`);
  }
  const names = within('--name', () => parseNames((flags.name ?? []).join()));
  const lines = flags.lines === undefined ? undefined : parseLines(flags.lines);
  const scheme = await loadScheme(flags.scheme, flags);
  const language = isTex ? 'latex' : languageOf(text);
  const readFile = (name: string): string | undefined => {
    const path = resolve(dirname(file), name);
    return existsSync(path) ? readText(path, true) : undefined;
  };
  const report = within(file, () => verifyText(text, scheme, { names, lines, language, readFile }));
  return { ...report, isLatex: language === 'latex' };
}

/** An included file is named from the folder of the paper. */
function heading({ line, label, file: included }: Verdict | Unjudged, subject: string, file: string): string {
  const path = included === undefined ? file : file.replace(/[^/\\]*$/, () => included);
  return `${path}:${line}: ${subject}${label ? ` (${label})` : ''}`;
}

function describe(verdict: Verdict, file?: string): string {
  const { id, line, status, differences, corrected, notes } = verdict;
  const row = (label: string, text?: string): string => `  ${label.padEnd(10)} ${text}`;
  return [
    `${file === undefined ? `${id}, line ${line} of the manuscript` : heading(verdict, id, file)}: ${status}`,
    ...differences.flatMap(({ written, derived }) => [
      row(file === undefined ? 'printed' : 'written', written),
      row('derived', derived),
    ]),
    ...(corrected === undefined ? [] : [row('corrected', corrected)]),
    ...notes.map((note) => row('note', note)),
    '',
  ].join('\n');
}

function tally(verdicts: readonly Verdict[]): string {
  const byStatus = groupBy(verdicts, ({ status }) => status);
  const counts = (['match', 'erratum', 'rounded', 'mismatch'] as const).flatMap((status) =>
    byStatus.has(status) ? `${byStatus.get(status)?.length} ${status}` : [],
  );
  return `${verdicts.length} formula${verdicts.length === 1 ? '' : 's'}: ${counts.join(', ') || 'none was judged'}`;
}

function listed(entry: Unjudged, file: string): string {
  const left = entry.left.length > 50 ? `${entry.left.slice(0, 49)}…` : entry.left;
  return `${heading(entry, left, file)}: not judged: ${entry.reason}`;
}

/** In code, whatever has no verdict is a side issue. */
function warnOf(unjudged: readonly Unjudged[], file: string): void {
  const unused = new Set(unjudged.filter(({ reason }) => reason === UNUSED).map(({ left }) => left));
  if (unused.size > 0)
    console.error(`warning: ${file}: not checked, as no formula uses them: ${[...unused].join(', ')}`);
  for (const entry of unjudged) if (entry.reason !== UNUSED) console.error(`warning: ${listed(entry, file)}`);
}

export async function verify(file: string | undefined, flags: VerifyFlags): Promise<void> {
  const { formulas, unjudged, isLatex } =
    file === undefined ? { ...audit(flags), isLatex: false } : await check(file, flags);
  if (file !== undefined && !isLatex) warnOf(unjudged, file);
  const others = file !== undefined && isLatex ? unjudged.map((entry) => listed(entry, file)) : [];
  const details = formulas
    .filter(({ status, notes }) => status !== 'match' || notes.length > 0)
    .map((verdict) => describe(verdict, file));
  const lines =
    others.length === 0
      ? [...details, tally(formulas)]
      : [...others, '', ...details, `${tally(formulas)}; ${others.length} not judged`];
  console.log(flags.json ? JSON.stringify({ formulas, unjudged }, null, 2) : lines.join('\n'));

  if (formulas.length === 0) {
    const advice = others.length > 0 ? "say which of its symbols are ours, as in --name 'k_*=g*'" : 'none was found';
    throw new InputError(`${file}: there is no equation to check; ${advice}`);
  }
  const wrong = new Set(formulas.filter(({ status }) => status === 'mismatch').map(({ id }) => id));
  if (wrong.size > 0) throw new CheckError(`mismatch in ${[...wrong].join(', ')}`);
}
