/** Parses one side of an equation. Nothing here knows what a symbol means. */
import { InputError } from '../../../../common/errors.ts';
import { RELATION } from './equations.ts';
import { isLetter, letterName, type MathSymbol, withAccent, withScript } from './symbols.ts';
import { environmentOf, Reader, splitAt, type Token, type Tokens, textOf } from './tokens.ts';
import { ACCENTS } from './visible.ts';

export interface Factor {
  /** What joins it to the one before. It is empty where they just stand side by side. */
  readonly sign: '' | '\\cdot' | '\\times' | '/' | '\\otimes';
  readonly node: Node;
  /** All that its subscripts hold. */
  readonly indices: readonly string[];
}

export type Node =
  | MathSymbol
  | { readonly kind: 'number'; readonly text: string }
  | { readonly kind: 'sum'; readonly terms: readonly { readonly isNegative: boolean; readonly node: Node }[] }
  | { readonly kind: 'product'; readonly factors: readonly Factor[] }
  | { readonly kind: 'power'; readonly base: Node; readonly exponent: Node }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Node[] }
  | { readonly kind: 'list'; readonly entries: readonly Node[] }
  | {
      readonly kind: 'matrix';
      readonly rows: readonly { readonly entries: readonly Node[]; readonly tokens: Tokens }[];
    }
  /** A `\sum`. It has no body if it acts on what follows an `\otimes`. */
  | { readonly kind: 'series'; readonly lower: Tokens; readonly upper: Tokens; readonly body?: Node }
  /** A ket, or a bra with a ket. */
  | { readonly kind: 'bracket'; readonly parts: readonly Node[] };

const PAIRS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '\\{': '\\}' };
const SIGNS: Readonly<Record<string, Factor['sign']>> = {
  '\\cdot': '\\cdot',
  '.': '\\cdot',
  '\\times': '\\times',
  '*': '\\times',
  '/': '/',
  '\\otimes': '\\otimes',
};
const ENDS = /^([-+,)\]]|\\\}|\\rangle|)$/;
const FUNCTION = /^\\(exp|ln|log|min|max|a?(sin|cos|tan)h?)$/;
const OBSTACLES: readonly (readonly [RegExp, string])[] = [
  [/^\\(partial|nabla)$/, 'it has a derivative'],
  [/^\\(i+nt|oint)$/, 'it has an integral'],
  [/^\\dots$/, 'it leaves terms out, with dots'],
  [/^\\(pm|mp)$/, 'it has a sign that may be either'],
  [RELATION, 'it is not an equality'],
];

const MOST_NESTING = 64;

const factorOf = (node: Node, sign: Factor['sign'] = '', indices: string[] = []): Factor => ({ sign, node, indices });

/** What the parsers of one side share. */
interface Findings {
  readonly symbols: MathSymbol[];
  depth: number;
}

class Parser {
  private readonly reader: Reader;
  private readonly found: Findings;
  /** Between bars, the next bar closes. */
  private inBars = false;

  constructor(tokens: Tokens, found: Findings) {
    this.reader = new Reader(tokens);
    this.found = found;
  }

  whole(): Node {
    const node = this.list();
    return this.reader.done ? node : this.refuse();
  }

  private refuse(): never {
    const text = this.reader.peek();
    const reason = OBSTACLES.find(([pattern]) => pattern.test(text))?.[1];
    throw new InputError(
      reason ?? (text === '' ? 'a term or a closing bracket is missing' : `${text} is not understood here`),
    );
  }

  private inner(tokens: Tokens): Node {
    return new Parser(tokens, this.found).whole();
  }

  private list(): Node {
    const entries = [this.sum()];
    while (this.reader.take(',')) entries.push(this.sum());
    return entries.length === 1 ? entries[0] : { kind: 'list', entries };
  }

  /** A sign may stand at the end of one row, and again at the start of the next. */
  private sum(): Node {
    const terms: { isNegative: boolean; node: Node }[] = [];
    do {
      const signs: Token[] = [];
      while (/^[-+]$/.test(this.reader.peek())) signs.push(this.reader.next());
      const isRepeated = signs.length === 2 && signs[0].line !== signs[1].line && textOf(signs) === '--';
      const isNegative = isRepeated || signs.filter(({ text }) => text === '-').length % 2 === 1;
      terms.push({ isNegative, node: this.product() });
    } while (/^[-+]$/.test(this.reader.peek()));
    return terms.length === 1 && !terms[0].isNegative ? terms[0].node : { kind: 'sum', terms };
  }

  private get atEnd(): boolean {
    return ENDS.test(this.reader.peek()) || (this.inBars && this.reader.peek() === '|');
  }

  private product(): Node {
    const factors: Factor[] = [];
    do {
      let sign: Factor['sign'] = '';
      while (factors.length > 0 && Object.hasOwn(SIGNS, this.reader.peek())) sign = SIGNS[this.reader.next().text];
      const start = this.found.symbols.length;
      const node = this.factor();
      factors.push(
        factorOf(
          node,
          sign,
          this.found.symbols.slice(start).flatMap(({ index }) => index),
        ),
      );
    } while (!this.atEnd);
    return factors.length === 1 ? factors[0].node : { kind: 'product', factors };
  }

  private factor(): Node {
    if (++this.found.depth > MOST_NESTING) throw new InputError(`its brackets nest more than ${MOST_NESTING} deep`);
    const { reader } = this;
    let node = this.primary();
    const exponents: Node[] = [];
    while (/^[_^']$/.test(reader.peek())) {
      const { text: mark } = reader.next();
      const script = mark === "'" ? [reader.last as Token] : reader.argument();
      const symbol = node.kind === 'symbol' ? node : mark === '_' ? compoundOf(node) : undefined;
      const [scripted, exponent] = symbol ? withScript(symbol, mark, script) : [node, script];
      const isTransposed = node.kind === 'list' && /^(\\dagger|\\top|\\intercal|.*T\}?)$/.test(textOf(script));
      if (!symbol && !isTransposed && mark !== '^') throw new InputError(`a bracket has ${mark} after it`);
      if (exponents.length > MOST_NESTING) throw new InputError('it has too many powers of powers');
      node = scripted;
      if (exponent.length > 0 && !isTransposed) exponents.push(this.inner(exponent));
    }
    if (node.kind === 'symbol') {
      this.found.symbols.push(node);
      this.skipPlace();
    }
    this.found.depth--;
    return exponents.reduce((base, exponent) => ({ kind: 'power', base, exponent }), node);
  }

  /** In `f_i(\mathbf{x}, t)` the bracket is no factor. */
  private skipPlace(): void {
    if (this.reader.peek() !== '(') return;
    const ahead = Array.from({ length: 40 }, (_, index) => this.reader.peek(index + 1));
    const inside = ahead.slice(0, ahead.indexOf(')') + 1).filter((text) => !ACCENTS.has(text) && !/^[{})]$/.test(text));
    const isPlain = inside.every((text, index) => (index % 2 === 0 ? isLetter(text) : text === ','));
    if (isPlain && (inside.length > 1 || /^[xyzrt]$/.test(inside.join('')))) this.reader.until(')');
    else if (/,t[-+]|,t$/.test(inside.join(''))) throw new InputError('it relates different cells or times');
  }

  private primary(): Node {
    const { reader } = this;
    const text = reader.peek();
    if (/^\d$/.test(text) || (text === '.' && /^\d$/.test(reader.peek(1)))) return this.number();
    if (isLetter(text) || ACCENTS.has(text) || text === '\\mathrm') return this.symbol();
    if (Object.hasOwn(PAIRS, text)) return this.enclosed(PAIRS[reader.next().text]);
    if (text === '|' || text === '\\langle') return this.bars(reader.next().text);
    if (environmentOf(text)) return this.matrix(reader.environment(reader.next()));
    if (reader.take('\\fraction')) {
      const start = this.found.symbols.length;
      const [above, below] = [this.inner(reader.argument()), this.inner(reader.argument())];
      const indices = this.found.symbols.slice(start).flatMap(({ index }) => index);
      return { kind: 'product', factors: [factorOf(above, '', indices), factorOf(below, '/')] };
    }
    if (reader.take('\\sqrt')) return { kind: 'call', name: 'sqrt', operands: [this.inner(reader.argument())] };
    if (reader.take('\\operatorname')) return this.call(textOf(reader.argument()));
    if (FUNCTION.test(text)) return this.call(reader.next().text.slice(1));
    return reader.take('\\sum') ? this.series() : this.refuse();
  }

  private number(): Node {
    const { reader } = this;
    const isPoint = (text: string): boolean =>
      !text.includes('.') && reader.peek() === '.' && /^\d$/.test(reader.peek(1));
    let text = '';
    while (/^\d$/.test(reader.peek()) || isPoint(text)) text += reader.next().text;
    return { kind: 'number', text };
  }

  private symbol(): Node {
    const { reader } = this;
    const { text } = reader.next();
    const named = (base: string, head: string): MathSymbol => ({
      kind: 'symbol',
      base,
      head,
      accents: [],
      marks: '',
      index: [],
    });
    // A step in time or space is one symbol.
    if (/^\\[dD]elta$/.test(text) && /^[tx]$/.test(reader.peek())) {
      const letter = reader.next().text;
      return { ...named('delta', text), index: [letter] };
    }
    if (isLetter(text)) return named(letterName(text), text);
    const tokens = reader.argument();
    const word = textOf(tokens);
    if (text === '\\mathrm' && /^[A-Za-z]+$/.test(word)) return named(word, `\\mathrm{${word}}`);
    const count = this.found.symbols.length;
    const node = this.inner(tokens);
    if (node.kind === 'symbol') this.found.symbols.length = count;
    else if (ACCENTS.get(text)) throw new InputError(`${text} stands over more than one symbol`);
    return node.kind === 'symbol' ? withAccent(node, text) : node;
  }

  private enclosed(closer: string, inBars = false): Node {
    const outside = this.inBars;
    this.inBars = inBars;
    const node = this.reader.peek() === '\\}' ? ({ kind: 'list', entries: [] } as const) : this.list();
    this.inBars = outside;
    return closer === '' || this.reader.take(closer) ? node : this.refuse();
  }

  private bars(opener: string): Node {
    const { reader } = this;
    const first = this.enclosed('', true);
    if (opener === '|' && reader.take('\\rangle')) return { kind: 'bracket', parts: [first] };
    if (!reader.take('|')) return this.refuse();
    if (opener === '|') return { kind: 'call', name: 'abs', operands: [first] };
    reader.take('|');
    return { kind: 'bracket', parts: [first, this.enclosed('\\rangle', true)] };
  }

  private call(name: string): Node {
    const operand = Object.hasOwn(PAIRS, this.reader.peek()) ? this.primary() : this.factor();
    return { kind: 'call', name, operands: operand.kind === 'list' ? operand.entries : [operand] };
  }

  private series(): Node {
    const limits = { _: [] as Tokens, '^': [] as Tokens };
    while (/^[_^]$/.test(this.reader.peek())) limits[this.reader.next().text as '_' | '^'] = this.reader.argument();
    return { kind: 'series', lower: limits._, upper: limits['^'], body: this.atEnd ? undefined : this.product() };
  }

  private matrix(body: Tokens): Node {
    const rows = splitAt(body, '\\\\').filter((row) => row.length > 0);
    return {
      kind: 'matrix',
      rows: rows.map((tokens) => ({ tokens, entries: splitAt(tokens, '&').map((cell) => this.inner(cell)) })),
    };
  }
}

/** `(K \cdot g)` as one symbol, which may then have a subscript. */
function compoundOf(node: Node): MathSymbol | undefined {
  const parts = node.kind === 'product' ? node.factors.map((factor) => factor.node) : [];
  const symbols = parts.filter((part) => part.kind === 'symbol');
  if (symbols.length === 0 || symbols.length < parts.length) return undefined;
  const [base, head] = [symbols.map(({ base }) => base).join(' '), symbols.map(({ head }) => head).join(' ')];
  return { kind: 'symbol', base, head: `(${head})`, accents: [], marks: '', index: [] };
}

/** Whether it sums over the lattice. */
export const isSum = (node: Node): boolean =>
  node.kind === 'series' ||
  (node.kind === 'bracket' && node.parts.length > 1) ||
  (node.kind === 'product' && node.factors.some((factor) => isSum(factor.node))) ||
  (node.kind === 'sum' && node.terms.some((term) => isSum(term.node)));

export interface Side {
  readonly node: Node;
  readonly symbols: readonly MathSymbol[];
  /** Closing brackets that close nothing. It is read without them. */
  readonly strays: Tokens;
}

export function parseSide(tokens: Tokens): Side {
  const awaited: string[] = [];
  const strays = tokens.filter(({ text }) => {
    if (Object.hasOwn(PAIRS, text)) awaited.push(PAIRS[text]);
    else if (text === awaited.at(-1)) awaited.pop();
    else return Object.values(PAIRS).includes(text);
    return false;
  });
  if (awaited.length > 0) throw new InputError(`a bracket is never closed: a "${awaited.at(-1)}" is missing`);
  const found = { symbols: [], depth: 0 };
  const node = new Parser(
    tokens.filter((token) => !strays.includes(token)),
    found,
  ).whole();
  return { node, symbols: found.symbols, strays };
}
