/** Sets a formula in LaTeX just as it is written, term for term, even if its brackets do not balance. */
import { LATEX } from '../../algebra/format.ts';
import type { Erratum } from './paper.ts';

export function typeset(text: string): string {
  return text
    .replace(/([A-Za-z]\w*)(?:\^(\d+))?/g, (_, name, power = '1') => LATEX.power(name, Number(power)))
    .replace(/\(([^()\s*/]+)\/(\d+)\)/g, '\\tfrac{$1}{$2}')
    .replace(/\)\^(\d+)/g, ')^{$1}')
    .replaceAll('*', ' ');
}

/** A stretch of a printed formula. If it has an erratum, it is the misprinted piece. */
export interface Piece {
  readonly text: string;
  readonly erratum?: Erratum;
}

/** Cuts a printed formula at its errata, for a page that marks them. */
export function piecesOf(text: string, [erratum, ...others]: readonly Erratum[]): Piece[] {
  if (!erratum) return text === '' ? [] : [{ text }];
  const at = text.indexOf(erratum.printed);
  if (at < 0) return piecesOf(text, others);
  const [before, after] = [text.slice(0, at), text.slice(at + erratum.printed.length)];
  return [...piecesOf(before, others), { text: erratum.printed, erratum }, ...piecesOf(after, others)];
}
