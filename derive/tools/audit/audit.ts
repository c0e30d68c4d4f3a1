/**
 * Holds each printed formula against the derivation, as an exact identity of polynomials.
 *
 * Every name in a formula is a free symbol, so a misprint does not spread to the formulas that use its result.
 */
import { CheckError, InputError } from '../../../common/errors.ts';
import { parseExpression } from '../../../common/expression.ts';
import { expand } from '../../algebra/expand.ts';
import { format } from '../../algebra/format.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { formatList, listSides, listsOf, parseList } from './lists.ts';
import { applyErrata, type Erratum, type Paper, type PrintedFormula, printedScheme, readPaper } from './paper.ts';
import { contrast, residualOf, type Sides, type Verdict } from './verdict.ts';
import { vocabularyOf } from './vocabulary.ts';

export interface PaperVerdict extends Verdict {
  /** Those that are listed for the formula. */
  readonly errata: readonly Erratum[];
}

/** Gives nothing if the text cannot be read, which is itself a misprint. */
function sidesOf({ id, lattice, name }: PrintedFormula, text: string): Sides | undefined {
  const scheme = printedScheme(lattice);
  const list = listsOf(scheme).get(name);
  const derived = vocabularyOf(scheme).get(name);
  try {
    if (list) return listSides(parseList(text), list);
    if (derived) return { written: expand(parseExpression(text), Polynomial.variable), derived };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
  throw new CheckError(`the derivation has no formula for ${id}`);
}

function derivedText({ lattice, name }: PrintedFormula): string {
  const scheme = printedScheme(lattice);
  const list = listsOf(scheme).get(name);
  return list ? formatList(list) : format(vocabularyOf(scheme).get(name) as Polynomial);
}

function judge(formula: PrintedFormula, errata: readonly Erratum[]): PaperVerdict {
  const sidesWith = (applied: readonly Erratum[]): Sides | undefined => sidesOf(formula, applyErrata(formula, applied));
  const isRight = (sides?: Sides): boolean => sides !== undefined && residualOf(sides).isZero;
  const asPrinted = sidesWith([]);
  const mended = isRight(errata.length > 0 ? sidesWith(errata) : asPrinted);
  const needless = errata.filter((erratum) => isRight(sidesWith(errata.filter((other) => other !== erratum))));
  const faults = [
    ...needless.map(({ printed }) => `An erratum is listed for ${printed}, but the formula is right without it.`),
    ...(mended || needless.length > 0 ? [] : ['The list of errata does not account for this.']),
  ];

  // A formula that cannot be read as printed is shown with the one erratum that makes it readable.
  const readable = asPrinted ?? errata.map((erratum) => sidesWith([erratum])).find(Boolean);
  const status = faults.length > 0 ? 'mismatch' : errata.length > 0 ? 'erratum' : 'match';
  return {
    id: formula.id,
    line: formula.line,
    status,
    ...(readable ? contrast(readable) : { residual: 'unreadable', differences: [] }),
    written: formula.printed,
    corrected: status === 'match' ? undefined : mended ? applyErrata(formula, errata) : derivedText(formula),
    notes: faults.length > 0 ? faults : errata.map(({ remark }) => remark),
    errata,
  };
}

/** A verdict for each formula but the nominal bases, which are inputs. The audit passes if none is a `mismatch`. */
export function auditPaper({ formulas, errata }: Paper = readPaper()): PaperVerdict[] {
  const audited = formulas.filter(({ name }) => !/^T\d/.test(name));
  const stray = errata.find(({ id }) => !audited.some((formula) => formula.id === id));
  if (stray) throw new CheckError(`an erratum is listed for ${stray.id}, which is not a formula of the audit`);
  const errataOf = (formula: PrintedFormula): Erratum[] => errata.filter(({ id }) => id === formula.id);
  return audited.map((formula) => judge(formula, errataOf(formula)));
}
