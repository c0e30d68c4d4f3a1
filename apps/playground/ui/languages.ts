/** How the editor colours each kind of text. */
import type { StreamParser } from '@codemirror/language';
import { c, clike, cpp, shader } from '@codemirror/legacy-modes/mode/clike';
import { fortran } from '@codemirror/legacy-modes/mode/fortran';
import { typescript } from '@codemirror/legacy-modes/mode/javascript';
import { python } from '@codemirror/legacy-modes/mode/python';
import { simpleMode } from '@codemirror/legacy-modes/mode/simple-mode';
import { wast } from '@codemirror/legacy-modes/mode/wast';
import type { Target } from '../../../derive/codegen/files.ts';

export type Language = StreamParser<unknown>;

const NAMES_AND_NUMBERS = [
  { regex: /[A-Za-z_][\w-]*/, token: 'variable' },
  { regex: /[\d.]+/, token: 'number' },
];

export const SCHEME_FILE: Language = simpleMode({
  start: [{ regex: /#.*/, token: 'comment' }, { regex: /\w+(?=:)/, token: 'keyword' }, ...NAMES_AND_NUMBERS],
});

export const FORMULA_FILE: Language = simpleMode({
  start: [
    { regex: /\\([A-Za-z]+|.)/, token: 'keyword' },
    { regex: /(#(?!\d)|\/\/).*/, token: 'comment' },
    { regex: /\s*%.*/, token: 'comment', sol: true },
    ...NAMES_AND_NUMBERS,
  ],
});

const words = (list: string): Record<string, boolean> =>
  Object.fromEntries(list.split(' ').map((word) => [word, true]));

export const CODE: Readonly<Record<Exclude<Target, 'kernel'>, Language>> = {
  ts: typescript,
  wgsl: clike({
    name: 'wgsl',
    keywords: words('const else fn for if let override return struct var'),
    types: words('array atomic bool f32 i32 ptr u32 vec2 vec2f vec3 vec3f vec3i vec3u'),
  }),
  wasm: wast,
  c,
  cuda: cpp,
  opencl: c,
  glsl: shader,
  python,
  fortran,
};
