/** Writes polynomials as plain infix or as LaTeX, grouped as the paper groups them. */
import { degreeOf, Polynomial, type Powers, type Term } from './polynomial.ts';
import { content, isNegative, isUnit, ONE, type Rational, rational, toNumber } from './rational.ts';

/** factor · key · (cofactor). */
export interface Group {
  readonly factor: Rational;
  readonly key: Powers;
  readonly cofactor: Polynomial;
}

/** The order of the factors in a term. Any other name comes after these. */
const LEADING = [/^omega/, /^rho$/, /^F/, /^u[xyz]$/];

function rank(name: string): number {
  const index = LEADING.findIndex((pattern) => pattern.test(name));
  return index < 0 ? LEADING.length : index;
}

/** g9 before g10, and the same in every locale. */
function sortKey(name: string): string {
  return name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(4, '0'));
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function inOrder(powers: Powers): Powers {
  return powers.toSorted(([a], [b]) => rank(a) - rank(b) || compareText(sortKey(a), sortKey(b)));
}

function spelling(powers: Powers): string {
  return powers.map(([name, power]) => `${sortKey(name)} `.repeat(Math.abs(power))).join('');
}

/** A polynomial in velocities starts with its highest order. A formula starts with its simplest terms. */
export function sortedTerms(polynomial: Polynomial): Term[] {
  const direction = polynomial.variables.every((name) => /^[xyz]$/.test(name)) ? -1 : 1;
  const weight = (term: Term): number => (term.powers.length === 0 ? Number.MAX_VALUE : direction * degreeOf(term));
  return polynomial.terms
    .map((term) => ({ term, weight: weight(term), text: spelling(term.powers) }))
    .sort((a, b) => a.weight - b.weight || compareText(a.text, b.text))
    .map(({ term }) => term);
}

export function isRate(key: Powers): boolean {
  return key.some(([name]) => name.startsWith('omega'));
}

/** What stands before a bracket. A rate's leaves the simplest terms with coefficients near 1, as in the paper. */
function factorOf(key: Powers, { terms }: Polynomial, isAlone: boolean): Rational {
  const least = Math.min(...terms.map(degreeOf));
  const sizes = terms.filter((term) => degreeOf(term) === least).map(({ coefficient }) => coefficient.abs());
  if (isRate(key)) return sizes.reduce((smallest, size) => (size.lt(smallest) ? size : smallest));
  const common = content(terms.map(({ coefficient }) => coefficient));
  const isAverage = isAlone && key.length === 0 && sizes.length === terms.length && least === 1;
  return (isAverage || key[0]?.[1] > 0) && common.d > 1n ? common : ONE;
}

/** One bracket for each rate, then what has neither rate nor g, then one bracket for each g. */
export function groupsOf(polynomial: Polynomial): Group[] {
  const place = (key: Powers): string => (key.length === 0 ? 'b' : `${isRate(key) ? 'a' : 'c'}${spelling(key)}`);
  const isDivisor = (name: string): boolean =>
    polynomial.terms.every(({ powers }) => powers.some(([other, power]) => other === name && power < 0));
  const groups = polynomial.collect((name) => /^(omega|g\d)/.test(name) || isDivisor(name));
  return groups
    .sort((a, b) => compareText(place(a.key), place(b.key)))
    .map(({ key, cofactor }) => {
      const factor = factorOf(key, cofactor, groups.length === 1);
      return { factor, key, cofactor: cofactor.times(factor.inverse()) };
    });
}

export interface Notation {
  power(name: string, power: number): string;
  /** A product of positive size. `above` and `below` may be empty. */
  product(size: Rational, above: readonly string[], below: readonly string[]): string;
  bracket(text: string): string;
  raise(base: string, exponent: number): string;
  call(name: string, operands: readonly string[]): string;
  readonly times: string;
  readonly over: string;
  /** Whether it shows long fractions as decimals. */
  readonly rounds?: boolean;
}

/** A user's names start with `$`, which keeps them apart from ours. One that looks like ours ends in `_` in print. */
export function plainName(name: string): string {
  if (!name.startsWith('$')) return name;
  if (name.endsWith('$')) return name.slice(1, -1);
  return /^\$(omega|post|feq|ms|kappa|[fgKST])\d+$/.test(name) ? `${name.slice(1)}_` : name.slice(1);
}

/** Where it is for reading and not for reading back, a long fraction is shown as the nearest double. */
function isLong({ n, d }: Pick<Rational, 'n' | 'd'>): boolean {
  return `${n}${d}`.length > (d > 1n ? 14 : 17);
}

export function formatNumber(value: Rational): string {
  return isLong(value) ? String(toNumber(value)) : value.toFraction();
}

/** The same for each fraction in a formula. */
export function readable(formula: string): string {
  return formula.replace(/(?<![\w)])\((\d+)\/(\d+)\)|(\d+)\/(\d+)/g, (text, ...parts: (string | undefined)[]) => {
    const [n, d] = parts.slice(0, 4).flatMap((digits) => (digits === undefined ? [] : BigInt(digits)));
    return isLong({ n, d }) ? String(toNumber(rational(n, d))) : text;
  });
}

export const INFIX: Notation = {
  power: (name, power) => (power === 1 ? plainName(name) : `${plainName(name)}^${power}`),
  raise: (base, exponent) => `${base}^${exponent}`,
  call: (name, operands) => `${name}(${operands.join(', ')})`,
  times: '*',
  over: '/',
  product(size, above, below) {
    const number = size.d === 1n ? `${size.n}` : `(${size.toFraction()})`;
    if (above.length + below.length === 0) return size.toFraction();
    return [(isUnit(size) && above.length > 0 ? above : [number, ...above]).join('*'), ...below].join('/');
  },
  bracket: (text) => `(${text})`,
};

const SYMBOLS: Readonly<Record<string, string>> = {
  c: 'C',
  cpost: '\\tilde{C}',
  eta: "\\hat{\\eta}'",
  feq: 'f^{\\mathrm{eq}}',
  g: '\\hat{g}',
  k: '\\hat{\\kappa}',
  kappa: '\\hat{\\kappa}',
  Kg: '(\\mathcal{K}\\hat{g})',
  kpost: '\\tilde{\\kappa}',
  m: "\\hat{\\kappa}'",
  ms: '\\hat{m}^{s}',
  neq: '\\Pi',
  nu: '\\nu',
  omega: '\\omega',
  post: '\\tilde{f}',
  rho: '\\rho',
  strain: 'S',
  tau: '\\tau',
  temperature: '\\theta',
  sigma: "\\hat{\\sigma}'",
};

/** `eta_xy`, `g16` and `ux` as the paper sets them. */
export function latexName(name: string): string {
  const [, mark, stem, index] = /^(\$?)([uF](?=[xyz]$)|[A-Za-z]+)_?(\w*)\$?$/.exec(name) ?? [name, '', name, ''];
  // S with a number is a source.
  const hasSymbol = Object.hasOwn(SYMBOLS, stem) && !/^strain_?\d/.test(name);
  const isOurs = hasSymbol && (!mark || SYMBOLS[stem] === `\\${stem}`);
  // A user's T0 must not look like the first basis polynomial.
  const isTaken = /^\$((omega|[fKSTAB])_?\d+|[uFSC]_[xyz]+)$/.test(name);
  const plain = stem.length === 1 ? stem : `\\mathrm{${stem}}`;
  const symbol = isTaken ? `\\mathsf{${isOurs ? SYMBOLS[stem] : stem}}` : isOurs ? SYMBOLS[stem] : plain;
  return index === '' ? symbol : `${symbol}_{${index.replaceAll('_', ',')}}`;
}

export const LATEX: Notation = {
  power(name, power) {
    const symbol = latexName(name);
    if (power === 1) return symbol;
    return /['^]/.test(symbol) ? `(${symbol})^{${power}}` : `${symbol}^{${power}}`;
  },
  raise: (base, exponent) => `${base}{}^{${exponent}}`,
  call: (name, operands) => `\\operatorname{${name}}(${operands.join(', ')})`,
  times: ' \\cdot ',
  over: ' / ',
  rounds: true,
  product(size, above, below) {
    const decimal = formatNumber(size).replace(/e\+?(-?\d+)/, ' \\cdot 10^{$1}');
    const number = size.d === 1n || isLong(size) ? decimal : `\\tfrac{${size.n}}{${size.d}}`;
    const numerator = (isUnit(size) && above.length > 0 ? above : [number, ...above]).join(' ');
    return below.length === 0 ? numerator : `${numerator} / ${below.join(' / ')}`;
  },
  // Plain brackets and no braces, since a line may break between the two.
  bracket: (text) => `(${text})`,
};

function signed({ coefficient, powers }: Term, notation: Notation, bracket?: string): string {
  const side = (sign: number): string[] =>
    inOrder(powers).flatMap(([name, power]) => (power * sign > 0 ? notation.power(name, power * sign) : []));
  const above = side(1);
  if (bracket) above.splice(isRate(powers) ? above.length : 0, 0, bracket);
  return `${isNegative(coefficient) ? '-' : '+'} ${notation.product(coefficient.abs(), above, side(-1))}`;
}

function joined(parts: readonly string[]): string {
  return parts.join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';
}

export function format(polynomial: Polynomial, notation: Notation = INFIX): string {
  const terms = (part: Polynomial): string[] => sortedTerms(part).map((term) => signed(term, notation));
  return joined(
    groupsOf(polynomial).flatMap((group) => {
      // A long common factor would leave long whole numbers in its bracket.
      const isKept = !(notation.rounds && isLong(group.factor));
      const { factor, key, cofactor } = isKept
        ? group
        : { ...group, factor: ONE, cofactor: group.cofactor.times(group.factor) };
      const outside: Term = { coefficient: factor, powers: key };
      if ((key.length === 0 && isUnit(factor)) || cofactor.terms.length === 1)
        return terms(cofactor.times(Polynomial.of([outside])));
      return signed(outside, notation, notation.bracket(joined(terms(cofactor))));
    }),
  );
}
