/** Splits a formula file into statements, `name = expression`, as people paste them from their codes. */
import { InputError } from '../../common/errors.ts';
import { ExpressionError } from '../../common/expression.ts';
import { quote } from '../../common/text.ts';

const formulaFileLimits = { statements: 2_000 } as const;

export interface Assignment {
  readonly name: string;
  /** The right-hand side, with blanks where comments and the like stood. */
  readonly text: string;
  readonly line: number;
  /** Runs `action`, and gives bad input its line and column: that of an offset in `text`, or else of the name. */
  locate<T>(action: () => T): T;
}

const COMMENT = /#.*|(?<![^\s;])\/\/.*|\/\*(?:[\s\S]*?\*\/|[\s\S]*)/g;
const DECLARATIONS = /(?:(?:const|let|var|auto|double|float|real)[ \t]+){0,2}/.source;
const START = new RegExp(`(?<=^|;)([ \\t]*${DECLARATIONS})([A-Za-z_][\\w.]*)[ \\t]*=`, 'gm');

/** Leaves only names and arithmetic. Every character keeps its place, so that lines and columns still hold. */
function tidy(source: string): string {
  const blank = (text: string): string => text.replace(/./g, ' ');
  return source
    .replace(/[^\S\n]/g, ' ')
    .replace(COMMENT, blank)
    .replace(/[\\&](?= *$)/gm, ' ')
    .replace(/(?<=[A-Za-z])\[(\d+)\]/g, '$1  ')
    .replace(/(?<![\w.])(\d+\.\d*|\.\d+)d(?=[-+]?\d)/gi, '$1e')
    .replace(/(?<![\w.])((?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?)f\b/gi, '$1 ');
}

function positionOf(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}

function refuse(text: string, offset: number, reason: string): never {
  const { line, column } = positionOf(text, offset);
  throw new InputError(`line ${line}, column ${column}: ${reason}`);
}

/** Nothing may stand before the first statement, or between a semicolon and the next. */
function checkBlank(text: string, from: number, to: number): void {
  const stray = /[^\s;].*/.exec(text.slice(from, to));
  if (stray) refuse(text, from + stray.index, `expected "name = expression", not ${quote(stray[0].trim())}`);
}

/** A statement runs to a semicolon, or to the next line that starts with `name =`. */
export function readAssignments(source: string): Assignment[] {
  const text = tidy(source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'));
  const starts = [...text.matchAll(START)];
  checkBlank(text, 0, starts[0]?.index ?? text.length);
  if (starts.length === 0) throw new InputError('there are no formulas; write lines such as "sigma_xx = 2*Fx*ux"');
  if (starts.length > formulaFileLimits.statements) {
    throw new InputError(`there are ${starts.length} formulas, and at most ${formulaFileLimits.statements} are taken`);
  }

  let line = 1;
  return starts.map(({ 0: head, 1: lead, 2: name, index }, k) => {
    const [from, to] = [index + head.length, starts[k + 1]?.index ?? text.length];
    const [body] = text.slice(from, to).split(';', 1);
    checkBlank(text, from + body.length, to);
    line += text.slice(starts[k - 1]?.index ?? 0, index).split('\n').length - 1;
    return {
      name,
      text: body.trimEnd(),
      line,
      locate(action) {
        try {
          return action();
        } catch (error) {
          if (error instanceof ExpressionError) refuse(text, from + error.offset, error.reason);
          if (error instanceof InputError) refuse(text, index + lead.length, `${name}: ${error.message}`);
          throw error;
        }
      },
    };
  });
}
