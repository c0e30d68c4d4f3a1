/** The parts of docs/errata.md that come from the audit. */
import { format, LATEX, latexName } from '../../../derive/algebra/format.ts';
import { auditPaper, type Erratum, type PaperVerdict, typeset } from '../../../derive/tools/audit/index.ts';
import { LATTICES } from '../../../derive/tools/audit/paper.ts';
import { type Effect, effectsOf } from './effects.ts';

/** This way of marking mathematics keeps Markdown from reading its underscores as emphasis. */
function math(latex: string): string {
  return `$\`${latex}\`$`;
}

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(2))}%`;
}

function rowOf({ id, line }: PaperVerdict, erratum: Erratum, effect?: Effect): string {
  const [lattice, name] = id.split('.');
  const cells = [
    `${lattice} ${math(latexName(name))}`,
    line,
    math(typeset(erratum.printed)),
    math(typeset(erratum.corrected)),
    effect ? `${percent(effect.momentError)} in ${math(format(effect.moment, LATEX))}` : 'does not compile',
    effect?.flowError.toExponential(1) ?? '',
  ];
  return `| ${cells.join(' | ')} |`;
}

function replaceSection(page: string, name: string, lines: readonly string[]): string {
  const section = new RegExp(`(?<=<!-- ${name}: .*-->\\n)[\\s\\S]*?(?=<!-- end of ${name} -->)`);
  if (!section.test(page)) throw new Error(`the page has lost the comments that mark its ${name}`);
  return page.replace(section, () => `\n${lines.join('\n')}\n\n`);
}

/** The page with its table and its corrected formulas renewed. */
export async function renewErrataPage(page: string): Promise<string> {
  const verdicts = auditPaper().filter(({ status }) => status === 'erratum');
  const effects: [Erratum, Effect | undefined][] = [];
  for (const lattice of LATTICES)
    if (verdicts.some(({ id }) => id.startsWith(lattice))) effects.push(...(await effectsOf(lattice)));
  const table = [
    '| Formula | Line | Printed | Should be | Error in a moment | Error in a flow |',
    '|---|---|---|---|---|---|',
    ...verdicts.flatMap((verdict) =>
      effects.filter(([{ id }]) => id === verdict.id).map(([erratum, effect]) => rowOf(verdict, erratum, effect)),
    ),
  ];
  const formulas = verdicts.map(({ id, corrected = '', notes }) =>
    [`# ${notes.join(' ')}`, wrapped(`${id.split('.')[1]} = ${corrected.replaceAll('+ + ', '+ ')}`)].join('\n'),
  );
  return replaceSection(replaceSection(page, 'table', table), 'formulas', ['```text', formulas.join('\n\n'), '```']);
}

/** Breaks a formula before a sign, as a formula file allows. */
function wrapped(formula: string): string {
  return formula.replace(/(.{1,96})(?: (?=[-+] )|$)/g, '$1\n    ').trimEnd();
}
