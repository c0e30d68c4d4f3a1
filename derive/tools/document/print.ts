/** Prints the derivation as Markdown, LaTeX or JSON. */
import { render } from '../../codegen/printers/render.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { derivationOf } from './derivation.ts';
import { outlineOf } from './outline.ts';

export type Format = 'md' | 'latex' | 'json';

function escapeMarkdown(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&#|$~!]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function escapeLatex(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\\{}$&#^_%~<>|]/g, (mark) => `\\texttt{\\symbol{${mark.charCodeAt(0)}}}`);
}

export function printDerivation(scheme: Scheme, format: Format = 'md'): string {
  if (format === 'json') return `${JSON.stringify(derivationOf(scheme), null, 2)}\n`;
  const chapters = outlineOf(scheme).map(({ equations, matrix, table, ...words }) => ({
    ...words,
    table: table && { ...table, columns: 'l'.repeat(table.headings.length) },
    matrix: matrix && { columns: 'r'.repeat(matrix.length), rows: matrix.map((row) => row.join(' & ')) },
    equations: equations?.map(({ name, left, lines }) => ({
      name,
      aligned: `${left} &= ${lines.join(' \\\\\n  &\\quad ')}`,
    })),
  }));
  if (format === 'md') return render('derivation.md', { name: escapeMarkdown(scheme.name), chapters });
  return render('derivation.tex', { name: escapeLatex(scheme.name), chapters });
}
