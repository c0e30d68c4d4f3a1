/** Sorts a file's statements into formulas to judge, temporaries and loads, and writes the temporaries into the formulas. */
import { InputError, within } from '../../../common/errors.ts';
import { type Expression, parseExpression } from '../../../common/expression.ts';
import { memo } from '../../../common/memo.ts';
import { listOf, quote } from '../../../common/text.ts';
import { expand } from '../../algebra/expand.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { type Code, readCode } from './code.ts';
import { exactly, withDecimalsNamed } from './decimals.ts';
import { type Assignment, PATH, readAssignments } from './formula-file.ts';
import { listsOf } from './lists.ts';
import { guessFor, type Names, namesIn, sampleOf, translator } from './names.ts';
import { vocabularyOf } from './vocabulary.ts';

export interface Claim {
  readonly name: string;
  readonly statement: Assignment;
  /** Multiplied out, with each decimal as a name. A list has none. */
  readonly typed?: Polynomial;
}

export interface ReadOptions {
  readonly names?: Names;
  /** Hears of the statements that are neither judged nor used. */
  onUnused?(targets: readonly string[]): void;
}

interface Entry {
  readonly statement: Assignment;
  readonly name: string;
  readonly index: number;
}

const IS_PATH = new RegExp(`^\\s*${PATH}(\\([\\w, ]*\\))?\\s*$`);

/** How many temporaries may wait on ones that are defined after them. */
const MOST_OPEN = 100;

export function readClaims(source: string, scheme: Scheme, { names, onUnused }: ReadOptions = {}): Claim[] {
  const { defined, inputs, has } = vocabularyOf(scheme);
  const lists = listsOf(scheme);
  const statements = readAssignments(source);
  // A code may have one rate for several moments, and an x of its own.
  const shadowed = statements.map(({ target }) => target).filter((target) => /^[xyz]$/.test(target));
  const isOurs = (name: string): boolean => (has(name) && !shadowed.includes(name)) || name === 'omega';
  const given = { ...within('names', () => namesIn(source)), ...names };
  const translate = memo(translator(given, (name) => isOurs(name) || lists.has(name)));
  const isFormula = (meaning: string): boolean => !IS_PATH.test(meaning);
  const entries = statements.map(
    (statement, index): Entry => ({ statement, name: translate(statement.target), index }),
  );
  const assigned = new Set(entries.map(({ name }) => name));
  const context = {
    isValue: (name: string) =>
      [translate(name)].some((meaning) => isOurs(meaning) || isFormula(meaning) || assigned.has(meaning)),
    types: new Set(entries.flatMap(({ statement }) => statement.types)),
  };
  const codeOf = memo(({ statement }: Entry): Code => statement.locate(() => readCode(statement.text, context)));
  const earlier = (name: string, index: number): Entry | undefined =>
    entries.findLast((other) => other.index < index && other.name === name);
  const later = (name: string, index: number): Entry | undefined =>
    entries.find((other) => other.index > index && other.name === name);

  /** The formula that a statement states, if it does. One that only fetches a value from the user's arrays does not. */
  function subjectOf({ statement: { target, text, operator }, name, index }: Entry): string | undefined {
    if (later(name, index)?.statement.operator) return undefined;
    const isCopy = !operator && IS_PATH.test(text);
    if (/^f\d+$/.test(name) && has(name)) {
      const words = text.match(new RegExp(`${PATH}(\\([\\w,]*\\))?`, 'g')) ?? [];
      return operator || (!isCopy && words.some((word) => translate(word) === name))
        ? name.replace('f', 'post')
        : undefined;
    }
    if (isCopy && text.trim() !== target) {
      const origin = translate(text.replace(/\s/g, ''));
      if (origin === name || (/^(rho|u[xyz])$/.test(name) && !context.isValue(origin))) return undefined;
    }
    return defined.includes(name) || lists.has(name) ? name : undefined;
  }

  const subjects = new Map(
    entries.flatMap((entry) => [subjectOf(entry) ?? []].flat().map((name) => [entry, name] as const)),
  );
  const definitionOf = (name: string, { index }: Entry): Entry | undefined =>
    isOurs(name) || isFormula(name) ? undefined : (earlier(name, index) ?? later(name, index));
  /** What `+=` adds to. */
  const startOf = ({ statement, name, index }: Entry): Entry | undefined => {
    const start = statement.operator && earlier(name, index);
    return start && (start.statement.operator || !inputs.includes(name)) ? start : undefined;
  };

  // Only what a formula comes to use is read, so the rest may be any code.
  const needed = new Set([...subjects.keys()].filter(({ name }) => !lists.has(name)));
  const unknown = new Map<string, { entry: Entry; offset?: number }>();
  for (const entry of needed) {
    const uses = [
      ...codeOf(entry).names,
      ...(entry.statement.operator && !startOf(entry) ? [{ name: entry.statement.target, offset: undefined }] : []),
    ];
    for (const { name, offset } of uses) {
      const meaning = translate(name);
      const definition = definitionOf(meaning, entry);
      if (definition) needed.add(definition);
      else if (!isOurs(meaning) && !isFormula(meaning) && !unknown.has(meaning))
        unknown.set(meaning, { entry, offset });
    }
    needed.add(startOf(entry) ?? entry);
  }

  const unused = entries.filter(
    (entry) => !needed.has(entry) && !isOurs(entry.name) && !lists.has(entry.name) && !isFormula(entry.name),
  );
  const formulas = [...defined, ...lists.keys()];
  const shapeOf = (name: string): string => name.replace(/\d+$/, '#').replace(/_[xyz]+$/, '_#');
  const shapes = new Set(formulas.map(shapeOf));
  // It would be worse to pass over a formula whose name is mistyped than to stop.
  const mistyped = unused.filter(({ name }) => subjects.size === 0 || shapes.has(shapeOf(name)));
  const advice = (name: string, known: readonly string[]): string => {
    const guess = guessFor(name, known);
    return guess ? `; did you mean "${guess}"?` : '';
  };
  const problems = [
    ...[...unknown].map(([name, { entry, offset }]) => ({
      entry,
      text: `${entry.statement.placeOf(offset)}: unknown name ${quote(name)}${advice(name, [...defined, ...inputs])}`,
    })),
    ...mistyped.slice(0, 20).map((entry) => ({
      entry,
      text: `${entry.statement.placeOf()}: ${entry.name}: ${scheme.name} has no such formula${advice(entry.name, formulas)}`,
    })),
  ].sort((a, b) => a.entry.index - b.entry.index);
  if (problems.length > 0) {
    const help = `say which of ours each is, with --name yours=ours or a line "# names: yours=ours"; ${sampleOf([...defined, ...inputs])}`;
    throw new InputError([...problems.map(({ text }) => text), help].join('\n'));
  }
  if (subjects.size === 0) {
    const targets = listOf(
      entries.slice(0, 5).map(({ statement }) => statement.target),
      'and',
    );
    throw new InputError(
      `${entries[0].statement.placeOf()}: there is no formula to check; ${targets}: an input of the collision has none`,
    );
  }
  if (unused.length > 0) onUnused?.([...new Set(unused.map(({ statement }) => statement.target))]);

  const ofFormula = memo((formula: string) =>
    within(`the name that stands for ${formula}`, () =>
      expand(parseExpression(formula), (name) => {
        if (isOurs(name)) return Polynomial.variable(name);
        throw new InputError(`unknown name ${quote(name)}${advice(name, [...defined, ...inputs])}`);
      }),
    ),
  );
  const open = new Set<Entry>();
  const polynomialOf: (entry: Entry) => Polynomial = memo((entry: Entry) => {
    const { statement } = entry;
    if (open.has(entry) || open.size > MOST_OPEN) {
      throw new InputError(`${statement.placeOf()}: ${statement.target} is used before it has a value`);
    }
    open.add(entry);
    const meaningOf = (name: string): Polynomial => {
      const [meaning, definition] = [translate(name), definitionOf(translate(name), entry)];
      return definition
        ? polynomialOf(definition)
        : isFormula(meaning)
          ? ofFormula(meaning)
          : Polynomial.variable(meaning);
    };
    const { expression: right, names: used } = codeOf(entry);
    const values = new Map(used.map(({ name }) => [name, meaningOf(name)]));
    const start = startOf(entry);
    if (statement.operator) values.set('', start ? polynomialOf(start) : meaningOf(statement.target));
    const left: Expression = { kind: 'name', name: '' };
    const expression: Expression = statement.operator
      ? { kind: 'binary', operator: statement.operator, left, right }
      : right;
    open.delete(entry);
    return statement.locate(() => {
      try {
        return expand(withDecimalsNamed(expression), (name) => values.get(name) ?? Polynomial.variable(name));
      } catch (error) {
        // As names, decimals may make a divisor a sum, or an exponent no number.
        if (!(error instanceof InputError)) throw error;
        return expand(expression, (name) => exactly(values.get(name) as Polynomial));
      }
    });
  });
  // In the order of the file, so that a long chain of temporaries needs no deep recursion.
  for (const entry of entries) if (needed.has(entry)) polynomialOf(entry);
  return [...subjects].map(([entry, name]) => ({
    name,
    statement: entry.statement,
    typed: needed.has(entry) ? polynomialOf(entry) : undefined,
  }));
}
