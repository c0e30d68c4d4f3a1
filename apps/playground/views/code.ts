/** The view of the emitted code: what each variant costs, and the files to read, copy or download. */

import type { EditorView } from '@codemirror/view';
import type { Content } from '../../../derive/codegen/files.ts';
import { button, copyButton, field, menu, segments, toolbar } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { viewer } from '../ui/editor.ts';
import { CODE } from '../ui/languages.ts';
import { outlet } from '../ui/outlet.ts';
import { type Reading, readings, whole } from '../ui/readings.ts';
import type { Code, Summary } from '../worker/scheme.ts';
import type { View } from './view.ts';

const TARGETS: Readonly<Record<keyof typeof CODE, string>> = {
  ts: 'TypeScript',
  wgsl: 'WGSL',
  wasm: 'WebAssembly',
  c: 'C',
  cuda: 'CUDA',
  opencl: 'OpenCL',
  glsl: 'GLSL',
  python: 'Python',
  fortran: 'Fortran',
};

/** In any target, the first line that names a function and is no comment. */
const SIGNATURE = /^(?![ \t]*(\/\/|\/?\*|[#!;])).*(collide|equilibrium|fields)/im;

const STEPS = {
  none: 'None',
  push: 'Push',
  pull: 'Pull',
  aa: 'AA, in place',
  esoteric: 'Esoteric pull, in place',
} as const;

function costOf({ shearOnly, forced, operations }: Code['costs'][number], { carried }: Summary): Reading {
  const drive = `${forced ? 'with' : 'no'} ${carried ? 'velocity' : 'force'}`;
  return [`${shearOnly ? 'One rate' : 'Every rate'}, ${drive}`, whole(operations), 'operations'];
}

function download(name: string, content: Content): void {
  const url = URL.createObjectURL(new Blob([content as BlobPart], { type: 'application/octet-stream' }));
  h('a', { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export function codeView(): View {
  const target = segments('Target', TARGETS, update);
  const form = menu('Form', { fast: 'Fast', cascade: 'The paper’s cascade' }, update);
  const populations = menu(
    'Populations',
    { whole: 'Whole', departures: 'Departures from rest', f16: '16 bits, in a step' },
    update,
  );
  const stream = menu('Whole step', STEPS, () => {
    if (wanted && stream.value() !== 'none') wanted = 'step';
    update();
  });
  const derivative = menu('Derivative', { none: 'None', adjoint: 'Adjoint' }, () => {
    if (wanted.startsWith('collide') && derivative.value() === 'adjoint') wanted += '_adjoint';
    update();
  });
  const result = outlet();
  let scheme: Summary | undefined;
  let listing: EditorView | undefined;
  /** Empty for the whole file. */
  let wanted = 'collide';
  const routine = h('select');
  routine.addEventListener('change', () => {
    wanted = routine.value;
    update();
  });
  const settings = toolbar(
    field('Function', routine),
    stream.element,
    derivative.element,
    form.element,
    populations.element,
  );

  function offer({ functions, only }: Code): void {
    fill(routine, ...functions.map((name) => h('option', {}, name)), h('option', { value: '' }, 'All, with constants'));
    routine.value = only ?? '';
  }

  function browserOf({ files, only }: Code): HTMLElement {
    const names = Object.fromEntries([...files.keys()].map((name) => [name, name]));
    const file = menu('File', names, open);
    const [actions, body] = [h('div', { class: 'actions' }), h('div', { class: 'editor listing' })];

    function open(): void {
      const name = file.value();
      const content = files.get(name) as Content;
      const save = button('Download', () => download(name, content));
      listing?.destroy();
      listing =
        typeof content === 'string'
          ? viewer(
              name,
              content,
              CODE[target.value()],
              only === 'step' ? /^.*The whole step/m : only ? SIGNATURE : undefined,
            )
          : undefined;
      fill(actions, typeof content === 'string' && copyButton('Copy', () => content), save);
      fill(body, listing?.dom ?? h('p', { class: 'caption' }, `A binary module of ${whole(content.length)} bytes.`));
    }

    open();
    return h('div', { class: 'stack close' }, toolbar(file.element, actions), body);
  }

  function update(): void {
    if (!scheme) return;
    const pattern = stream.value();
    const style = {
      form: form.value(),
      departures: populations.value() === 'departures',
      stream: pattern === 'none' ? undefined : pattern,
      storage: populations.value() === 'f16' ? ('f16' as const) : undefined,
      adjoint: derivative.value() === 'adjoint',
    };
    const request = { source: scheme.source, target: target.value(), only: wanted || undefined, ...style };
    const shown = scheme;
    result.update(`Deriving and printing ${scheme.name}`, async (background) => {
      const code = await background.run('emitCode', request);
      offer(code);
      const counting =
        'Adds, multiplies and divisions in one collision. With one rate, the scheme makes the others from it.';
      return [
        browserOf(code),
        readings(code.costs.map((cost) => costOf(cost, shown))),
        h('p', { class: 'caption' }, counting),
      ];
    });
  }

  return {
    title: 'Code',
    element: h(
      'div',
      { class: 'stack' },
      h('div', { class: 'stack close' }, toolbar(target.element), settings),
      result.element,
    ),
    show(next) {
      scheme = next;
      update();
    },
  };
}
