/**
 * Reduces mathematics to what a reader sees of it. Sizes, labels and braces that only group are dropped, synonyms become
 * one command, and every argument gets braces.
 */
import { InputError } from '../../../../common/errors.ts';
import { environmentOf, isSpace, Reader, splitAt, type Token, type Tokens, textOf } from './tokens.ts';

/** Words between formulas, and a wide space. */
export const PROSE = '\\prose';
export const QUAD = '\\quad';

const table = (entries: Readonly<Record<string, string>>): ReadonlyMap<string, string> =>
  new Map(Object.entries(entries).flatMap(([meaning, forms]) => forms.split(' ').map((form) => [form, meaning])));

/** What each accent or font adds to a symbol. Arrows and bold type add nothing, as indices tell a vector. */
export const ACCENTS: ReadonlyMap<string, string> = table({
  hat: '\\hat \\widehat',
  tilde: '\\tilde \\widetilde',
  bar: '\\bar \\overline \\overbar \\widebar',
  check: '\\check \\widecheck',
  breve: '\\breve',
  dot: '\\dot',
  ring: '\\mathring',
  under: '\\underline',
  cal: '\\mathcal \\mathscr',
  sans: '\\mathsf',
  black: '\\mathbb \\mathfrak',
  '': '\\vec \\overrightarrow \\mathbf \\bm \\boldsymbol \\pmb \\textbf \\symbf \\vb',
});

const SYNONYMS = table({
  '=': '\\equiv \\coloneqq \\eqqcolon \\triangleq \\doteq \\leftarrow \\gets ≡',
  '-': '− –',
  "'": '\\prime ′',
  '*': '\\ast \\star ∗',
  '\\cdot': '\\cdotp \\bullet · ⋅',
  '\\times': '×',
  '\\dots': '\\ldots \\cdots \\dotsc \\dotsb …',
  '|': '\\vert \\lvert \\rvert \\mid \\| \\Vert \\lVert \\rVert',
  '[': '\\lbrack',
  ']': '\\rbrack',
  '\\{': '\\lbrace',
  '\\}': '\\rbrace',
  '\\le': '\\leq \\leqslant',
  '\\ge': '\\geq \\geqslant',
  '\\ne': '\\neq',
  '\\\\': '\\cr \\newline',
  ';': '\\Rightarrow \\Leftrightarrow \\Longrightarrow \\Longleftrightarrow \\implies \\iff',
  [QUAD]: '\\qquad \\hfill',
  [PROSE]: '\\forall',
});

/** Old commands that change the font for the rest of their group. */
const SWITCHES = table({ '\\mathrm': '\\rm \\it', '\\mathbf': '\\bf \\boldmath', '\\mathcal': '\\cal' });

const SIZE = /^\\(left|right|middle|[bB]igg?[lrm]?)$/;
const SMALL_SPACE = /^(\\[,;:> ]|~|\\(thin|med|thick|en)space)$/;
const IDLE =
  /^(\$|\\(!|nonumber|notag|IEEEnonumber|(no)?limits|(display|text|script|scriptscript)style|allowbreak|displaybreak|qedhere|relax|protect|xspace|(math)?strut|hline|tiny|small|(script|footnote|normal)size))$/;
const TEXT = /^\\(text(rm|it|up|normal)?|[mh]box|math(rm|it|normal)|emph)$/;
const CONNECTIVE = /^(and|or|for|with|where|if|when|at|on|otherwise|else|i\.e\.)[,:]?$/;
const LENGTH = /^\s*-?[\d.]*\s*(pt|mm|cm|em|ex|in|mu|\\\w+)\s*$/;

const MOST_NESTING = 100;

class Eye {
  private readonly reader: Reader;
  private depth: number;

  constructor(tokens: Tokens, depth: number) {
    this.reader = new Reader(tokens.filter(({ text }, index) => text !== ':' || !isBesideEquals(tokens, index)));
    this.depth = depth;
  }

  all(): Token[] {
    const parts: Tokens[] = [];
    while (!this.reader.done) parts.push(this.unit());
    return parts.flat();
  }

  private within(tokens: Tokens): Token[] {
    return new Eye(tokens, this.depth).all();
  }

  /** A group, or a command with its arguments, or a single token. */
  private unit(): Tokens {
    if (++this.depth > MOST_NESTING) throw new InputError(`its groups nest more than ${MOST_NESTING} deep`);
    const tokens = this.read();
    this.depth--;
    return tokens;
  }

  private read(): Tokens {
    const { reader } = this;
    reader.skipSpaces();
    if (reader.done) return [];
    if (reader.peek() === '{') return this.group(reader.argument());
    const token = reader.next();
    const { text } = token;
    if (text === '\\sqrt' && reader.optional()) throw new InputError('it has a root other than the square root');
    if (text === '\\fraction') return [token, ...this.argument(token), ...this.argument(token)];
    if (ACCENTS.has(text) || /^([_^]|\\sqrt|\\operatorname)$/.test(text)) return [token, ...this.argument(token)];
    if (SWITCHES.has(text))
      return this.within([...made(token, SWITCHES.get(text) as string, '{'), ...reader.rest(), ...made(token, '}')]);
    if (TEXT.test(text)) return this.words(token, reader.argument());
    if (/^\\(under|over)brace$/.test(text)) return this.braced();
    return this.layout(token) ?? made(token, SYNONYMS.get(text) ?? text);
  }

  private argument(command: Token): Token[] {
    this.reader.skipSpaces();
    const tokens = this.unit();
    return [...made(command, '{'), ...tokens, ...made(this.reader.last ?? command, '}')];
  }

  private group(tokens: Tokens): Token[] {
    const [above, below] = splitAt(tokens, '\\over');
    if (textOf(tokens) === ',') return made(tokens[0], '.');
    if (!below) return this.within(tokens);
    const braced = (part: Tokens): Token[] => [...made(tokens[0], '{'), ...this.within(part), ...made(tokens[0], '}')];
    return [...made(tokens[0], '\\fraction'), ...braced(above), ...braced(below)];
  }

  /** What is written under or over a brace is a remark. */
  private braced(): Tokens {
    const tokens = this.unit();
    if (this.reader.take('_') || this.reader.take('^')) this.unit();
    return tokens;
  }

  /** Upright letters are a name, as in `\text{eq}`, unless they are words of the sentence. */
  private words(command: Token, tokens: Tokens): Token[] {
    const words = textOf(tokens).trim();
    if (/^[,.;]?$/.test(words)) return made(command, words || QUAD);
    const isSentence = !command.text.startsWith('\\math') && /[\s~]/.test(words);
    if (!isSentence && !CONNECTIVE.test(words.replace(/\\[ ,;]|~/g, ''))) {
      return [...made(command, '\\mathrm', '{'), ...this.within(tokens), ...made(this.reader.last as Token, '}')];
    }
    // A condition may stand within them, as in \text{for $i = 0$}.
    return splitAt(tokens, '$').flatMap((part, index) => (index % 2 === 1 ? this.within(part) : made(command, PROSE)));
  }

  /** What is left of a command that is about spacing, sizes or numbering, or nothing if this is none. */
  private layout(token: Token): Token[] | undefined {
    const { reader } = this;
    const { text } = token;
    if (IDLE.test(text)) return [];
    if (/^\\l?eqno$/.test(text)) {
      reader.rest();
      return [];
    }
    if (SIZE.test(text)) {
      const [mark] = reader.argument();
      const delimiter = { '<': '\\langle', '>': '\\rangle' }[mark?.text] ?? SYNONYMS.get(mark?.text) ?? mark?.text;
      return !mark || delimiter === '.' ? [] : [{ ...token, text: delimiter, to: mark.to }];
    }
    if (/^\\(label|tag|[hv]space|(short)?intertext|footnote)$/.test(text)) {
      reader.take('*');
      reader.argument();
      return /hspace|intertext/.test(text) ? made(token, QUAD) : [];
    }
    if (/^\\(m?kern|[hm]skip)$/.test(text)) {
      while (/^[-+\d.~\s]$/.test(reader.peek())) reader.next();
      for (const _ of 'pt') if (/^[a-z]$/.test(reader.peek())) reader.next();
      return [];
    }
    if (SMALL_SPACE.test(text)) return this.run((next) => SMALL_SPACE.test(next)) > 0 ? made(token, QUAD) : [];
    if (text === '.') return made(token, this.run((next) => next === '.') > 0 ? '\\dots' : '.');
    if (text !== '\\\\' && !environmentOf(text)) return undefined;
    this.skipOption();
    if (/^(array|alignedat)$/.test(environmentOf(text) ?? '')) reader.argument();
    return [token];
  }

  /** Reads the tokens of one kind that come next, and counts them. */
  private run(isOfKind: (text: string) => boolean): number {
    let count = 0;
    while (isOfKind(this.reader.peek()) || isSpace(this.reader.peek())) {
      if (!isSpace(this.reader.next().text)) count++;
    }
    return count;
  }

  /** The `[2pt]` of a line break, or the `[t]` of an environment. Any other square bracket is mathematics. */
  private skipOption(): void {
    const ahead = Array.from({ length: 14 }, (_, index) => this.reader.peek(index)).join('');
    const [, option] = /^\s?\[([^\]]*)\]/.exec(ahead) ?? [];
    if (option && (/^[tbc]$/.test(option) || (LENGTH.test(option) && /\d|skip|jot/.test(option))))
      this.reader.optional();
  }
}

const made = (origin: Token, ...texts: string[]): Token[] => texts.map((text) => ({ ...origin, text }));

const isBesideEquals = (tokens: Tokens, index: number): boolean =>
  tokens[index - 1]?.text === '=' || tokens[index + 1]?.text === '=';

export function visible(tokens: Tokens): Token[] {
  return new Eye(tokens, 0).all();
}
