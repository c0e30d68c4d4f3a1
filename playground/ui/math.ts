/** Sets LaTeX as MathML, which the browser lays out. */
import temml from 'temml';
import { type Child, h } from './dom.ts';

export function math(latex: string): HTMLElement {
  const element = h('span', { class: 'math' });
  temml.render(latex, element, { wrap: 'none' });
  return element;
}

/** Cuts a sum or a list at each sign or comma, and keeps together the pieces that a bracket joins. */
function groupsOf(latex: string): string[][] {
  const groups: string[][] = [];
  let depth = 0;
  for (const piece of latex.split(/(?= [-+] )|(?<=,) /)) {
    if (piece.trim() === '') continue;
    if (depth > 0) groups[groups.length - 1].push(piece);
    else groups.push([piece]);
    depth = Math.max(0, depth + piece.split('(').length - piece.split(')').length);
  }
  return groups;
}

/** An empty group gives an operator at either end of a piece its usual spacing. */
function spaced(piece: string): string {
  return piece.replace(/^ [-+] /, '{}$&').replace(/[-+,] *$/, '$&{}');
}

/** Browsers do not break a line within a formula, so each piece is a formula of its own. */
export function terms(latex: string): HTMLElement[] {
  return groupsOf(latex).map((pieces) =>
    h('span', { class: 'term' }, ...pieces.flatMap((piece) => [math(spaced(piece)), h('wbr')])),
  );
}

export function equation(left: string, ...right: Child[]): HTMLElement {
  return h('div', { class: 'equation' }, math(`${left} = {}`), h('div', {}, ...right));
}

/** Plain words, with mathematics between dollar signs. */
export function prose(text: string): HTMLElement {
  const pieces = text.split('$').map((piece, index) => (index % 2 === 1 ? math(piece) : piece));
  return h('p', { class: 'lead' }, ...pieces);
}
