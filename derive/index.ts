/** `momentforge/derive`: from a scheme to its formulas and its kernels. What is exported here is a promise. */
export { CheckError, InputError } from '../common/errors.ts';
export type { Kernel } from '../common/kernel.ts';
export { type Analysis, type AnalyzeOptions, analyze } from './analysis/index.ts';
export { auditPaper, checkFormulas, type Verdict } from './audit/index.ts';
export type { CouplingOptions, ScalarOptions } from './couple/coupling.ts';
export { couple } from './couple/index.ts';
export { type Derivation, derivationOf } from './document/derivation.ts';
export { type GenerateOptions, generate } from './generate.ts';
export { type Finding, type Identification, identify, questionsFor } from './identify/index.ts';
export { deriveKernel } from './kernel.ts';
export { builtinScheme, parseScheme } from './scheme/builtin.ts';
export { createScheme } from './scheme/create.ts';
export type { Overrides } from './scheme/file.ts';
export type { Scheme } from './scheme/scheme.ts';
