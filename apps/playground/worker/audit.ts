/** The worker's tasks that judge formulas, the paper's or a user's. They give LaTeX, so the page needs no algebra. */
import { latexName } from '../../../derive/algebra/format.ts';
import {
  auditPaper,
  piecesOf,
  type Status,
  typeset,
  type Unjudged,
  verify,
} from '../../../derive/tools/audit/index.ts';
import { attempt, type Checked } from './mistake.ts';
import { type Source, schemeOf } from './scheme.ts';

/** Terms as they stand and as they should be, in LaTeX, and a remark in words. */
export interface Correction {
  readonly wrong: string;
  readonly right: string;
  readonly remark?: string;
}

interface Judgement {
  readonly id: string;
  readonly line: number;
  readonly status: Status;
  readonly corrections: readonly Correction[];
}

export interface PaperJudgement extends Judgement {
  readonly left: string;
  /** The right-hand side as printed. */
  readonly pieces: readonly { readonly latex: string; readonly misprinted: boolean }[];
}

export interface UserJudgement extends Judgement {
  readonly label?: string;
  /** The whole right-hand side as it should be, as text to paste. */
  readonly corrected?: string;
  readonly notes: readonly string[];
}

export interface UserReport {
  readonly formulas: readonly UserJudgement[];
  readonly unjudged: readonly Unjudged[];
}

export function judgePaper(): PaperJudgement[] {
  return auditPaper().map(({ id, line, status, written, errata }) => ({
    id,
    line,
    status,
    left: latexName(id.replace(/^.*\./, '')),
    pieces: piecesOf(written, errata).map(({ text, erratum }) => ({ latex: typeset(text), misprinted: !!erratum })),
    corrections: errata.map(({ printed, corrected, remark }) => ({
      wrong: typeset(printed),
      right: typeset(corrected),
      remark,
    })),
  }));
}

export function judgeText({ source, text }: { source: Source; text: string }): Checked<UserReport> {
  return attempt(text, () => {
    const { formulas, unjudged } = verify(text, schemeOf(source));
    const judgements = formulas.map(({ differences, ...verdict }) => ({
      ...verdict,
      corrections: differences.map(({ written, derived }) => ({ wrong: typeset(written), right: typeset(derived) })),
    }));
    return { formulas: judgements, unjudged };
  });
}
