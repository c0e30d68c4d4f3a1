/** The work of `verify`: gets the verdicts, and shows those of which there is something to say. */
import { groupBy } from '../../../../common/collections.ts';
import { CheckError, InputError, within } from '../../../../common/errors.ts';
import { readText } from '../../../../common/files.ts';
import { auditPaper, checkFormulas, parseNames, type Verdict } from '../../../../derive/tools/audit/index.ts';
import type { SchemeOptions } from '../../scheme-options.ts';
import { loadScheme } from '../../scheme-options.ts';

export interface VerifyFlags extends SchemeOptions {
  readonly scheme?: string;
  readonly name?: readonly string[];
  readonly json?: boolean;
}

async function verdictsOn(file: string | undefined, flags: VerifyFlags): Promise<readonly Verdict[]> {
  if (file === undefined) {
    const option = (['scheme', 'collision', 'attractor', 'forcing', 'name'] as const).find(
      (key) => flags[key] !== undefined,
    );
    if (!option) return auditPaper();
    throw new InputError(
      `--${option} needs a formula file, as in "verify FILE --scheme d3q27"; ` +
        "the audit of the paper always takes the paper's own lattices and options",
    );
  }
  const text = readText(file);
  if (flags.scheme === undefined) {
    throw new InputError(`--scheme is missing; say what ${file} describes, as in --scheme d3q27`);
  }
  const scheme = await loadScheme(flags.scheme, flags);
  const names = within('--name', () => parseNames((flags.name ?? []).join()));
  const onUnused = (targets: readonly string[]): void =>
    console.error(`warning: ${file}: not checked, as no formula uses them: ${targets.join(', ')}`);
  return within(file, () => checkFormulas(text, scheme, { names, onUnused }));
}

function describe({ id, line, status, differences, corrected, notes }: Verdict, file?: string): string {
  const row = (label: string, text?: string): string => `  ${label.padEnd(10)} ${text}`;
  return [
    file === undefined ? `${id}, line ${line} of the manuscript: ${status}` : `${file}:${line}: ${id}: ${status}`,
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
  return `${verdicts.length} formula${verdicts.length === 1 ? '' : 's'}: ${counts.join(', ')}`;
}

export async function verify(file: string | undefined, flags: VerifyFlags): Promise<void> {
  const formulas = await verdictsOn(file, flags);
  const details = formulas
    .filter(({ status, notes }) => status !== 'match' || notes.length > 0)
    .map((verdict) => describe(verdict, file));
  console.log(flags.json ? JSON.stringify({ formulas }, null, 2) : [...details, tally(formulas)].join('\n'));
  const wrong = new Set(formulas.filter(({ status }) => status === 'mismatch').map(({ id }) => id));
  if (wrong.size > 0) throw new CheckError(`mismatch in ${[...wrong].join(', ')}`);
}
