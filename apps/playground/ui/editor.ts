/** CodeMirror, set up as an editor that marks mistakes and as a viewer of code. */
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { Mistake } from '../worker/mistake.ts';
import { button } from './controls.ts';
import { fill, h } from './dom.ts';
import type { Language } from './languages.ts';

function basics(label: string, language: Language): Extension {
  return [
    lineNumbers(),
    StreamLanguage.define(language),
    syntaxHighlighting(classHighlighter),
    keymap.of(defaultKeymap),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
  ];
}

/** It opens at the first line that matches `start`. */
export function viewer(label: string, text: string, language: Language, start: RegExp = /^/): EditorView {
  const view = new EditorView({ doc: text, extensions: [basics(label, language), EditorState.readOnly.of(true)] });
  // CodeMirror's own way to scroll would move the whole page too.
  view.requestMeasure({
    read: () => view.lineBlockAt(Math.max(0, text.search(start))).top + view.documentPadding.top / 2,
    write: (top) => view.scrollDOM.scrollTo({ top }),
  });
  return view;
}

export interface Editor {
  readonly element: HTMLElement;
  text(): string;
  /** The user can undo this. It does not count as an edit. */
  setText(text: string): void;
  /** Underlines a mistake and words it below the text, or with no argument takes the last one away. */
  showMistake(mistake?: Mistake): void;
}

/** Tab is left to move the focus, so that the keyboard is never trapped. */
export function editor(label: string, language: Language, onEdit: () => void, example: string): Editor {
  const view = new EditorView({
    extensions: [
      basics(label, language),
      EditorView.lineWrapping,
      placeholder(example),
      history(),
      keymap.of(historyKeymap),
      bracketMatching(),
      EditorView.updateListener.of(({ transactions }) => {
        if (transactions.some((change) => change.docChanged && !change.isUserEvent('load'))) onEdit();
      }),
    ],
  });
  const message = h('p', { class: 'mistake', role: 'alert' });

  function linkTo(offset: number): HTMLElement {
    return button(`Line ${view.state.doc.lineAt(offset).number}`, () => {
      view.dispatch({ selection: { anchor: Math.min(offset, view.state.doc.length) }, scrollIntoView: true });
      view.focus();
    });
  }

  function showMistake(mistake?: Mistake): void {
    const marks = mistake?.places.map(
      (place): Diagnostic => ({ ...place, severity: 'error', message: mistake.message }),
    );
    view.dispatch(setDiagnostics(view.state, marks ?? []));
    const last = marks?.at(-1);
    fill(message, last && linkTo(last.from), mistake?.message);
  }

  return {
    element: h('div', { class: 'editor' }, view.dom, message),
    text: () => view.state.doc.toString(),
    setText: (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, userEvent: 'load' }),
    showMistake,
  };
}
