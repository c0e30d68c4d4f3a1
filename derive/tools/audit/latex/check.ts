/** Checks the equations of a paper in LaTeX. Each gets a verdict, or the reason why it has none. */
import { groupBy } from '../../../../common/collections.ts';
import { attempted, InputError, within } from '../../../../common/errors.ts';
import { formatCalculation } from '../../../algebra/calculation.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { namesIn } from '../names.ts';
import { scaleNotes } from '../scale.ts';
import type { Place, Report, Selection, Unjudged, Verdict } from '../verdict.ts';
import { judgeArray, judgeTable } from './arrays.ts';
import { Chain, type Outcome, type Parsed } from './chain.ts';
import { equationsIn } from './equations.ts';
import { type FileReader, Macros } from './macros.ts';
import { Meaning } from './meaning.ts';
import { Symbols } from './notation.ts';
import { type Passage, passagesIn } from './passages.ts';
import { keyOf } from './symbols.ts';
import { isSpace, type Token, type Tokens, writtenAs } from './tokens.ts';
import { type Node, parseSide } from './tree.ts';

function placeOf(left: Tokens, rest: Tokens = []): Place {
  const { line, source } = left.find(({ text }) => !isSpace(text)) ?? left[0];
  const label = [...left, ...rest].find((token) => token.label)?.label;
  return { line, ...(label && { label }), ...(source.file && { file: source.file }) };
}

function unjudgedOf([left, ...rest]: readonly Tokens[], reason: string): Unjudged {
  return { ...placeOf(left, rest.flat()), left: writtenAs(left), written: writtenAs(rest.flat()), reason };
}

/** A passage that cannot even be cut into equations counts as one. */
function parsedIn(passage: Passage): Parsed[] {
  const equations = attempted(() => equationsIn(passage));
  if (equations instanceof InputError)
    return [{ sides: [passage.tokens], parsed: [equations], conditions: [], inline: passage.kind === 'inline' }];
  return equations.map((equation) => ({
    ...equation,
    parsed: equation.sides.map((side) => attempted(() => parseSide(side))),
  }));
}

/** The symbol that an equation gives a formula to, as a key. A number in the text is the value in one run. */
function definedBy({ parsed, conditions, inline }: Parsed): string | undefined {
  const [left, right] = [parsed[0], parsed[parsed.length - 1]];
  if (left instanceof InputError || right instanceof InputError || parsed.length < 2) return undefined;
  if (conditions.length > 0 || right.strays.length > 0 || (inline && right.symbols.length === 0)) return undefined;
  const { node } = left;
  if (node.kind !== 'power') return node.kind === 'symbol' ? keyOf(node) : undefined;
  return node.base.kind === 'symbol' && node.exponent.kind === 'number'
    ? `${keyOf(node.base)}^${node.exponent.text}`
    : undefined;
}

class Paper {
  private readonly scheme: Scheme;
  private readonly symbols: Symbols;
  /** Of the symbols that have just one. */
  private readonly definitions: ReadonlyMap<string | undefined, Parsed>;
  private readonly borrowed = new Set<Parsed>();
  private readonly outcomes: Outcome[] = [];
  private readonly failures: { equation?: Parsed; entry: Unjudged }[] = [];

  constructor(scheme: Scheme, symbols: Symbols, definitions: ReadonlyMap<string | undefined, Parsed>) {
    this.scheme = scheme;
    this.symbols = symbols;
    this.definitions = definitions;
  }

  /** An equation cannot lean on itself. */
  meaningFor(equation?: Parsed): Meaning {
    return new Meaning(this.scheme, this.symbols, (key): Node | undefined => {
      const definition = this.definitions.get(key);
      const side = definition !== equation && definition?.parsed.at(-1);
      return side && !(side instanceof InputError) ? side.node : undefined;
    });
  }

  judge(equation: Parsed): void {
    const meaning = this.meaningFor(equation);
    const chain = new Chain(this.scheme, meaning, equation);
    const outcomes = attempted(() => judgeArray(this.scheme, this.symbols, meaning, equation) ?? chain.outcomes());
    if (outcomes instanceof InputError) {
      if (!equation.inline || this.isAboutUs(equation))
        this.failures.push({ equation, entry: unjudgedOf(equation.sides, outcomes.message) });
      return;
    }
    const used = [...meaning.borrowed].map((key) => this.definitions.get(key) as Parsed);
    const notes = used.map(({ sides: [left] }) => `It is judged with ${writtenAs(left)} as on line ${left[0].line}.`);
    for (const definition of used) this.borrowed.add(definition);
    for (const outcome of outcomes)
      this.outcomes.push(outcome.status === 'match' ? outcome : { ...outcome, notes: [...outcome.notes, ...notes] });
    for (const [side, reason] of chain.skipped)
      this.add({ cell: side, reason: `in one side of an equation, ${reason}` });
  }

  add(result: Outcome | { cell: Tokens; reason: string }): void {
    if ('cell' in result) this.failures.push({ entry: unjudgedOf([result.cell], result.reason) });
    else this.outcomes.push(result);
  }

  report(): Report {
    const wrong = this.outcomes.flatMap(({ status, claim }) => (status === 'mismatch' && claim) || []);
    const scales = scaleNotes(this.scheme, wrong);
    const formulas = this.outcomes.map(
      ({ id, left, right, status, residual, derived, claim, notes, ...details }): Verdict => ({
        id: id ?? writtenAs(left),
        ...placeOf(left, right),
        status,
        residual,
        written: writtenAs(right),
        ...details,
        ...(derived && { corrected: formatCalculation(derived, this.symbols.notation) }),
        notes: [...notes, ...((claim && scales.get(claim)) ?? [])],
      }),
    );
    const unjudged = this.failures.filter(({ equation }) => !equation || !this.borrowed.has(equation));
    return { formulas, unjudged: unjudged.map(({ entry }) => entry) };
  }

  /** The text is full of `$Re = 100$` and the like. Only what starts with one of our symbols is worth a mention. */
  private isAboutUs({ parsed: [left, right] }: Parsed): boolean {
    if (!right || left instanceof InputError || left.node.kind !== 'symbol') return false;
    return !/^([xyz]|[\d.]*)$/.test(this.symbols.meaningOf(left.node) ?? '');
  }
}

export function checkLatex(
  text: string,
  scheme: Scheme,
  options: Selection & { readonly readFile?: FileReader },
): Report {
  const [from, to] = options.lines ?? [1, Number.POSITIVE_INFINITY];
  const isChosen = ({ source, line }: Token): boolean => (source.at ?? line) >= from && (source.at ?? line) <= to;
  const macros = new Macros(options.readFile);
  const { passages, tables } = passagesIn(macros.expand({ text }));
  const equations = passages.filter(({ tokens }) => tokens.length > 0).flatMap(parsedIn);
  const chosen = equations.filter(({ sides }) => isChosen(sides[0][0]));

  const seen = [...chosen, ...equations].flatMap(({ parsed }) =>
    parsed.flatMap((side) => (side instanceof InputError ? [] : side.symbols)),
  );
  const names = { ...within('names', () => namesIn(text)), ...options.names };
  const definitions = [...new Map([...groupBy(equations, definedBy), ...groupBy(chosen, definedBy)])];
  const single = new Map(definitions.flatMap(([key, [first, second]]) => (second ? [] : [[key, first] as const])));
  const paper = new Paper(scheme, new Symbols(scheme, names, macros, seen), single);

  for (const [index, table] of tables.entries()) {
    for (const result of judgeTable(scheme, paper.meaningFor(), table, tables.slice(0, index)))
      if (isChosen(('cell' in result ? result.cell : result.left)[0])) paper.add(result);
  }
  for (const equation of chosen) paper.judge(equation);
  for (const { token, name } of macros.missing)
    if (isChosen(token)) paper.add({ cell: [token], reason: `the file ${name} could not be read` });
  return paper.report();
}
