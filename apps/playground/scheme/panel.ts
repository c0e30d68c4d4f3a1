/** The side of the page where a scheme is picked, drawn and edited. */

import type { Parameters } from '../../../common/rates.ts';
import { copyButton, field } from '../ui/controls.ts';
import { fill, h, whenInputPauses } from '../ui/dom.ts';
import { editor } from '../ui/editor.ts';
import { SCHEME_FILE } from '../ui/languages.ts';
import { math } from '../ui/math.ts';
import { notice, sentence } from '../ui/outlet.ts';
import { Background, wasCancelled } from '../worker/client.ts';
import type { Mistake } from '../worker/mistake.ts';
import type { Summary } from '../worker/scheme.ts';
import { draft } from './draft.ts';
import { latticeFigure } from './lattice.ts';
import { type Link, linkedPart, readLink, writeLink } from './link.ts';
import { overrideControls } from './overrides.ts';
import type { ParameterValues } from './parameters.ts';

export interface Listener {
  onScheme(scheme: Summary): void;
  onMistake(): void;
}

const FIRST = 'd3q27';
const EDITED = 'edited';
/** Someone else's text, which leaves the user's own draft alone until it is edited. */
const LINKED = 'linked';

const PLAIN: Link = { overrides: {}, parameters: {} };

function portraitOf(scheme: Summary): HTMLElement[] {
  const { velocities, cs2, isotropy } = scheme;
  const facts = `${velocities.length} velocities, isotropic to order ${isotropy}, with `;
  return [latticeFigure(scheme), h('p', { class: 'caption' }, facts, math(`c_s^2 = ${cs2.exact}`))];
}

/** On a narrow screen it starts folded, so that the views are in sight. */
function foldable(title: string, body: HTMLElement): HTMLDetailsElement {
  const wide = matchMedia('(min-width: 60rem)');
  const details = h('details', { open: wide.matches }, h('summary', {}, title), body);
  wide.addEventListener('change', () => {
    details.open ||= wide.matches;
  });
  return details;
}

function groupOf(label: string, schemes: ReadonlyMap<string, string>): HTMLElement {
  return h('optgroup', { label }, ...[...schemes.keys()].map((name) => h('option', {}, name)));
}

export async function schemePanel(
  parameters: ParameterValues,
  { onScheme, onMistake }: Listener,
): Promise<HTMLElement> {
  const background = new Background();
  const { builtins, examples, models } = await background.run('readCatalogue', undefined);
  const texts = new Map([...builtins, ...examples]);
  const yours = h('option', { value: EDITED, hidden: draft.read() === undefined }, 'your edit');
  const theirs = h('option', { value: LINKED, hidden: true }, 'from the link');
  const picker = h('select', {}, groupOf('Built in', builtins), groupOf('Examples', examples), yours, theirs);
  const overrides = overrideControls(models, read);
  const [collision, ...options] = overrides.menus;
  const readSoon = whenInputPauses(read);
  const file = editor('Scheme file', SCHEME_FILE, onEdit, 'velocities: [[0, 0], [1, 0], …]');
  const portrait = h('div', { class: 'portrait' });
  const [warnings, damage] = [h('div', { class: 'stack close' }), h('div')];
  const share = copyButton('Copy link', () => {
    remember();
    return location.href;
  });
  const body = h(
    'div',
    { class: 'stack close' },
    h('div', { class: 'choices' }, ...options),
    overrides.models,
    portrait,
    h('div', { class: 'byline' }, h('p', { class: 'caption' }, 'Edit the file, and every view follows.'), share),
    file.element,
    warnings,
  );
  const details = foldable('Options, lattice and scheme file', body);
  /** The values to start from once the scheme has been read, in place of those that the sliders have. */
  let awaited: Parameters | undefined;
  let followed = '';

  function remember(): void {
    const isOwn = picker.value === EDITED || picker.value === LINKED;
    writeLink({
      name: isOwn ? EDITED : picker.value,
      text: isOwn ? file.text() : undefined,
      overrides: overrides.value(),
      parameters: awaited ?? parameters.changes(),
    });
    followed = linkedPart();
  }

  function onEdit(): void {
    background.cancel();
    draft.write(file.text());
    yours.hidden = false;
    picker.value = EDITED;
    readSoon();
  }

  function load(link: Link): void {
    file.setText(texts.get(picker.value) ?? draft.read() ?? '');
    overrides.set(link.overrides);
    awaited = link.parameters;
    read();
  }

  function follow(): void {
    let link: Link = PLAIN;
    try {
      link = readLink();
      fill(damage);
    } catch {
      fill(damage, notice(`The scheme in this link is damaged or cut short, so this is ${FIRST}.`));
    }
    const isForeign = link.text !== undefined && link.text !== draft.read();
    if (isForeign) texts.set(LINKED, link.text as string);
    theirs.hidden = !texts.has(LINKED);
    const name = isForeign ? LINKED : link.text === undefined ? link.name : EDITED;
    picker.value = [...picker.options].find(({ value, hidden }) => value === name && !hidden)?.value ?? FIRST;
    load(link);
  }

  function reject(mistake: Mistake): void {
    file.showMistake(mistake);
    fill(warnings);
    details.open = true;
    onMistake();
  }

  async function read(): Promise<void> {
    background.cancel();
    remember();
    try {
      const checked = await background.run('readScheme', { text: file.text(), overrides: overrides.value() });
      if ('mistake' in checked) return reject(checked.mistake);
      parameters.adopt(checked.value.parameters, awaited);
      awaited = undefined;
      remember();
      file.showMistake();
      overrides.show(checked.value);
      fill(portrait, ...portraitOf(checked.value));
      fill(warnings, ...checked.value.warnings.map((message) => notice(sentence({ message }))));
      onScheme(checked.value);
    } catch (error) {
      if (!wasCancelled(error)) reject({ message: (error as Error).message, places: [] });
    }
  }

  picker.addEventListener('change', () => {
    fill(damage);
    load(PLAIN);
  });
  parameters.onMove(whenInputPauses(remember));
  // A link that differs only after the # does not load the page again. One that names just a view keeps the scheme.
  addEventListener('hashchange', () => {
    if (!location.hash.includes('&')) remember();
    else if (linkedPart() !== followed) follow();
  });
  follow();

  const choices = h('div', { class: 'choices' }, field('Scheme', picker), collision);
  return h('div', { class: 'stack close' }, choices, damage, details);
}
