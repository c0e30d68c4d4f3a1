/** A symbol with its accents and scripts, in a form that does not depend on how the author chose to type it. */
import { InputError } from '../../../../common/errors.ts';
import { type Tokens, textOf } from './tokens.ts';
import { ACCENTS } from './visible.ts';

export interface MathSymbol {
  readonly kind: 'symbol';
  /** `u`, `kappa`, or an upright word. */
  readonly base: string;
  /** In alphabetical order. */
  readonly accents: readonly string[];
  /** A superscript that is no power, such as a prime, a star or `eq`. */
  readonly marks: string;
  /** The letters and digits of its subscript. `x^2y` is x, x and y. */
  readonly index: readonly string[];
  /** The base with its accents, and the marks, as the author typed them. */
  readonly head: string;
  readonly tail?: string;
}

const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega';
const SMALL = GREEK.split(' ');
const CAPITAL = SMALL.map((name) => name[0].toUpperCase() + name.slice(1));

/** `rho`, for `\rho`, `\varrho` and ρ. Anything else is returned as it is. */
export function letterName(text: string): string {
  const word = text.replace(/^\\(var|up(?!s))?/, '');
  if (word !== text && (SMALL.includes(word) || CAPITAL.includes(word))) return word;
  const code = text.length === 1 ? text.charCodeAt(0) : 0;
  return SMALL[code - 'α'.charCodeAt(0)] ?? CAPITAL[code - 'Α'.charCodeAt(0)] ?? text;
}

export const isLetter = (text: string): boolean => /^[A-Za-z]$/.test(text) || letterName(text) !== text;

export function withAccent(symbol: MathSymbol, command: string): MathSymbol {
  const accents = [...symbol.accents, ACCENTS.get(command) ?? ''].filter(Boolean).sort();
  return { ...symbol, accents, head: `${command}{${symbol.head}}` };
}

/** With a space where a command would otherwise run into a letter. */
function typed(texts: readonly string[]): string {
  return texts.reduce((sum, text) => sum + (/\\[a-z]+$/i.test(sum) && /^[a-z]/i.test(text) ? ' ' : '') + text, '');
}

function indexIn(script: Tokens): string[] {
  const index: string[] = [];
  const all = script.map(({ text }) => text);
  // Only between digits does a comma matter: 1,2 is not 12.
  const isIdle = (text: string, at: number): boolean =>
    text === ',' ? !/^\d,\d$/.test(all.slice(at - 1, at + 2).join('')) : /^([{}]|\\mathrm)$/.test(text);
  const texts = all.filter((text, at) => !isIdle(text, at));
  for (let at = 0; at < texts.length; at++) {
    const isPower = /^[xyz]\^\d$/.test(texts.slice(at, at + 3).join(''));
    index.push(...Array(isPower ? Number(texts[at + 2]) : 1).fill(texts[at]));
    if (isPower) at += 2;
  }
  return index;
}

/** Adds a subscript, a superscript or a prime. What is a power is handed back. `f^0` has a mark, and `f^{*2}` both. */
export function withScript(symbol: MathSymbol, mark: string, script: Tokens): [MathSymbol, exponent: Tokens] {
  if (mark === '_') {
    if (symbol.index.length > 0) throw new InputError(`${spelled(symbol)} has two subscripts`);
    return [{ ...symbol, index: indexIn(script) }, []];
  }
  const start = script.findIndex(({ text }) => !/^['*]$/.test(text));
  const isPower = start >= 0 && /^(-|[1-9]|0\.|\\fraction)/.test(textOf(script.slice(start))) && textOf(script) !== '-';
  const own = (isPower ? script.slice(0, start) : script).map(({ text }) => text);
  const marks = own.filter((text) => !/^([{}()]|\\mathrm)$/.test(text)).join('');
  const tail = (symbol.tail ?? '') + typed(own.map((text) => (text === "'" ? '\\prime' : text)));
  return [{ ...symbol, marks: symbol.marks + marks, tail }, isPower ? script.slice(start) : []];
}

/** Equal for symbols that differ only in their subscripts. */
export const familyOf = ({ accents, base, marks }: MathSymbol): string => `${accents.join(' ')}|${base}|${marks}`;

/** The letters of a moment's subscript may come in any order. */
export function indexOf({ index }: MathSymbol): string {
  return (index.every((text) => /^[xyz]$/.test(text)) ? index.toSorted() : index).join('');
}

export const keyOf = (symbol: MathSymbol): string => `${familyOf(symbol)}|${indexOf(symbol)}`;

export function spelled({ head, index, tail }: MathSymbol): string {
  const script = (mark: string, text?: string): string => (text ? `${mark}{${text}}` : '');
  const isPrime = tail === '\\prime';
  return head + (isPrime ? "'" : '') + script('_', typed(index)) + (isPrime ? '' : script('^', tail));
}
