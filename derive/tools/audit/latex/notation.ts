/** From a paper's symbols to our names, and back for a correction. */
import { attempted, InputError, within } from '../../../../common/errors.ts';
import { type Expression, parseExpression } from '../../../../common/expression.ts';
import { memo } from '../../../../common/memo.ts';
import { quote } from '../../../../common/text.ts';
import { LATEX, latexName, type Notation, plainName } from '../../../algebra/format.ts';
import { perScheme } from '../../../method/cache.ts';
import { AXES, exponentsOf } from '../../../scheme/monomial.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { adviceFor, filledIn, hasWildcard, type Names, wordsOf } from '../names.ts';
import { ANY, type Known, knownOf, MATRICES } from './known.ts';
import { Macros } from './macros.ts';
import { familyOf, indexOf, keyOf, type MathSymbol, spelled } from './symbols.ts';
import { parseSide } from './tree.ts';
import { visible } from './visible.ts';

/** What most papers mean by these. */
const COMMON: Names = {
  'c_s^2': 'cs2',
  c_s: 'sqrt(cs2)',
  'w_*': 'w*',
  'f^*_*': 'post*',
  'f^{eq}_*': 'feq*',
  'f^{(0)}_*': 'feq*',
  '\\hat{\\kappa}_*': 'k_*',
  "\\hat{\\kappa}'_*": 'm_*',
  '\\tilde{\\kappa}_*': 'kpost_*',
  '\\delta t': '1',
  '\\delta x': '1',
  '\\mathcal{K}': 'K',
  K: 'K',
  ...Object.fromEntries(
    AXES.flatMap((axis) => [
      ...['e', 'c'].flatMap((base) => [`${base}_{*${axis}}`, `${base}_{${axis}*}`].map((form) => [form, `e${axis}*`])),
      ...AXES.map((other) => [`\\delta_{${axis}${other}}`, axis === other ? '1' : '0']),
    ]),
  ),
};

/** Premnath and Banerjee put a bar on the populations that a code stores, and on their moments. */
const BARRED: Names = {
  '\\bar{f}_*': 'f*',
  '\\tilde{\\bar{f}}_*': 'post*',
  '\\hat{\\bar{\\kappa}}_*': 'k_*',
  "\\hat{\\bar{\\kappa}}'_*": 'm_*',
  "\\hat{\\bar{\\eta}}'_*": 'eta_*',
  '\\tilde{\\hat{\\kappa}}_*': 'kpost_*',
  '\\tilde{\\hat{\\bar{\\kappa}}}_*': 'kpost_*',
  "\\tilde{\\hat{\\bar{\\kappa}}}'_*": 'mpost_*',
};

/** In a paper that does so, those without a bar hold half the source. The last two then have no name of ours. */
const UNBARRED: Names = {
  'f_*': 'f* + S*/2',
  "\\hat{\\kappa}'_*": 'm_* + sigma_*/2',
  '\\hat{\\kappa}_*': '',
  '\\tilde{f}_*': '',
};

/** It needs no package. */
export const PLAIN_LATEX: Notation = {
  ...LATEX,
  product: (...parts) => LATEX.product(...parts).replaceAll('\\tfrac', '\\frac'),
};

interface Rule {
  readonly symbol: MathSymbol;
  /** `c_s^2` has a name as a whole. */
  readonly power: number;
  readonly ours: string;
}

/** Takes LaTeX, and also words as a code has them, such as `vx`, `k3` and `kappa_xy`. */
function ruleOf(theirs: string, ours: string, macros: Macros): Rule {
  const text = theirs
    .replace(
      /^([A-Za-z]+?)(?:_(?=.)|(?=\d+$|[xyz]+$|\*$)|$)/,
      (lead, word) => `\\mathrm{${word}}${lead === theirs ? '' : '_'}`,
    )
    .replace(/^([^_]*[^_^{])\*$/, '$1_*')
    .replace(/_([\w*]{2,})/, '_{$1}');
  const { node } = parseSide(visible(macros.expand({ text })));
  const [symbol, exponent] = node.kind === 'power' ? [node.base, node.exponent] : [node];
  if (symbol.kind !== 'symbol' || (exponent && exponent.kind !== 'number'))
    throw new InputError('it is not one symbol');
  // In f_i^*=post*, the index is the paper's own.
  const index = hasWildcard(ours) && !symbol.index.includes('*') ? ['*'] : symbol.index;
  return { symbol: { ...symbol, index }, power: exponent?.kind === 'number' ? Number(exponent.text) : 1, ours };
}

const standardMacros = memo((_: null) => new Macros());
const standardRules = memo((names: Names) =>
  Object.entries(names).map(([theirs, ours]) => ruleOf(theirs, ours, standardMacros(null))),
);

/** The name of each symbol that `derive` prints. */
const printedNames = perScheme(
  (scheme) =>
    new Map(
      knownOf(scheme).printable.map((name) => [
        keyOf(ruleOf(latexName(name), name, standardMacros(null)).symbol),
        name,
      ]),
    ),
);

export class Symbols {
  private readonly scheme: Scheme;
  private readonly known: Known;
  private readonly seen: readonly MathSymbol[];
  private readonly rules: readonly Rule[];
  private readonly usual: readonly Rule[];
  private readonly ownNames: ReadonlyMap<string, string>;
  private readonly meanings = new Map<string, string | undefined>();

  /** `seen` are all the symbols of the paper. */
  constructor(scheme: Scheme, names: Names, macros: Macros, seen: readonly MathSymbol[]) {
    this.scheme = scheme;
    this.known = knownOf(scheme);
    this.seen = [...new Map(seen.map((symbol) => [`${keyOf(symbol)} ${symbol.head}`, symbol])).values()];
    this.ownNames = new Map(this.known.printable.map((name) => [plainName(name), name]));
    const given = Object.entries(names).map(([theirs, ours]) =>
      within(`the name ${theirs}=${ours}`, () => this.checked(ruleOf(theirs, ours, macros))),
    );
    const barred = standardRules(BARRED).filter(({ symbol }) => this.hasFamily(symbol, given));
    const isBarred = barred.length > 1 && barred[0].symbol.base === 'f';
    this.rules = [...given, ...(isBarred ? standardRules(UNBARRED) : [])];
    this.usual = [...standardRules(BARRED), ...standardRules(COMMON)];
  }

  /** One of our names or a formula in them, for the symbol to this power. */
  meaningOf(symbol: MathSymbol, power = 1): string | undefined {
    const key = `${keyOf(symbol)}^${power}`;
    if (!this.meanings.has(key)) {
      const printed = power === 1 ? printedNames(this.scheme).get(keyOf(symbol)) : undefined;
      const meaning = this.byRule(this.rules, symbol, power) ?? printed ?? this.byRule(this.usual, symbol, power);
      this.meanings.set(key, meaning || undefined);
    }
    return this.meanings.get(key);
  }

  /** In a paper whose components are u and v, a plain u is not the whole velocity. */
  mayBeVector({ head, index }: MathSymbol): boolean {
    if (head !== 'u' || index.length > 0) return true;
    const has = (text: string): boolean => this.seen.some((symbol) => spelled(symbol) === text);
    return !has('v') || has('u_{x}');
  }

  readonly expressionOf: (meaning: string) => Expression = memo((meaning) => {
    const own = (node: Expression): Expression => {
      if (node.kind === 'name') return { ...node, name: this.ownNames.get(node.name) ?? node.name };
      if (node.kind === 'negate') return { ...node, operand: own(node.operand) };
      if (node.kind === 'binary') return { ...node, left: own(node.left), right: own(node.right) };
      return node.kind === 'call' ? { ...node, operands: node.operands.map(own) } : node;
    };
    return this.known.has(meaning) ? { kind: 'name', name: meaning } : own(parseExpression(meaning));
  });

  /** LaTeX in the paper's own symbols. */
  get notation(): Notation {
    return {
      ...PLAIN_LATEX,
      power: (name, power) => {
        const symbol = this.spellingOf(name);
        return power === 1 ? symbol : /['^]/.test(symbol) ? `(${symbol})^{${power}}` : `${symbol}^{${power}}`;
      },
    };
  }

  /** A symbol that the paper has, or else one of its symbols with another subscript. */
  private readonly spellingOf = memo((name: string): string => {
    const [, suffix = ''] = /(\d+|[xyz]+)$/.exec(name) ?? [];
    const exponents = exponentsOf(suffix).slice(0, this.scheme.axes.length).join('');
    const indices = [[...suffix], [...exponents], ['\\alpha', suffix]];
    const related = this.seen.flatMap((symbol) => indices.map((index) => ({ ...symbol, index })));
    if (/^[xyz]$/.test(name)) {
      const component = this.seen.find(
        (symbol) => this.meaningOf({ ...symbol, index: [ANY, ...symbol.index.slice(1)] }) === `e${name}${ANY}`,
      );
      if (component && !/^\d/.test(indexOf(component))) return spelled(component);
    }
    for (const symbol of [...this.seen, ...related]) {
      const meaning = this.meaningOf(symbol);
      if (meaning === name || meaning === plainName(name)) return spelled(symbol);
      if (meaning === `-${name}`) return `(-${spelled(symbol)})`;
    }
    return name === 'cs2' ? 'c_s^2' : latexName(name);
  });

  private hasFamily(symbol: MathSymbol, given: readonly Rule[]): boolean {
    const isAlike = (other: MathSymbol): boolean => familyOf(other) === familyOf(symbol);
    return this.seen.some(isAlike) && !given.some((rule) => isAlike(rule.symbol));
  }

  private isName(word: string): boolean {
    return this.known.has(word) || this.ownNames.has(word);
  }

  private isSound(formula: string): boolean {
    if (formula === '' || this.known.has(formula) || MATRICES.includes(formula)) return true;
    const words = wordsOf(formula.replace(/sqrt(?=\()/g, ''));
    return (
      !/[\\?]/.test(formula) &&
      words.every((word) => this.isName(word)) &&
      !(attempted(() => parseExpression(formula)) instanceof InputError)
    );
  }

  /** `\hat{k}=g` is short for `\hat{k}_*=g*`, and so is `k*=g*` if the paper has no other k. */
  private checked(rule: Rule): Rule {
    const { symbol, ours } = rule;
    const families = new Map(
      this.seen.filter(({ base }) => base === symbol.base).map((other) => [familyOf(other), other]),
    );
    const isBare = symbol.accents.length === 0 && symbol.marks === '';
    const meant = isBare && families.size === 1 ? { ...[...families.values()][0], index: symbol.index } : symbol;
    const fits = (pattern: string): boolean =>
      ['1', 'x', 'xx', String(this.scheme.velocities.length - 1)].some((letters) =>
        filledIn(pattern, letters).some((formula) => this.isSound(formula)),
      );
    if (symbol.index.includes('*') ? fits(ours) : this.isSound(ours)) return { ...rule, symbol: meant };
    const pattern = symbol.index.length === 0 && [`${ours}*`, `${ours}_*`].find(fits);
    if (pattern) return { ...rule, symbol: { ...meant, index: ['*'] }, ours: pattern };
    const stranger = (!ours.includes('*') && wordsOf(ours).find((word) => !this.isName(word))) || ours;
    throw new InputError(
      `${this.scheme.name} has no ${quote(stranger)}${adviceFor(stranger, [...this.ownNames.keys()])}`,
    );
  }

  /** An exact rule comes before a pattern. The subscript of a moment may also list exponents: `m_{20}` is `m_xx`. */
  private byRule(rules: readonly Rule[], symbol: MathSymbol, power: number): string | undefined {
    const index = indexOf(symbol);
    const own = rules.filter((rule) => rule.power === power && familyOf(rule.symbol) === familyOf(symbol));
    const exact = own.find((rule) => indexOf(rule.symbol) === index && this.isSound(rule.ours));
    if (exact) return exact.ours;
    const candidates = own.flatMap(({ symbol: pattern, ours }) => {
      const [start, end] = indexOf(pattern).split('*');
      const letters = index.slice(start.length, index.length - end?.length);
      if (end === undefined || letters === '' || start + letters + end !== index) return [];
      const counts = /^\d(,?\d)*$/.test(letters) ? (letters.match(/\d/g) ?? []) : [];
      if (!/_\*/.test(ours) || counts.length !== this.scheme.axes.length)
        return /^[\w?]+$/.test(letters) ? filledIn(ours, letters) : [];
      return filledIn(ours, counts.map((count, axis) => AXES[axis].repeat(Number(count))).join('') || '0');
    });
    return candidates.find((formula) => this.isSound(formula));
  }
}
