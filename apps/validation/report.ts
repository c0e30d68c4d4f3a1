/** The audit and the studies as one HTML page that needs no other file. */
import Handlebars from 'handlebars';
import temml from 'temml';
import { readAsset } from '#assets';
import { type PaperVerdict, piecesOf, type Status, typeset } from '../../derive/tools/audit/index.ts';
import { keysOf, plotInPage } from './plot.ts';
import type { Result } from './run.ts';
import { type Figure, passes } from './study.ts';
import { filledColumns } from './table.ts';

function math(text: string): string {
  return temml.renderToString(typeset(text), { throwOnError: true, wrap: 'tex' });
}

function auditSection(verdicts: readonly PaperVerdict[]): object {
  const count = (wanted: Status): number => verdicts.filter(({ status }) => status === wanted).length;
  const wrong = verdicts.filter(({ status }) => status !== 'match');
  return {
    total: verdicts.length,
    counts: { match: count('match'), erratum: count('erratum'), mismatch: count('mismatch') },
    formulas: wrong.map(({ id, line, status, notes, differences, written, errata }) => ({
      id,
      line,
      status,
      notes,
      differences: differences.map((terms) => ({ printed: math(terms.written), derived: math(terms.derived) })),
      pieces: piecesOf(written, errata).map(({ text, erratum }) => ({
        printed: math(text),
        corrected: erratum && math(erratum.corrected),
      })),
    })),
  };
}

async function figureSection(figure: Figure): Promise<object> {
  const { title, caption } = figure;
  return { title, caption, wide: 'panels' in figure, keys: keysOf(figure), svg: await plotInPage(figure) };
}

async function studySection({ study, measurements, figures, failure, passed, seconds }: Result): Promise<object> {
  const { headings, rows } = filledColumns(measurements);
  return {
    name: study.name,
    title: study.title,
    summary: study.summary,
    failure,
    passed,
    seconds: seconds.toFixed(1),
    headings,
    rows: rows.map((cells, index) => ({ cells, passed: passes(measurements[index]) })),
    figures: await Promise.all(figures.map(figureSection)),
  };
}

/** `setting` says what the studies ran on. */
export async function reportOf(
  verdicts: readonly PaperVerdict[],
  results: readonly Result[],
  setting: string,
): Promise<string> {
  return Handlebars.compile(readAsset('templates/report.html.hbs'))({
    setting,
    passed: results.every(({ passed }) => passed) && verdicts.every(({ status }) => status !== 'mismatch'),
    audit: auditSection(verdicts),
    studies: await Promise.all(results.map(studySection)),
  });
}
