/** The view that checks a user's own formulas against the scheme. */

import type { Unjudged } from '../../../derive/tools/audit/index.ts';
import example from '../../../examples/my-kernel.formulas?raw';
import { appendGradually, fill, h, whenInputPauses } from '../ui/dom.ts';
import { editor } from '../ui/editor.ts';
import { FORMULA_FILE } from '../ui/languages.ts';
import { outlet } from '../ui/outlet.ts';
import { readings } from '../ui/readings.ts';
import type { UserJudgement, UserReport } from '../worker/audit.ts';
import type { Summary } from '../worker/scheme.ts';
import { entry, row, rowsOf } from './verdict.ts';
import type { View } from './view.ts';

/** Its opening comment is about the command line. */
const EXAMPLE = example.replace(/^(#.*\n)+\n/, '').trimEnd();

const suitsExample = ({ velocities, options }: Summary): boolean =>
  velocities.length === 27 && options.collision.chosen === 'central';

/** What is wrong comes first. */
const ORDER = ['mismatch', 'rounded', 'unjudged', 'match'];

const placeOf = ({ line, label }: Pick<Unjudged, 'line' | 'label'>): string =>
  `${label ? `${label}, ` : ''}line ${line}`;

function entryOf(verdict: UserJudgement): HTMLElement {
  const { corrections, corrected, notes } = verdict;
  const rows = [
    ...corrections.flatMap((correction) => rowsOf('Written', correction)),
    ...notes.map((note) => row('Note', 'note', note)),
    ...(corrected ? [row('In full', 'note', h('code', {}, corrected))] : []),
  ];
  return entry(verdict, placeOf(verdict), rows.length > 0 && h('dl', {}, ...rows));
}

function unjudgedEntry(equation: Unjudged): HTMLElement {
  const reason = h('dl', {}, row('Reason', 'note', equation.reason));
  return entry({ id: equation.left, status: 'unjudged' }, placeOf(equation), reason);
}

function reportOf({ formulas: verdicts, unjudged }: UserReport): HTMLElement[] {
  const count = (wanted: string): string => String(verdicts.filter(({ status }) => status === wanted).length);
  const list = h('div');
  const rankOf = (one: UserJudgement | Unjudged): number => ORDER.indexOf('status' in one ? one.status : 'unjudged');
  const sorted = [...verdicts, ...unjudged].sort((a, b) => rankOf(a) - rankOf(b));
  appendGradually(list, sorted, (one) => ('status' in one ? entryOf(one) : unjudgedEntry(one)));
  const tally = readings([
    ['Right', count('match')],
    ['Rounded', count('rounded')],
    ['Wrong', count('mismatch')],
    ...(unjudged.length > 0 ? [['Not judged', String(unjudged.length)] as const] : []),
  ]);
  return [tally, list];
}

export function checkView(): View {
  const checkSoon = whenInputPauses(check);
  const input = editor('Formulas', FORMULA_FILE, onEdit, 'name = expression, or LaTeX');
  const lead = h('p', { class: 'lead' });
  const report = outlet();
  let scheme: Summary | undefined;
  let edited = false;

  function onEdit(): void {
    edited = true;
    checkSoon();
  }

  function check(): void {
    if (!scheme) return;
    const request = { source: scheme.source, text: input.text() };
    report.update('Checking', async (background) => {
      if (request.text.trim() === '') {
        input.showMistake();
        return [];
      }
      const checked = await background.run('judgeText', request);
      if (input.text() !== request.text) return [];
      input.showMistake('mistake' in checked ? checked.mistake : undefined);
      return 'value' in checked ? reportOf(checked.value) : [];
    });
  }

  return {
    title: 'Check',
    element: h('div', { class: 'stack' }, lead, input.element, report.element),
    show(next) {
      scheme = next;
      if (!edited) input.setText(suitsExample(next) ? EXAMPLE : '');
      fill(
        lead,
        `Paste formulas from your own code, or the LaTeX of a paper. Each is compared with the derivation of ${next.name}.`,
      );
      check();
    },
  };
}
