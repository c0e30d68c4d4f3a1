/** What comes before a kernel in C: its types, and the functions of vectors that it calls. */

import { type VectorFunction, vectorFunctions } from './elementary.ts';
import { floating, indented, objectionInSingle, printLines } from './infix.ts';
import { render } from './render.ts';

function definitionOf({ name, operands, lines }: VectorFunction): string {
  const body = printLines(lines, {
    keyword: 'const mf_vector',
    number: (value) => `MFV(${floating(value)})`,
    rename: (read) => (/^(inf|nan)$/.test(read) ? `MFV_${read.toUpperCase()}` : read),
    call: (called, values) => `mfv_${called}(${values.join(', ')})`,
    load: () => undefined,
    store: String,
  });
  const signature = `mfv_${name}(${operands.map((operand) => `mf_vector ${operand}`).join(', ')})`;
  return `MF_INLINE mf_vector ${signature} {\n${indented(body)}\n  return result;\n}`;
}

export function preludeFor(code: string): string {
  const [single, double] = (['f32', 'f64'] as const).map((precision) =>
    vectorFunctions(precision, (name) => code.includes(`mfv_${name}(`)),
  );
  const functions = single.map((own, index) => ({
    guard: `MFV_HAS_${own.name.toUpperCase()}`,
    about: own.about,
    single: definitionOf(own),
    double: definitionOf(double[index]),
  }));
  const literals = [...code.matchAll(/\(mf_real\)([\d.]+e\+\d+)/g)].map(([, text]) => Number(text));
  return (
    render('prelude.c', { objection: literals.map(objectionInSingle).find(Boolean) }) +
    (code.includes('mfv_') ? render('functions.c', { functions }) : '')
  );
}
