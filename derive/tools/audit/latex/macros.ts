/** Expands a paper's own macros, and takes in its other files. This comes first, as a macro may begin an environment. */
import { attempted, InputError } from '../../../../common/errors.ts';
import { isDisplay } from './passages.ts';
import { isSpace, Reader, type Source, type Token, type Tokens, textOf, tokensOf } from './tokens.ts';

/** Gives the text of a file, or nothing if there is none of that name. */
export type FileReader = (name: string) => string | undefined;

interface Macro {
  /** What stands before the first parameter of a `\def`. */
  readonly lead?: readonly string[];
  /** For each parameter, the token that ends it, if it is not an ordinary argument. */
  readonly ends: readonly (string | undefined)[];
  /** The default of the first, if that is optional. */
  readonly fallback?: Tokens;
  readonly starred?: boolean;
  readonly body: Tokens;
}

/** Conditionals are not followed, so a macro that calls itself is left as it is at this depth. */
const MOST_DEPTH = 40;

/** How many tokens macros may make: some in any case, and more for each character of the files. */
const BUDGET = { least: 50_000, perCharacter: 20 } as const;

/** Authors redefine these to change how they look, and never what they mean. */
const FIXED = /^\\((wide)?(hat|tilde|bar)|over(line|bar)|vec|left|right|label|sum|sqrt)$/;

const each = (names: string, definition: string): string =>
  names.replace(/\w+/g, (name) => `\\def\\${name}${definition}`);

/** What LaTeX and its common packages define, in the fewest commands that mean the same. */
const PRELUDE = [
  each('frac dfrac tfrac cfrac nicefrac sfrac', '#1#2{\\fraction{#1}{#2}}'),
  each('ket Ket', '#1{|(#1)\\rangle}'),
  each('bra Bra', '#1{\\langle#1|}'),
  each('braket Braket', '#1{\\langle#1\\rangle}'),
  each('abs norm', '#1{|#1|}'),
  each('ensuremath boxed lefteqn mathllap mathrlap mathclap smash shoveleft shoveright', '#1{{#1}}'),
  each('mathop mathbin mathord mathrel mathopen mathclose', '#1{{#1}}'),
  each('textcolor overset stackrel underset', '#1#2{{#2}}'),
  each('color phantom hphantom vphantom vcenter noalign', '#1{}'),
].join('');

const ordinary = (count: number): undefined[] => Array(Math.min(count, 9) || 0).fill(undefined);
const nameIn = (tokens: Tokens): string => textOf(tokens).trim();

export class Macros {
  /** The commands that name a file which could not be read. */
  readonly missing: { token: Token; name: string }[] = [];

  private readonly known = new Map<string, Macro>();
  private readonly readFile: FileReader;
  /** Those that are being read. */
  private readonly packages: string[] = [];
  private readonly texts = new Set<string>();
  private budget: number = BUDGET.least;

  constructor(readFile: FileReader = () => undefined) {
    this.readFile = readFile;
    this.expand({ text: PRELUDE });
  }

  /** What a macro gives has the place of its call. */
  expand(source: Source): Token[] {
    const reader = new Reader(this.read(source));
    const tokens: Token[] = [];
    while (!reader.done && reader.peek() !== '\\end{document}') {
      const token = reader.next();
      const macro = token.depth < MOST_DEPTH ? this.known.get(token.text) : undefined;
      if (macro) this.insert(reader, token, this.call(macro, token, reader));
      else if (!token.text.startsWith('\\') || !this.obey(token, reader)) tokens.push(token);
    }
    return tokens;
  }

  private read(source: Source): Token[] {
    if (!this.texts.has(source.text)) this.budget += BUDGET.perCharacter * source.text.length;
    this.texts.add(source.text);
    return tokensOf(source);
  }

  private insert(reader: Reader, cause: Token, tokens: Tokens): void {
    this.budget -= tokens.length + 1;
    if (this.budget < 0) throw new InputError(`line ${cause.line}: ${cause.text} grows without end`);
    reader.push(tokens);
  }

  private call({ lead = [], ends, fallback, starred, body }: Macro, call: Token, reader: Reader): Token[] {
    for (const text of starred ? ['*'] : lead) reader.take(text);
    const operands = ends.map((end, index) => {
      if (index === 0 && fallback) return reader.optional() ?? fallback.map(({ text }) => ({ ...call, text }));
      return end ? (reader.until(end) ?? []) : reader.argument();
    });
    const to = reader.last?.source === call.source ? Math.max(call.to, reader.last.to) : call.to;
    return body.flatMap(({ text, depth }) =>
      /^#\d/.test(text)
        ? (operands[Number(text[1]) - 1] ?? [])
        : { ...call, text, to, depth: depth === Number.POSITIVE_INFINITY ? depth : call.depth + 1 },
    );
  }

  /** Carries out a command that defines, includes or skips, and says whether it was one. */
  private obey(command: Token, reader: Reader): boolean {
    const name = command.text.slice(1);
    if (/^((re)?new|provide|DeclareRobust)command$|^(re)?newenvironment$/i.test(name)) this.declare(name, reader);
    else if (/^[egx]?def$/.test(name)) this.define(reader);
    else if (/^Declare(MathOperator|PairedDelimiter)$|^(New|Renew|Declare)DocumentCommand$/.test(name))
      this.declareByPackage(command, reader);
    else if (name === 'let') this.copy(reader);
    else if (/^(input|include|subfile|(sub)?import)$/.test(name)) this.include(command, reader);
    else if (name === 'usepackage') this.load(reader);
    else if (name === 'iffalse') skipBranch(reader);
    else return false;
    return true;
  }

  private declare(command: string, reader: Reader): void {
    reader.take('*');
    const name = nameIn(reader.argument());
    const ends = ordinary(Number(textOf(reader.optional() ?? [])));
    const macro = { ends, fallback: reader.optional(), body: reader.argument() };
    if (command.endsWith('environment')) {
      const end = { ends: [], body: reader.argument() };
      if (isDisplay(name.replace('*', ''))) return;
      this.known.set(`\\begin{${name}}`, macro).set(`\\end{${name}}`, end);
    } else if (command !== 'providecommand' || !this.known.has(name)) this.set(name, macro);
  }

  private define(reader: Reader): void {
    const name = nameIn(reader.argument());
    const pattern: string[] = [];
    while (!reader.done && reader.peek() !== '{') pattern.push(reader.next().text);
    const marks = pattern.filter((text) => !isSpace(text));
    const isParameter = (text = '#'): boolean => text.startsWith('#');
    const ends = marks.flatMap((text, index) =>
      isParameter(text) ? [isParameter(marks[index + 1]) ? undefined : marks[index + 1]] : [],
    );
    const lead = marks.slice(0, ends.length > 0 ? marks.findIndex(isParameter) : undefined);
    this.set(name, { lead, ends, body: reader.argument() });
  }

  private declareByPackage(command: Token, reader: Reader): void {
    const made = (...texts: string[]): Token[] => texts.map((text) => ({ ...command, text }));
    reader.take('*');
    const [name, first] = [nameIn(reader.argument()), reader.argument()];
    if (command.text.endsWith('Operator')) {
      this.set(name, { ends: [], body: [...made('\\operatorname', '{'), ...first, ...made('}')] });
    } else if (command.text.endsWith('Delimiter')) {
      this.set(name, { ends: ordinary(1), starred: true, body: [...first, ...made('#1'), ...reader.argument()] });
    } else {
      const [kinds, body] = [textOf(first).replace(/\s/g, ''), reader.argument()];
      if (/^m*$/.test(kinds)) this.set(name, { ends: ordinary(kinds.length), body });
    }
  }

  /** `\let` keeps today's meaning, whatever is defined later. */
  private copy(reader: Reader): void {
    const name = nameIn(reader.argument());
    reader.take('=');
    reader.skipSpaces();
    if (reader.done) return;
    const other = reader.next();
    this.set(name, this.known.get(other.text) ?? { ends: [], body: [{ ...other, depth: Infinity }] });
  }

  private set(name: string, macro: Macro): void {
    if (!FIXED.test(name) && !(this.packages.length > 0 && /^\\(\W|frac)$/.test(name))) this.known.set(name, macro);
  }

  private include(command: Token, reader: Reader): void {
    reader.take('*');
    const folder = command.text.endsWith('import') ? nameIn(reader.argument()).replace(/[^/]$/, '$&/') : '';
    reader.skipSpaces();
    const name = folder + nameIn(reader.peek() === '{' ? reader.argument() : (reader.until(' ', '\n', '\\par') ?? []));
    const own = /\.(tex|sty|def|tikz|pgf)$/.test(name) ? name : `${name}.tex`;
    // A file that is imported names its own from where it lies.
    const paths = command.depth < MOST_DEPTH ? [own, (command.source.file ?? '').replace(/[^/]*$/, () => own)] : [];
    const { file, text } =
      paths.map((path) => ({ file: path, text: this.readFile(path) })).find((one) => one.text !== undefined) ?? {};
    if (text === undefined) this.missing.push({ token: command, name: own });
    const body = this.read({ text: text ?? '', file, at: command.source.at ?? command.line })
      .filter((token) => token.text !== '\\end{document}')
      .map((token) => ({ ...token, depth: command.depth + 1 }));
    this.insert(reader, command, body);
  }

  /** A package that lies beside the paper gives its macros, as far as it can be followed. */
  private load(reader: Reader): void {
    reader.optional();
    for (const name of nameIn(reader.argument()).split(/\s*,\s*/)) {
      if (this.packages.includes(name)) continue;
      const { budget } = this;
      this.packages.push(name);
      attempted(() => this.expand({ text: this.readFile(`${name}.sty`) ?? '' }));
      this.packages.pop();
      this.budget = budget;
    }
  }
}

/** Skips to the `\else` or `\fi` of an `\iffalse`. */
function skipBranch(reader: Reader): void {
  for (let depth = 1; depth > 0 && !reader.done; ) {
    const { text } = reader.next();
    if (/^\\if(?!f$|thenelse$)/.test(text)) depth++;
    else if (text === '\\fi' || (text === '\\else' && depth === 1)) depth--;
  }
}
