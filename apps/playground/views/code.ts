/** The view of the emitted code: what each variant costs, and the files to read, copy or download. */

import type { EditorView } from '@codemirror/view';
import type { Content } from '../../../derive/emit/files.ts';
import { button, menu, segments, toolbar } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { viewer } from '../ui/editor.ts';
import { CODE } from '../ui/languages.ts';
import { outlet } from '../ui/outlet.ts';
import { type Reading, readings, whole } from '../ui/readings.ts';
import type { Code, Summary } from '../worker/scheme.ts';
import type { View } from './view.ts';

const TARGETS = { ts: 'TypeScript', wgsl: 'WGSL', wasm: 'WebAssembly', c: 'C' };

function costOf({ shearOnly, forced, operations }: Code['costs'][number]): Reading {
  return [`${shearOnly ? 'One rate' : 'Every rate'}, ${forced ? 'with' : 'no'} force`, whole(operations), 'operations'];
}

function download(name: string, content: Content): void {
  const url = URL.createObjectURL(new Blob([content as BlobPart], { type: 'application/octet-stream' }));
  h('a', { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

function copyButton(text: string): HTMLElement {
  const copy = button('Copy', async () => {
    try {
      await navigator.clipboard.writeText(text);
      copy.textContent = 'Copied';
    } catch {
      copy.textContent = 'Not allowed here';
    }
    setTimeout(() => fill(copy, 'Copy'), 2000);
  });
  copy.ariaLive = 'polite';
  return copy;
}

export function codeView(): View {
  const target = segments('Target', TARGETS, update);
  const form = menu('Form', { fast: 'Fast', cascade: 'The paper’s cascade' }, update);
  const populations = menu('Populations', { whole: 'Whole', departures: 'Departures from rest' }, update);
  const result = outlet();
  let scheme: Summary | undefined;
  let listing: EditorView | undefined;

  function browserOf(files: Code['files']): HTMLElement {
    const names = Object.fromEntries([...files.keys()].map((name) => [name, name]));
    const file = menu('File', names, open);
    const [actions, body] = [h('div', { class: 'actions' }), h('div', { class: 'editor listing' })];

    function open(): void {
      const name = file.value();
      const content = files.get(name) as Content;
      const save = button('Download', () => download(name, content));
      listing?.destroy();
      listing = typeof content === 'string' ? viewer(name, content, CODE[target.value()]) : undefined;
      fill(actions, typeof content === 'string' && copyButton(content), save);
      fill(body, listing?.dom ?? h('p', { class: 'caption' }, `A binary module of ${whole(content.length)} bytes.`));
    }

    open();
    return h('div', { class: 'stack close' }, toolbar(file.element, actions), body);
  }

  function update(): void {
    if (!scheme) return;
    const style = { form: form.value(), departures: populations.value() === 'departures' };
    const request = { source: scheme.source, target: target.value(), ...style };
    result.update(`Deriving and printing ${scheme.name}`, async (background) => {
      const { costs, files } = await background.run('emitCode', request);
      const counting = 'Adds, multiplies and divisions in one collision. With one rate, all but the shear rate are 1.';
      return [readings(costs.map(costOf)), browserOf(files), h('p', { class: 'caption' }, counting)];
    });
  }

  return {
    title: 'Code',
    element: h('div', { class: 'stack' }, toolbar(target.element, form.element, populations.element), result.element),
    show(next) {
      scheme = next;
      update();
    },
  };
}
