/** Sorts the statements of a formula file into formulas, temporaries and loads, and judges each formula on its own. */
import { attempted, InputError, within } from '../../../common/errors.ts';
import { quote } from '../../../common/text.ts';
import { format } from '../../algebra/format.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { blank, PATH, readAssignments, returnsIn } from './formula-file.ts';
import { constantsIn } from './indices.ts';
import { type Claim, claimOf, judge, subjectsOf } from './judge.ts';
import { formatList, type List, listSides, listsOf, parseList } from './lists.ts';
import { adviceFor, namesIn, sampleOf } from './names.ts';
import { scaleNotes } from './scale.ts';
import { type Entry, isPath, type Needs, Scope } from './scope.ts';
import { compareExactly, type Finding, type Report, type Selection, type Unjudged } from './verdict.ts';
import { vocabularyOf } from './vocabulary.ts';

/** Why a temporary is not judged. */
export const UNUSED = 'no formula uses it';

/** The formula that a statement states, if it does. One that only fetches a value from the user's arrays does not. */
function subjectOf(
  scheme: Scheme,
  scope: Scope,
  { statement: { target, text, operator }, name }: Entry,
): string | undefined {
  const isCopy = !operator && isPath(text);
  if (/^f\d+$/.test(name) && scope.isOurs(name)) {
    const words = text.match(new RegExp(`${PATH}(\\([\\w,]*\\))?`, 'g')) ?? [];
    const isInPlace = operator || (!isCopy && words.some((word) => scope.translate(word) === name));
    return isInPlace ? name.replace('f', 'post') : undefined;
  }
  if (isCopy && text.trim() !== target) {
    const origin = scope.translate(text.replace(/\s/g, ''));
    if (origin === name || (/^(rho|u[xyz])$/.test(name) && !scope.isValue(origin))) return undefined;
  }
  return vocabularyOf(scheme).defined.includes(name) || listsOf(scheme).has(name) ? name : undefined;
}

/** These two may be loads, or formulas: a statement of a name that stands for a formula, and one of a population. */
function isDoubtful(scope: Scope, { name, statement }: Entry): boolean {
  return !isPath(name) || (/^f\d+$/.test(name) && scope.isOurs(name) && !isPath(statement.text));
}

/** In the order of the file, so that a long chain of temporaries needs no deep recursion. */
function workOut(scope: Scope, needed: ReadonlySet<Entry>): void {
  for (const entry of scope.entries) if (needed.has(entry)) scope.polynomialOf(entry);
}

/** The left-hand side of a doubtful statement. It throws the reason why the statement cannot be judged. */
function leftOf(scheme: Scheme, scope: Scope, entry: Entry): Polynomial {
  const { name } = entry;
  if (!isPath(name) && subjectsOf(scheme, scope.formulaOf(name)).length === 0)
    throw new InputError(`it is taken to be ${name}, as the names say`);
  const { needed, unknown } = scope.needsOf([entry]);
  if (unknown.size > 0) throw new InputError(`it has the unknown name ${quote([...unknown.keys()][0])}`);
  workOut(scope, needed);
  if (!isPath(name)) return scope.formulaOf(name);
  const post = name.replace('f', 'post');
  if (scope.polynomialOf(entry).variables.some((used) => /^((g|S|relaxed)\d|mpost_)/.test(used)))
    return Polynomial.variable(post);
  throw new InputError(`it sets a population; if that is the one after the collision, call it ${post}`);
}

/** It would be worse to pass over a formula whose name is mistyped than to stop. */
function refuseStrangers(scheme: Scheme, unknown: Needs['unknown'], unused: readonly Entry[], isEmpty: boolean): void {
  const { defined, inputs } = vocabularyOf(scheme);
  const [names, formulas] = [
    [...defined, ...inputs],
    [...defined, ...listsOf(scheme).keys()],
  ];
  const shapeOf = (name: string): string => name.replace(/\d+$/, '#').replace(/_[xyz]+$/, '_#');
  const shapes = new Set(formulas.map(shapeOf));
  const mistyped = unused.filter(({ name }) => isEmpty || shapes.has(shapeOf(name)));
  const problems = [
    ...[...unknown].map(([name, { entry, offset }]) => ({
      entry,
      text: `${entry.statement.placeOf(offset)}: unknown name ${quote(name)}${adviceFor(name, names)}`,
    })),
    ...mistyped.slice(0, 20).map((entry) => ({
      entry,
      text: `${entry.statement.placeOf()}: ${entry.name}: ${scheme.name} has no such formula${adviceFor(entry.name, formulas)}`,
    })),
  ].sort((a, b) => a.entry.index - b.entry.index);
  if (problems.length === 0) return;
  const help = `say which of ours each is, with --name yours=ours or a line "# names: yours=ours"; ${sampleOf(names)}`;
  throw new InputError([...problems.map(({ text }) => text), help].join('\n'));
}

interface Sorting {
  /** The left-hand side of each statement that is to be judged. */
  readonly lefts: ReadonlyMap<Entry, Polynomial>;
  readonly reasons: ReadonlyMap<Entry, string>;
}

function sortStatements(scheme: Scheme, scope: Scope): Sorting {
  const { entries, subscripts } = scope;
  const lefts = new Map<Entry, Polynomial>();
  const reasons = new Map<Entry, string>();
  for (const entry of entries.filter((one) => !scope.later(one)?.statement.operator)) {
    if (!isPath(entry.name)) scope.formulaOf(entry.name);
    const subject = subjectOf(scheme, scope, entry);
    const left = subject
      ? Polynomial.variable(subject)
      : isDoubtful(scope, entry) && attempted(() => leftOf(scheme, scope, entry));
    if (left instanceof InputError) reasons.set(entry, left.message);
    else if (left) lefts.set(entry, left);
  }

  const isList = ({ name }: Entry): boolean => listsOf(scheme).has(name);
  const { needed, unknown } = scope.needsOf([...lefts.keys()].filter((entry) => !isList(entry)));
  const unused = entries.filter(
    (entry) =>
      !needed.has(entry) &&
      !isList(entry) &&
      isPath(entry.name) &&
      !scope.isOurs(entry.name) &&
      !subscripts.has(entry.name),
  );
  refuseStrangers(scheme, unknown, unused, lefts.size === 0 && reasons.size === 0);
  if (lefts.size === 0) {
    const [[{ statement }, reason] = [entries[0], 'an input of the collision has none']] = reasons;
    throw new InputError(`${statement.placeOf()}: there is no formula to check; ${statement.target}: ${reason}`);
  }
  workOut(scope, needed);
  for (const entry of unused) reasons.set(entry, UNUSED);
  for (const entry of reasons.keys()) if (subscripts.has(entry.statement.target)) reasons.delete(entry);
  return { lefts, reasons };
}

function judgeList({ statement }: Entry, list: List): Finding {
  const finding = compareExactly(statement.locate(() => listSides(parseList(statement.text), list)));
  return finding.status === 'match' ? finding : { ...finding, corrected: formatList(list) };
}

function judgeFormulas(scheme: Scheme, claims: readonly Claim[]): Map<Claim, Finding> {
  const comparisons = claims.map((claim) => judge(scheme, claim));
  const scales = scaleNotes(
    scheme,
    claims.filter((_, index) => comparisons[index].status === 'mismatch'),
  );
  return new Map(
    claims.map((claim, index) => {
      const { sides, notes, ...finding } = comparisons[index];
      const corrected = sides && { corrected: format(sides.derived) };
      return [claim, { ...finding, ...corrected, notes: [...notes, ...(scales.get(claim) ?? [])] }];
    }),
  );
}

/** Throws an `InputError`, with the line and the column, at the first formula that cannot be read, or with every unknown name. */
export function checkCode(
  source: string,
  scheme: Scheme,
  { names: given, lines: [from, to] = [1, Infinity] }: Selection,
): Report {
  const names = { ...within('names', () => namesIn(source)), ...given };
  const part = source
    .split('\n')
    .map((line, index) => (index + 1 >= from && index < to ? line : blank(line)))
    .join('\n');
  const statements = readAssignments(part);
  const scope = new Scope(scheme, statements, names, constantsIn(source, statements, names));
  const { lefts, reasons } = sortStatements(scheme, scope);

  const claims = new Map<Entry, Claim>();
  const lists = new Map<Entry, Finding>();
  for (const [entry, left] of lefts) {
    const list = listsOf(scheme).get(entry.name);
    if (list) lists.set(entry, judgeList(entry, list));
    else claims.set(entry, claimOf(scheme, left, scope.polynomialOf(entry)));
  }
  const findings = judgeFormulas(scheme, [...claims.values()]);
  const writtenIn = ({ statement }: Entry): string => statement.text.trim().replace(/\s+/g, ' ');
  const formulas = [...lefts.keys()].map((entry) => {
    const claim = claims.get(entry);
    const { status, residual, notes, ...details } = (claim ? findings.get(claim) : lists.get(entry)) as Finding;
    const { line, target } = entry.statement;
    const aside = status === 'mismatch' && !isPath(entry.name) ? [`It is judged as ${target} = ${entry.name}.`] : [];
    const id = claim?.name ?? entry.name;
    return { id, line, status, residual, written: writtenIn(entry), ...details, notes: [...aside, ...notes] };
  });
  const unjudged = scope.entries.flatMap((entry): Unjudged[] => {
    const { line, target } = entry.statement;
    const reason = reasons.get(entry);
    return reason ? [{ line, left: target, written: writtenIn(entry), reason }] : [];
  });
  const reason = 'it has no name; assign it to one';
  const returns = returnsIn(part).map(({ line, text }) => ({ line, left: 'return', written: text, reason }));
  return { formulas, unjudged: [...unjudged, ...returns] };
}
