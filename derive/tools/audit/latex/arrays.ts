/** Judges what is set as rows of entries: the matrix K, the sets of populations, and the tables that `derive` prints. */
import { attempted, InputError } from '../../../../common/errors.ts';
import { format } from '../../../algebra/format.ts';
import { Polynomial } from '../../../algebra/polynomial.ts';
import type { Rational } from '../../../algebra/rational.ts';
import { orthogonalBasis } from '../../../method/basis.ts';
import { tabulate } from '../../../scheme/monomial.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { chaptersOf } from '../../document/outline.ts';
import { exactly } from '../decimals.ts';
import { type List, listSides, listsOf } from '../lists.ts';
import { compareExactly, type Finding, MATCH, type Sides } from '../verdict.ts';
import { vocabularyOf } from '../vocabulary.ts';
import type { Outcome, Parsed } from './chain.ts';
import { agreeInDoubles, polynomialOf } from './equality.ts';
import { MATRICES } from './known.ts';
import { Macros } from './macros.ts';
import { type Meaning, scalar } from './meaning.ts';
import { PLAIN_LATEX, type Symbols } from './notation.ts';
import type { Table } from './passages.ts';
import { type Tokens, textOf } from './tokens.ts';
import { type Node, parseSide } from './tree.ts';
import { visible } from './visible.ts';

const compareSides = (sides: Sides): Finding => (agreeInDoubles(sides) ? MATCH : compareExactly(sides));

function entryOf(scheme: Scheme, meaning: Meaning, node: Node): Polynomial {
  const polynomial = polynomialOf(scheme, scalar(meaning.of(node)));
  if (!polynomial) throw new InputError('an entry is not a polynomial');
  return exactly(polynomial);
}

function numbersIn(scheme: Scheme, meaning: Meaning, nodes: readonly Node[]): Rational[] {
  return nodes.map((node) => {
    const { constant } = entryOf(scheme, meaning, node);
    if (!constant) throw new InputError('an entry is not a number');
    return constant;
  });
}

function judgeList(list: List, entries: readonly Rational[], separator: string): Finding {
  const finding = compareSides(listSides(entries, list));
  const texts = list.entries.map((entry) => format(Polynomial.from(entry), PLAIN_LATEX));
  return finding.status === 'match' ? finding : { ...finding, corrected: texts.join(separator) };
}

function judgeMatrix(scheme: Scheme, meaning: Meaning, name: string, node: Node): Outcome[] {
  const { length } = scheme.velocities;
  const rows = node.kind === 'matrix' ? node.rows : [];
  if (rows.length !== length || rows.some(({ entries }) => entries.length !== length))
    throw new InputError(`it is not a matrix of ${length} by ${length} numbers`);
  return rows.map(({ entries, tokens }, index) => {
    // A row of the transpose is a basis vector.
    const [id, list]: [string, List] =
      name === 'K'
        ? [`Krow${index}`, listsOf(scheme).get(`Krow${index}`) as List]
        : [`K${index}`, { kind: 'column', entries: orthogonalBasis(scheme)[index].values }];
    return { ...judgeList(list, numbersIn(scheme, meaning, entries), ' & '), id, left: tokens, right: tokens };
  });
}

/** A basis vector or a ket that is given by its value at each velocity. */
function columnOf(scheme: Scheme, meaning: Meaning, node: Node): { id: string; list: List } | undefined {
  const left = attempted(() => entryOf(scheme, meaning, node));
  if (left instanceof InputError || (left.constant && node.kind !== 'bracket')) return undefined;
  const polynomial = left.substitute((name) => (/^[KT]\d+$/.test(name) ? vocabularyOf(scheme).get(name) : undefined));
  const isPlain = polynomial.terms.every(({ powers }) =>
    powers.every(([axis, power]) => /^[xyz]$/.test(axis) && power > 0),
  );
  return isPlain ? { id: format(left), list: { kind: 'column', entries: tabulate(polynomial, scheme) } } : undefined;
}

/** Nothing, unless the left-hand side is the matrix K, one of its columns, or one of the sets. */
export function judgeArray(
  scheme: Scheme,
  symbols: Symbols,
  meaning: Meaning,
  { sides, parsed }: Parsed,
): Outcome[] | undefined {
  const [first, last] = [parsed[0], parsed[parsed.length - 1]];
  if (sides.length < 2 || first instanceof InputError || last instanceof InputError) return undefined;
  const place = { left: sides[0], right: sides[sides.length - 1] };
  const name = (first.node.kind === 'symbol' && symbols.meaningOf(first.node)) || '';
  if (MATRICES.includes(name)) return judgeMatrix(scheme, meaning, name, last.node);

  const entries = last.node.kind === 'list' ? last.node.entries : [last.node];
  const set = listsOf(scheme).get(name);
  if (set && place.right[0].text !== '\\{') throw new InputError(`${name} is a set of populations, and this is no set`);
  const subject = set
    ? { id: name, list: set }
    : entries.length === scheme.velocities.length && columnOf(scheme, meaning, first.node);
  if (!subject) return undefined;
  const { corrected, ...finding } = judgeList(subject.list, numbersIn(scheme, meaning, entries), ', ');
  const enclosed = corrected !== undefined && { corrected: set ? `\\{${corrected}\\}` : `(${corrected})` };
  return [{ ...finding, ...enclosed, id: subject.id, ...place }];
}

/**
 * Compares the cells of a table that has the headings of one of the derivation's. Those with a `=` are equations. Tables
 * with the same headings count in order, so `earlier` are those before it.
 */
export function judgeTable(
  scheme: Scheme,
  meaning: Meaning,
  { headings, rows }: Table,
  earlier: readonly Table[],
): (Outcome | { cell: Tokens; reason: string })[] {
  const isAlike = (other?: Pick<Table, 'headings'>): boolean => other?.headings.join() === headings.join();
  const derived = chaptersOf(scheme).filter(({ table }) => isAlike(table))[earlier.filter(isAlike).length]?.table?.rows;
  const macros = new Macros();
  const entriesIn = (tokens: Tokens): Polynomial[] => {
    const { node } = parseSide(visible(tokens));
    return (node.kind === 'list' ? node.entries : [node]).map((entry) => entryOf(scheme, meaning, entry));
  };
  const judgeCell = (cell: Tokens, text = ''): Finding => {
    if (text === '') throw new InputError(`the table of ${scheme.name} has no such entry`);
    const own = macros.expand({ text });
    if (textOf(visible(cell)) === textOf(visible(own))) return MATCH;
    const [written, wanted] = [entriesIn(cell), entriesIn(own)];
    if (written.length !== wanted.length) throw new InputError(`it should have ${wanted.length} components`);
    const findings = written.map((entry, index) => compareSides({ written: entry, derived: wanted[index] }));
    const wrong = findings.find(({ status }) => status !== 'match');
    return wrong ? { ...wrong, corrected: text } : MATCH;
  };
  return (derived ? rows : []).flatMap((row, index) =>
    row.flatMap((cell, column) => {
      if (cell.length === 0 || headings[column] === 'Index' || cell.some(({ text }) => text === '=')) return [];
      const finding = attempted(() => judgeCell(cell, derived?.[index]?.[column]?.replace(/.*=/, '')));
      if (finding instanceof InputError) return { cell, reason: finding.message };
      return { ...finding, id: `${headings[column].toLowerCase()}[${index}]`, left: cell, right: cell };
    }),
  );
}
