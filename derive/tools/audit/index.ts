/** The audit of the paper, and the check of a user's formulas. Both run in a browser as in Node. */
export { auditPaper, type PaperVerdict } from './audit.ts';
export { UNUSED } from './check.ts';
export { type Names, parseNames } from './names.ts';
export type { Erratum } from './paper.ts';
export { type Piece, piecesOf, typeset } from './typeset.ts';
export type { Difference, Report, Status, Unjudged, Verdict } from './verdict.ts';
export { checkFormulas, languageOf, type VerifyOptions, verify } from './verify.ts';
