/** The page: the scheme on one side, and on the other a tab for each view of it. */
import { schemePanel } from './scheme/panel.ts';
import { ParameterValues } from './scheme/parameters.ts';
import { fill, h } from './ui/dom.ts';
import { notice, sentence } from './ui/outlet.ts';
import { tabs } from './ui/tabs.ts';
import { analysisView } from './views/analysis.ts';
import { checkView } from './views/check.ts';
import { codeView } from './views/code.ts';
import { derivationView } from './views/derivation.ts';
import { flowView } from './views/flow.ts';
import { paperView } from './views/paper.ts';
import type { View } from './views/view.ts';
import type { Summary } from './worker/scheme.ts';

const parameters = new ParameterValues();
const views = [flowView(parameters), derivationView(), analysisView(parameters), codeView(), paperView(), checkView()];
const trouble = h('div', { class: 'trouble' });
const shown = new Map<View, Summary>();
let scheme: Summary | undefined;

/** A view does its work only once it is looked at. */
function refresh(view: View): void {
  if (!scheme) return;
  if (shown.get(view) === scheme) view.resume?.();
  else view.show(scheme);
  shown.set(view, scheme);
}

const pages = tabs(views, refresh);

function onScheme(summary: Summary): void {
  scheme = summary;
  fill(trouble);
  refresh(pages.current());
}

function onMistake(): void {
  const still = scheme ? ` This is still ${scheme.name}, as it last stood.` : '';
  fill(trouble, notice(`The scheme has a mistake.${still}`));
}

const [aside, main] = document.querySelectorAll('aside, main');
main.append(pages.list, trouble, ...pages.panels);
schemePanel(parameters, { onScheme, onMistake }).then(
  (panel) => aside.append(panel),
  (error) => aside.append(notice(sentence(error))),
);
