/** Finds the mathematics in a document: displays with the label of each row, formulas in the text, and tables. */
import { InputError } from '../../../../common/errors.ts';
import { environmentOf, isSpace, Reader, splitAt, type Token, type Tokens, textOf } from './tokens.ts';

export interface Passage {
  /** A `multline` is one equation, however many rows it has. */
  readonly kind: 'inline' | 'display' | 'multline';
  readonly tokens: Tokens;
}

export interface Table {
  readonly headings: readonly string[];
  readonly rows: readonly (readonly Tokens[])[];
}

const ONE_NUMBER = /^(equation|displaymath|multline|dmath)$/;
const MANY_NUMBERS = /^(x{0,2}align(at)?|flalign|gather|(IEEE|sub)?eqnarray|empheq)$/;
const HAS_COLUMNS = /^(x{0,2}alignat|IEEEeqnarray|empheq)$/;
const UNNUMBERED = /^\\(nonumber|notag|IEEEnonumber)$/;
const CLOSERS: Readonly<Record<string, string>> = { '\\[': '\\]', '\\(': '\\)', $: '$' };

export const isDisplay = (environment: string): boolean =>
  ONE_NUMBER.test(environment) || MANY_NUMBERS.test(environment);

function argumentOf(command: string, tokens: Tokens): string | undefined {
  const at = tokens.findIndex(({ text }) => text === command);
  if (at < 0) return undefined;
  const reader = new Reader(tokens.slice(at + 1));
  reader.take('*');
  return textOf(reader.argument()).replace(/\s+/g, ' ').trim();
}

/** A row without a number belongs to the next one that has a number, and so has its label. */
function labelled(rows: readonly Tokens[], shared?: string): Token[] {
  const labels: (string | undefined)[] = [];
  for (const [index, row] of [...rows.entries()].reverse()) {
    const inherited = row.some(({ text }) => UNNUMBERED.test(text)) ? labels[index + 1] : undefined;
    labels[index] = argumentOf('\\label', row) ?? argumentOf('\\tag', row) ?? inherited;
  }
  return rows.flatMap((row, index) => {
    const tokens = index + 1 < rows.length && row.length > 0 ? [...row, { ...row[row.length - 1], text: '\\\\' }] : row;
    return tokens.map((token) => ({ ...token, label: labels[index] ?? shared }));
  });
}

function displayOf(environment: string, body: Tokens, shared?: string): Passage {
  const reader = new Reader(body);
  if (HAS_COLUMNS.test(environment)) {
    reader.optional();
    reader.argument();
  }
  const tokens = reader.rest();
  const rows = MANY_NUMBERS.test(environment) ? splitAt(tokens, '\\\\') : [tokens];
  return { kind: environment === 'multline' ? 'multline' : 'display', tokens: labelled(rows, shared) };
}

function tableOf(body: Tokens): Table {
  const reader = new Reader(body);
  reader.optional();
  reader.argument();
  const [headings, ...rows] = splitAt(reader.rest(), '\\\\').map((row) => splitAt(row, '&'));
  const formulaIn = (cell: Tokens): Tokens => splitAt(cell, '$')[1] ?? [];
  return {
    headings: headings.map((cell) => textOf(cell).trim()),
    rows: rows.map((row) => row.map(formulaIn)).filter((row) => row.some((cell) => cell.length > 0)),
  };
}

/** What follows `$`, `$$`, `\(` or `\[`, which has been read. */
function delimited(opener: Token, reader: Reader): Passage | undefined {
  const isDouble = opener.text === '$' && reader.peek() === '$';
  if (isDouble) reader.next();
  const isInline = !isDouble && opener.text !== '\\[';
  const tokens = reader.until(CLOSERS[opener.text], ...(isInline ? ['\\par'] : []));
  if (!tokens && !isInline) throw new InputError(`line ${opener.line}: this display is never closed`);
  if (isDouble) reader.take('$');
  // A stray dollar sign must not turn the rest of a paper inside out.
  if (tokens && reader.last?.text === '\\par') reader.push(tokens);
  else if (tokens) return { kind: isInline ? 'inline' : 'display', tokens: labelled([tokens]) };
  return undefined;
}

/**
 * Whether a passage goes on from the one before it: a display that is broken in two at a sign, or a matrix that is set
 * apart from its name, as in "$K =$ $\left( … \right)$".
 */
function continues(before: Passage, after: Passage, isAdjacent: boolean): boolean {
  const [end, start] = [before.tokens.slice(-12), after.tokens.slice(0, 12)].map((tokens) =>
    textOf(tokens).replace(/\\(left|right)\s*\.|\\(q?quad|nonumber|par)|[\s&]/g, ''),
  );
  if (end.endsWith('=') && after.tokens.some(({ text }) => environmentOf(text))) return true;
  return (
    isAdjacent && before.kind !== 'inline' && after.kind !== 'inline' && (/[-+=]$/.test(end) || /^[-+=]/.test(start))
  );
}

export function passagesIn(document: Tokens): { passages: Passage[]; tables: Table[] } {
  const reader = new Reader(document);
  const passages: Passage[] = [];
  const tables: Table[] = [];
  let shared: string | undefined;
  let isAdjacent = false;
  function add(passage: Passage): void {
    const before = passages.at(-1);
    if (before?.tokens[0] && continues(before, passage, isAdjacent)) {
      const tokens = before.tokens.concat({ ...before.tokens[before.tokens.length - 1], text: '\\\\' }, passage.tokens);
      passages[passages.length - 1] = { ...passage, tokens };
    } else passages.push(passage);
    isAdjacent = true;
  }

  while (!reader.done) {
    const token = reader.next();
    const environment = environmentOf(token.text) ?? '';
    if (isDisplay(environment)) {
      add(displayOf(environment, reader.environment(token), shared));
    } else if (/^(longtable|tabular)$/.test(environment)) {
      const body = reader.environment(token);
      tables.push(tableOf(body));
      reader.push(body);
    } else if (environment === 'subequations' || token.text === '\\end{subequations}') {
      shared = environment && reader.take('\\label') ? textOf(reader.argument()) : undefined;
    } else if (Object.hasOwn(CLOSERS, token.text)) {
      const passage = delimited(token, reader);
      if (passage) add(passage);
    } else isAdjacent &&= isSpace(token.text);
  }
  const isBare = passages.length === 0 && document.every(({ text }) => text !== '\\begin{document}');
  // Equations that were pasted without their environment have a line each.
  const rows = document.map((token) => (/^(\n|\\par)$/.test(token.text) ? { ...token, text: '\\\\' } : token));
  return { passages: isBare ? [displayOf('align', rows)] : passages, tables };
}
