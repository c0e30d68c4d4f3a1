/** Sets LaTeX as MathML, which the browser lays out. */
import temml from 'temml';
import { type Child, h } from './dom.ts';

export function math(latex: string): HTMLElement {
  const element = h('span', { class: 'math' });
  // A browser sets the scripts of an accented letter too far out, unless it is told to ignore the accent's size.
  temml.render(latex.replace(/\\(hat|tilde)\{\\?[a-z]+\}/g, '\\smash{$&}'), element, { wrap: 'none' });
  return element;
}

/** A sum or a list, cut before each sign and after each comma. */
function piecesOf(latex: string): string[] {
  return latex.split(/(?= [-+] )|(?<=,) /).filter((piece) => piece.trim() !== '');
}

/** A sign or a comma at the edge of a formula loses its spacing, so this spells it out. */
function spaced(piece: string): string {
  return piece.replace(/^ ([-+]) /, '\\:{$1}\\:').replace(/,$/, '{,}\\:');
}

/**
 * Browsers do not break a line within a formula, so each piece is a formula of its own. Those that a bracket joins are
 * one term. The pieces that `other` lacks stand out.
 */
export function terms(latex: string, other: string = latex): HTMLElement[] {
  const shared = new Set(piecesOf(other));
  const list: HTMLElement[] = [];
  let depth = 0;
  for (const piece of piecesOf(latex)) {
    const element = math(spaced(piece));
    element.classList.toggle('differs', !shared.has(piece));
    if (depth === 0) list.push(h('span', { class: 'term' }));
    list[list.length - 1].append(element);
    depth = Math.max(0, depth + piece.split('(').length - piece.split(')').length);
  }
  return list;
}

export function equation(left: string, ...right: Child[]): HTMLElement {
  return h('div', { class: 'equation' }, math(`${left} = {}`), h('div', { class: 'sum' }, ...right));
}

/** Plain words, with mathematics between dollar signs. */
export function prose(text: string): HTMLElement {
  const pieces = text.split('$').map((piece, index) => (index % 2 === 1 ? math(piece) : piece));
  return h('p', { class: 'lead' }, ...pieces);
}
