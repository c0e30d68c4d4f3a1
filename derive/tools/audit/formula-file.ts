/** Splits a formula file into statements, `name = expression`, as people paste them from their codes. */
import { InputError } from '../../../common/errors.ts';
import { ExpressionError } from '../../../common/expression.ts';
import { quote } from '../../../common/text.ts';

const formulaFileLimits = { statements: 2_000, head: 200 } as const;

export interface Assignment {
  /** As it is written, such as `g[4]` or `cell.rho`. */
  readonly target: string;
  /** The words that declare it, such as `const` and `dreal`. */
  readonly types: readonly string[];
  /** The `+` of `+=`. */
  readonly operator?: '+' | '-' | '*' | '/';
  /** The right-hand side, with blanks where comments and the like stood. */
  readonly text: string;
  readonly line: number;
  /** The line and column of an offset in `text`, or else of the target. */
  placeOf(offset?: number): string;
  /** Runs `action`, and gives bad input its place. */
  locate<T>(action: () => T): T;
}

/** A name with any members and subscripts, as in `KS.f[3]`, `p->u.x` or `cell%rho`. */
export const PATH: string = /[A-Za-z_]\w*(?:(?:\.|->|::|%)[A-Za-z_]\w*|\[[^[\]]*\])*/.source;

const COMMENT = /[#!](?!=).*|(?<![^\s;,{}])\/\/.*|\/\*(?:[\s\S]*?\*\/|[\s\S]*)/g;
const HEAD = new RegExp(`^(|.*?[\\s:&*])(${PATH}(?:\\([\\w, ]*\\))?)(?: *: *[A-Za-z][\\w.]*)? *([-+*/]?)$`);

/** Round brackets with up to two more levels within. */
const BRACKETS = /\((?:[^()]|\((?:[^()]|\([^()]{0,200}\)){0,200}\)){0,2000}\)/.source;

export const ENUMERATION: RegExp = /\b(?:typedef +)?enum\b[\w\s:]{0,80}\{([^{}]{0,4000})\}[\w ]*;?/g;

/** Attributes, and the heads of functions and blocks. They may run over several lines, and have a `=` in brackets. */
const HEADS = [
  ENUMERATION,
  new RegExp(`\\b(?:__attribute__|__declspec|alignas|attributes) *${BRACKETS}`, 'g'),
  new RegExp(`(?=@)(?<![\\w)\\]] *)(?:@[A-Za-z_][\\w.]*(?:${BRACKETS})? *)+`, 'g'),
  /\[(?<![\w)\]=] *\[)\[[A-Za-z_][^[\]]{0,200}\]\]/g,
  /\btemplate *<(?:[^<>;]|<[^<>;]*>){0,400}>/g,
  new RegExp(`[A-Za-z_](?<=(?:^|[;{}]) *.)(?:[\\w\\s:<>,*&~-]|${BRACKETS}){0,400}\\{`, 'gm'),
  new RegExp(`^ *(?:(?:async|pure|elemental|recursive) +)*(?:def|subroutine) +\\w+ *${BRACKETS}[^:=\\n]*:?`, 'gim'),
];

/** What else stands round the formulas of a function, and says nothing about them. */
const SCAFFOLDING = [
  /^[^=\n]*\{ *$/gm,
  /(?<=^|;) *\}[ ;}]*$/gm,
  /^[^=\n:]*(?:\([^()\n]*\)[^=\n:]*)? :: *[^=\n]*$/gm,
  /^ *(?:return|def|(?:pure )?subroutine|end ?(?:subroutine|function|do)|implicit none)(?!\w)(?! *[-+*/]?=).*/gim,
  /(?<=^|;) *(?:[A-Za-z_][\w:<>]* +){1,4}[A-Za-z_][\w[\], ]*;/gm,
];

export const blank = (text: string): string => text.replace(/./g, ' ');

export const withoutComments = (source: string): string => source.replace(/[^\S\n]/g, ' ').replace(COMMENT, blank);

/** Every character keeps its place, so that lines and columns still hold. */
function tidy(source: string): string {
  const joined = withoutComments(source).replace(/[\\&](?= *$)|^ *&/gm, blank);
  const bare = HEADS.reduce((text, pattern) => text.replace(pattern, blank), joined);
  // These are short, and a long line would make their patterns slow.
  const isShort = (line: string): boolean => line.length <= 2 * formulaFileLimits.head;
  return bare.replace(/.+/g, (line) =>
    isShort(line) ? SCAFFOLDING.reduce((text, pattern) => text.replace(pattern, blank), line) : line,
  );
}

function positionOf(text: string, offset: number): string {
  const lines = text.slice(0, offset).split('\n');
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

/** Nothing may stand before the first statement, or between a semicolon and the next. */
function checkBlank(text: string, from: number, to: number): void {
  const stray = /[^\s;].*/.exec(text.slice(from, to));
  if (!stray) return;
  const place = positionOf(text, from + stray.index);
  throw new InputError(`${place}: expected "name = expression", not ${quote(stray[0].trim())}`);
}

type Start = Pick<Assignment, 'target' | 'types' | 'operator' | 'line'> & Record<'from' | 'name' | 'body', number>;

/** Each `=` outside brackets, with what leads up to it from the start of its line, a semicolon or a comma. */
function startsIn(text: string): Start[] {
  const starts: Start[] = [];
  let [from, comma, depth, line] = [0, 0, 0, 1];
  for (const { 0: mark, index } of text.matchAll(/[\n;,()[\]]|(?<![=<>!])=(?!=)/g)) {
    if (mark === '\n' || mark === ';')
      [from, comma, depth, line] = [index + 1, index + 1, 0, line + Number(mark === '\n')];
    else if ('(['.includes(mark)) depth++;
    else if (')]'.includes(mark)) depth = Math.max(0, depth - 1);
    else if (depth === 0 && mark === ',') comma = index + 1;
    else if (depth === 0) {
      // Commas also part the attributes of a Fortran declaration, and names that are declared without a value.
      const isFirst =
        starts.length === 0 ||
        (starts[starts.length - 1].body <= from && /^ *[A-Za-z][\w:]*[ (,]+[\w:]/.test(text.slice(from, index)));
      const start = isFirst ? from : comma;
      const head = index - start <= formulaFileLimits.head && HEAD.exec(text.slice(start, index).trimStart());
      if (!head || /[-+/=]/.test(head[1].replace(/\(.*\)/, ''))) continue;
      const [whole, lead, target, operator] = head;
      starts.push({
        from: start,
        name: index - whole.length + lead.length,
        body: index + 1,
        line,
        target: target.replaceAll(' ', ''),
        types: lead.replace(/\(.*\)|\w+ *,/g, '').match(/[A-Za-z_]\w*/g) ?? [],
        operator: (operator || undefined) as Start['operator'],
      });
    }
  }
  return starts;
}

/** A statement runs to a semicolon, or to the next `name =`. */
export function readAssignments(source: string): Assignment[] {
  const text = tidy(source);
  const starts = startsIn(text);
  checkBlank(text, 0, starts[0]?.from ?? text.length);
  if (starts.length === 0) throw new InputError('there are no formulas; write lines such as "sigma_xx = 2*Fx*ux"');
  if (starts.length > formulaFileLimits.statements) {
    throw new InputError(`there are ${starts.length} formulas, and at most ${formulaFileLimits.statements} are taken`);
  }

  return starts.map(({ target, types, operator, line, name, body }, k) => {
    const to = starts[k + 1]?.from ?? text.length;
    const [right] = text.slice(body, to).split(';', 1);
    checkBlank(text, body + right.length, to);
    const placeOf = (offset?: number): string => positionOf(text, offset === undefined ? name : body + offset);
    return {
      target,
      types,
      operator,
      line,
      text: right.trimEnd().replace(/(?:, *[A-Za-z_]\w*){0,20},?$/, ''),
      placeOf,
      locate(action) {
        try {
          return action();
        } catch (error) {
          if (error instanceof ExpressionError) throw new InputError(`${placeOf(error.offset)}: ${error.reason}`);
          if (error instanceof InputError) throw new InputError(`${placeOf()}: ${target}: ${error.message}`);
          throw error;
        }
      },
    };
  });
}

/** What a function returns may be a formula, but it has no name to be judged by. */
export function returnsIn(source: string): { line: number; text: string }[] {
  return withoutComments(source)
    .split('\n')
    .flatMap((row, index) => {
      const [, text = ''] = /^ *return\b(?! *[-+*/]?=) *([^;]*)/.exec(row) ?? [];
      return /[\w)] *[-+*/] *[\w(]/.test(text) ? { line: index + 1, text: text.trim() } : [];
    });
}
