/**
 * Runs the little JavaScript that walls are printed in, for a page whose content security policy forbids `new Function`.
 * It is slow, and all its variables share one scope.
 */
import type { Reals } from '../../../common/kernel.ts';

export type Arrays = Readonly<Record<string, Reals | Int32Array | Uint32Array | Uint16Array>>;

type Run = () => number;

interface Term {
  readonly get: Run;
  readonly set?: (value: number) => void;
}

type Operator = (left: number, right: number) => number;

/** From the loosest to the tightest. */
const LEVELS: readonly Readonly<Record<string, Operator>>[] = [
  { '&&': (a, b) => a && b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => Number(a === b), '!=': (a, b) => Number(a !== b), '!==': (a, b) => Number(a !== b) },
  { '<': (a, b) => Number(a < b) },
  { '>>>': (a, b) => a >>> b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / b },
];

const ASSIGNMENTS: Readonly<Record<string, Operator>> = {
  '=': (_, b) => b,
  '+=': (a, b) => a + b,
  '-=': (a, b) => a - b,
};

export function interpret(code: string, arrays: Arrays, parameters: readonly string[]): (...values: unknown[]) => void {
  const tokens = (code.match(/[\w.]+|>>>|!==|&&|\+\+|[-+=!]=|\S/g) ?? []).reverse();
  const variables: Record<string, number> = {};
  const next = (): string => tokens.at(-1) ?? '';
  const takes = (token: string): boolean => next() === token && tokens.pop() === token;
  function before<T>(token: string, result: T): T {
    if (!takes(token)) throw new Error(`expected ${token} before ${next()} in the code of a wall`);
    return result;
  }

  function atom(): Term {
    if (takes('(')) return { get: before(')', expression()) };
    if (takes('-')) {
      const { get } = atom();
      return { get: () => -get() };
    }
    const word = tokens.pop() ?? '';
    if (/^\d/.test(word)) return { get: () => Number(word) };
    const index = takes('[') ? before(']', expression()) : () => word;
    const store = arrays[word] ?? variables;
    return { get: () => Reflect.get(store, index()), set: (value) => Reflect.set(store, index(), value) };
  }

  function binary(level: number): Run {
    if (level === LEVELS.length) return atom().get;
    let result = binary(level + 1);
    while (next() in LEVELS[level]) {
      const [left, operator, right] = [result, LEVELS[level][tokens.pop() as string], binary(level + 1)];
      result = () => operator(left(), right());
    }
    return result;
  }

  function expression(): Run {
    const condition = binary(0);
    if (!takes('?')) return condition;
    const [then, otherwise] = [before(':', expression()), expression()];
    return () => (condition() ? then() : otherwise());
  }

  function assignment(): () => void {
    takes('let');
    const { get, set } = atom() as Required<Term>;
    if (takes('++')) return () => set(get() + 1);
    const [operator, value] = [ASSIGNMENTS[tokens.pop() as string], expression()];
    return () => set(operator(get(), value()));
  }

  function statement(): () => void {
    if (takes('{')) return before('}', statements());
    if (takes('if')) {
      const [condition, then, otherwise] = [atom().get, statement(), takes('else') ? statement() : undefined];
      return () => (condition() ? then() : otherwise?.());
    }
    if (!takes('for')) return before(';', assignment());
    before('(', undefined);
    const [start, goesOn, step, body] = [
      statement(),
      before(';', expression()),
      before(')', assignment()),
      statement(),
    ];
    return () => {
      for (start(); goesOn(); step()) body();
    };
  }

  function statements(): () => void {
    const all: (() => void)[] = [];
    while (tokens.length > 0 && next() !== '}') all.push(statement());
    return () => {
      for (const run of all) run();
    };
  }

  const run = statements();
  return (...values) => {
    for (const [index, name] of parameters.entries()) variables[name] = Number(values[index]);
    run();
  };
}
