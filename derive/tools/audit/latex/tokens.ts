/** LaTeX as TeX sees it: a stream of commands and single characters, each of which knows where it came from. */
import { InputError } from '../../../../common/errors.ts';

export interface Source {
  readonly text: string;
  /** Of a file that is taken in: its name, and the line of the main file at which that happens. */
  readonly file?: string;
  readonly at?: number;
}

export interface Token {
  /** `\begin{align}` is one token. Space is ` `, a line feed, or `\par` for an empty line. */
  readonly text: string;
  readonly source: Source;
  readonly line: number;
  readonly from: number;
  readonly to: number;
  /** How many macros it has come out of. */
  readonly depth: number;
  /** That of its row in a display. */
  readonly label?: string;
}

export type Tokens = readonly Token[];

const UNSEEN =
  /%.*|\\begin *\{(verbatim|Verbatim|comment|lstlisting|minted)\*?\}[\s\S]*?(?:\\end *\{\1\*?\}|$)|\\verb\*?([^a-zA-Z\s]).*?\2/;
const SEEN = /\\(?:begin|end)\s*\{[^{}\\#]*\}|\\[a-zA-Z@]+|\\[\s\S]|\s+|#\d|[\s\S]/;
const LEXEME = new RegExp(`${UNSEEN.source}|(${SEEN.source})`, 'gu');

function normalised(text: string): string {
  if (/^\s/.test(text)) return [' ', '\n'][text.split('\n').length - 1] ?? '\\par';
  return /^\\\s/.test(text) ? '\\ ' : text.replace(/\s/g, '');
}

/** Comments and verbatim text give none. */
export function tokensOf(source: Source): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  for (const { 0: whole, 3: seen, index: from } of source.text.matchAll(LEXEME)) {
    if (seen) tokens.push({ text: normalised(seen), source, line, from, to: from + seen.length, depth: 0 });
    if (whole.includes('\n')) line += whole.split('\n').length - 1;
  }
  return tokens;
}

export const isSpace = (text: string): boolean => text === ' ' || text === '\n' || text === '\\par';

export const textOf = (tokens: Tokens): string => tokens.map(({ text }) => text).join('');

/** The stretch of the file that some tokens come from, on one line and without comments. */
export function writtenAs(tokens: Tokens): string {
  if (tokens.length === 0) return '';
  const own = tokens.filter(({ source }) => source === tokens[0].source);
  const from = own.reduce((least, token) => Math.min(least, token.from), Number.POSITIVE_INFINITY);
  const to = own.reduce((most, token) => Math.max(most, token.to), 0);
  const rest = tokens[0].source.text.slice(from, to);
  return rest
    .replace(/(\\[\s\S])|%.*/g, '$1')
    .replace(/\s+/g, ' ')
    .trim();
}

/** `align`, for both `\begin{align}` and `\begin{align*}`. */
export function environmentOf(text: string): string | undefined {
  return /^\\begin\{(.*?)\*?\}$/.exec(text)?.[1];
}

/** 1 for what opens a group or an environment, and −1 for what closes one. */
export function nestingOf(text: string): number {
  if (text === '{' || text.startsWith('\\begin{')) return 1;
  return text === '}' || text.startsWith('\\end{') ? -1 : 0;
}

/** The text of each token, or nothing for one within a group or an environment. */
export function outermost(tokens: Tokens): string[] {
  let depth = 0;
  return tokens.map(({ text }) => {
    const before = depth;
    depth = Math.max(0, depth + nestingOf(text));
    return Math.min(before, depth) === 0 ? text : '';
  });
}

/** Cuts at each `separator` outside groups and environments. */
export function splitAt(tokens: Tokens, separator: string): Token[][] {
  const parts: Token[][] = [[]];
  for (const [index, text] of outermost(tokens).entries()) {
    if (text === separator) parts.push([]);
    else parts[parts.length - 1].push(tokens[index]);
  }
  return parts;
}

export class Reader {
  /** The next token is the last. */
  private readonly pending: Token[];
  /** The one that was read last. */
  last?: Token;

  constructor(tokens: Tokens) {
    this.pending = tokens.toReversed();
  }

  get done(): boolean {
    return this.pending.length === 0;
  }

  /** The text of a token that is to come, or nothing. */
  peek(ahead = 0): string {
    return this.pending[this.pending.length - 1 - ahead]?.text ?? '';
  }

  next(): Token {
    const token = this.pending.pop();
    if (!token) throw new InputError('it ends too soon');
    this.last = token;
    return token;
  }

  /** Reads all that is left. */
  rest(): Token[] {
    return this.pending.splice(0).reverse();
  }

  /** Puts tokens in front of the rest. */
  push(tokens: Tokens): void {
    for (const token of tokens.toReversed()) this.pending.push(token);
  }

  skipSpaces(): void {
    while (isSpace(this.peek())) this.pending.pop();
  }

  /** Reads `text` if that comes next, after any space. */
  take(text: string): boolean {
    let ahead = 0;
    while (isSpace(this.peek(ahead))) ahead++;
    if (this.peek(ahead) !== text) return false;
    this.skipSpaces();
    this.next();
    return true;
  }

  /** Reads through the first of `ends` outside braces, and gives what came before. If there is none, it reads nothing. */
  until(...ends: string[]): Token[] | undefined {
    for (let [count, depth] = [0, 0]; count < this.pending.length && depth >= 0; count++) {
      const text = this.peek(count);
      if (depth === 0 && ends.includes(text)) {
        const tokens = this.pending.splice(this.pending.length - count).reverse();
        this.next();
        return tokens;
      }
      depth += Number(text === '{') - Number(text === '}');
    }
    return undefined;
  }

  /** What is in the next braces, or else the next token. */
  argument(): Token[] {
    this.skipSpaces();
    if (this.done || this.peek() === '}') return [];
    const first = this.next();
    const tokens = first.text === '{' ? this.until('}') : [first];
    if (!tokens) throw new InputError(`line ${first.line}: this "{" is never closed`);
    return tokens;
  }

  /** What is in square brackets, if those come next. */
  optional(): Token[] | undefined {
    return this.take('[') ? this.until(']') : undefined;
  }

  /** The body of the environment that `begin`, which has been read, opens. */
  environment(begin: Token): Token[] {
    const end = begin.text.replace('begin', 'end');
    const body: Token[] = [];
    for (let depth = 1; !this.done; ) {
      const token = this.next();
      depth += Number(token.text === begin.text) - Number(token.text === end);
      if (depth === 0) return body;
      body.push(token);
    }
    throw new InputError(`line ${begin.line}: ${begin.text} has no ${end}`);
  }
}
