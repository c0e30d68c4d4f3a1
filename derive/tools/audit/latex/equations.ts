/** Cuts a passage into equations as a reader would: a row may hold several, and one may run over many rows. */
import type { Passage } from './passages.ts';
import { environmentOf, outermost, Reader, splitAt, type Token, type Tokens, textOf } from './tokens.ts';
import { PROSE, QUAD, visible } from './visible.ts';

export interface Equation {
  /** What stands between its equals signs. */
  readonly sides: readonly Tokens[];
  /** Such as `i = 1, \dots, 4`. */
  readonly conditions: readonly Tokens[];
  readonly inline: boolean;
}

const BREAK = '\\\\';
/** Stands before the condition of a row of `cases`, which follows in braces. */
const CONDITION = '\\condition';

export const RELATION: RegExp = /^([=<>]|\\(ne|le|ge|ll|gg|in|approx|sim|simeq|cong|propto|to|rightarrow|mapsto))$/;
const OPERATOR = /^([-+*/]|\\(cdot|times|otimes|pm|mp))$/;
const [OPENER, CLOSER] = [/^(\(|\[|\\\{)$/, /^(\)|\]|\\\})$/];
const MOST_AHEAD = 2_000;
const GAPS = ['&', BREAK, QUAD, PROSE];

const isRelation = (text: string): boolean => RELATION.test(text);
const isFiller = ({ text }: Token): boolean => GAPS.includes(text);
const bracketsIn = (text: string): number => Number(OPENER.test(text)) - Number(CLOSER.test(text));

/** Each row of `a = \begin{cases} … \end{cases}` as an equation of its own. */
function casesOf(left: Tokens, body: Tokens, begin: Token): Token[] {
  const [mark, open, close, end] = [CONDITION, '{', '}', BREAK].map((text) => ({ ...begin, text }));
  return splitAt(body, BREAK).flatMap((row) => {
    const [value, ...condition] = splitAt(row, '&');
    const bare = value.slice(0, value.findLastIndex(({ text }) => !/^[,.;]$/.test(text) && text !== QUAD) + 1);
    // In brackets, so that no comma of a list can cut it.
    const [before, after] = ['(', ')'].map((text) => ({ ...bare[0], text }));
    return bare.length === 0 ? [] : [...left, before, ...bare, after, mark, open, ...condition.flat(), close, end];
  });
}

/** Opens the environments that only arrange equations. Matrices stay as they are. */
function unstacked(tokens: Tokens): Token[] {
  const reader = new Reader(tokens);
  let result: Token[] = [];
  while (!reader.done) {
    const token = reader.next();
    const environment = environmentOf(token.text);
    if (!environment) {
      result.push(token);
      continue;
    }
    const body = reader.environment(token);
    const hasBrace = result.at(-1)?.text === '\\{';
    const before = hasBrace ? result.slice(0, -1) : result;
    const follows = before.findLast((other) => !isFiller(other))?.text === '=';
    if (follows && (hasBrace || environment.endsWith('cases'))) {
      const start = outermost(before).findLastIndex((text) => [BREAK, ',', QUAD].includes(text)) + 1;
      result = before.slice(0, start).concat(casesOf(before.slice(start), body, token));
    } else if (/^(aligned(at)?|split|gathered|multlined)$/.test(environment) || outermost(body).includes('=')) {
      result = before.concat({ ...token, text: QUAD }, unstacked(body), { ...token, text: QUAD });
      reader.take('\\}');
    } else result = result.concat(token, body, reader.last as Token);
  }
  return result;
}

/** A word, an equation's number or dots that stand apart from the mathematics become a gap. */
function withoutRemarks(tokens: Tokens): Token[] {
  const texts = outermost(tokens);
  const edges = [-1, ...texts.flatMap((text, index) => (GAPS.includes(text) ? index : [])), texts.length];
  const runs = edges
    .slice(1)
    .map((to, at) => ({ from: edges[at] + 1, to }))
    .filter(({ from, to }) => from < to);
  const result = [...tokens];
  for (const [at, { from, to }] of runs.entries()) {
    const [last = '', next = ''] = [texts[runs[at - 1]?.to - 1], texts[runs[at + 1]?.from]];
    const isRemark = /^(\(?\\mathrm\{\}[):.,]*|\([\d.]+[a-z]?\)|\\v?dots)$/.test(texts.slice(from, to).join(''));
    if (isRemark && runs.length > 1 && !OPERATOR.test(last) && !isRelation(last) && !isRelation(next))
      result.fill({ ...tokens[from], text: PROSE }, from, to);
  }
  return result;
}

/** Decides at each gap whether the equation before it goes on. */
class Cutter {
  private readonly texts: readonly string[];
  private readonly isOneFormula: boolean;
  /** The first relation of the piece that is being read, and its brackets that are open. */
  private relation?: number;
  private open = 0;

  constructor(tokens: Tokens, isOneFormula: boolean) {
    const texts = outermost(tokens);
    const endsSentence = (index: number): boolean => [...GAPS, ','].includes(texts[index + 1] ?? BREAK);
    this.texts = texts.map((text, index) => (text === ';' || (text === '.' && endsSentence(index)) ? ',' : text));
    this.isOneFormula = isOneFormula;
  }

  /** The indices of the tokens of each piece. Of its gaps, only the commas of a list are left. */
  pieces(): number[][] {
    const { texts } = this;
    const isGap = (index: number): boolean => texts[index] === ',' || GAPS.includes(texts[index]);
    const pieces: number[][] = [[]];
    for (let index = 0; index < texts.length; ) {
      const [piece, from] = [pieces[pieces.length - 1], index];
      while (isGap(index)) index++;
      if (index === texts.length) break;
      if (index > from && piece.length > 0 && this.endsAt(from, index)) {
        pieces.push([]);
        [this.relation, this.open] = [undefined, 0];
        continue;
      }
      const comma = texts.slice(from, index).indexOf(',');
      const isStray = piece.length === 0 || isRelation(texts[index]) || (this.open === 0 && texts[index] === '+');
      if (comma >= 0 && !isStray) piece.push(from + comma);
      if (isRelation(texts[index])) this.relation ??= index;
      this.open = Math.max(0, this.open + bracketsIn(texts[index]));
      piece.push(index++);
    }
    return pieces.filter((piece) => piece.length > 0);
  }

  /** Where the next relation is, if it comes before the next comma, and in this row unless `mayBreak`. */
  private relationAfter(start: number, mayBreak: boolean): number | undefined {
    for (let [index, open] = [start, 0]; index < Math.min(this.texts.length, start + MOST_AHEAD); index++) {
      const text = this.texts[index];
      if (isRelation(text)) return index;
      if ((text === ',' && open <= 0) || (text === BREAK && !mayBreak)) break;
      open += bracketsIn(text);
    }
    return undefined;
  }

  private endsAt(from: number, to: number): boolean {
    const gap = this.texts.slice(from, to);
    const [last, next] = [this.texts[from - 1], this.texts[to]];
    const [hasComma, hasBreak] = [gap.includes(','), gap.includes(BREAK)];
    if (OPERATOR.test(last) || isRelation(last) || OPENER.test(last) || isRelation(next)) return false;
    if (this.relation === undefined) return hasComma && hasBreak && this.open === 0;

    const relation = this.relationAfter(to, hasComma);
    const isAligned = relation !== undefined && this.texts[relation - 1] === '&';
    if (this.open > 0) return hasBreak && isAligned;
    if (relation === undefined) return (gap.includes(PROSE) || (hasComma && gap.length > 1)) && !OPERATOR.test(next);
    if (next !== '-') return !OPERATOR.test(next);
    // Where no equals sign is aligned, a row that goes on is indented.
    const isFlush =
      !gap.includes(QUAD) && [-1, 1].every((step) => this.texts[(this.relation as number) + step] !== '&');
    return hasComma || isAligned || (hasBreak && !this.isOneFormula && (isFlush || !gap.includes('&')));
  }
}

/** The letter that a piece such as `i = 1, 2` or `(0 < i \le 8)` is about. */
function letterOf(piece: Tokens): string | undefined {
  const texts = piece.map(({ text }) => text);
  const at = texts.findIndex((text) => !/^[(\d]$/.test(text) && !isRelation(text));
  return isRelation(texts[at + 1] ?? '') && !/^[xyz]$/.test(texts[at]) ? texts[at] : undefined;
}

function hasIndex({ sides }: Equation, letter: string): boolean {
  const subscriptAt = (side: Tokens, at: number): Tokens => new Reader(side.slice(at + 2, at + 20)).until('}') ?? [];
  return sides.some((side) =>
    side.some(({ text }, at) => text === '_' && subscriptAt(side, at).some((token) => token.text === letter)),
  );
}

/** `w_{1-4} = 1/9` is `w_i = 1/9` for i = 1-4. */
function withRange(equation: Equation): Equation {
  const [left, ...others] = equation.sides;
  if (!/^([wWt]|\\omega)_\{\d+([-,]|\\dots)[^{}]*\}$/.test(textOf(left))) return equation;
  const [letter, equals] = ['i', '='].map((text) => ({ ...left[2], text }));
  const condition = [letter, equals, ...left.slice(3, -1)];
  return {
    ...equation,
    sides: [left.toSpliced(3, left.length - 4, letter), ...others],
    conditions: [...equation.conditions, condition],
  };
}

export function equationsIn({ kind, tokens: raw }: Passage): Equation[] {
  const tokens = withoutRemarks(unstacked(visible(raw)));
  const equations: (Equation & { conditions: Tokens[] })[] = [];
  // A condition holds for the equations since the one before it.
  let [first, isAfterCondition] = [0, false];
  for (const indices of new Cutter(tokens, kind === 'multline').pieces()) {
    const [piece, ...conditions] = splitAt(
      indices.map((index) => tokens[index]),
      CONDITION,
    );
    const letter = letterOf(piece);
    const bound = letter ? equations.slice(first).filter((equation) => hasIndex(equation, letter)) : [];
    for (const equation of bound) equation.conditions.push(piece);
    if (bound.length === 0) {
      if (isAfterCondition) first = equations.length;
      equations.push({
        sides: splitAt(piece, '=').filter((side) => side.length > 0),
        conditions,
        inline: kind === 'inline',
      });
    }
    isAfterCondition = bound.length > 0;
  }
  return equations.filter(({ sides }) => sides.length > 0).map(withRange);
}

/** The values that a condition gives its index, if it can be read. `all` are those that the index may have. */
export function rangeIn(condition: Tokens, letter: string, all: readonly string[]): string[] | undefined {
  const text = condition
    .filter((token) => !isFiller(token))
    .map((token) => (token.text === letter ? '#' : token.text))
    .join('')
    .replace(/\\?[{}]|[()]|[,.;]+(?=\}?$)/g, '')
    .replace(/\b[qQ]-1/, all[all.length - 1])
    .replace(/,?\\dots,?|--?|\\sim/g, '~');
  const between = (low: number, high: number): string[] =>
    all.filter((value) => Number(value) >= low && Number(value) <= high);
  const [, list] = /^#(?:=|\\in)((?:\d+(?:~\d+)?|[xyz])(?:,(?:\d+(?:~\d+)?|[xyz]))*)$/.exec(text) ?? [];
  if (list) return list.split(',').flatMap((item) => (item.includes('~') ? between(...boundsOf(item)) : item));
  const [, low, high] = /^(\d+)\\le#\\le(\d+)$/.exec(text) ?? [];
  if (low) return between(Number(low), Number(high));
  return /^#(\\ne0|>0|\\ge1)$/.test(text) ? between(1, Number.POSITIVE_INFINITY) : undefined;
}

const boundsOf = (range: string): [number, number] => range.split('~').map(Number) as [number, number];
