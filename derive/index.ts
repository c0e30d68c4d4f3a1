/** `momentforge/derive`: from a scheme to its formulas and its kernels. What is exported here is a promise. */
export { CheckError, InputError } from '../common/errors.ts';
export type { Kernel } from '../common/kernel.ts';
export { type Analysis, type AnalyzeOptions, analyze } from './analysis/index.ts';
export { type GenerateOptions, generate } from './codegen/generate.ts';
export { deriveKernel } from './codegen/kernel.ts';
export { builtinScheme, parseScheme } from './frontend/builtin.ts';
export type { CouplingOptions, ScalarOptions } from './frontend/couple.ts';
export { couple } from './frontend/couple.ts';
export { createScheme } from './frontend/create.ts';
export type { Overrides } from './frontend/language/file.ts';
export type { Scheme } from './scheme/scheme.ts';
export { auditPaper, checkFormulas, type Report, type Unjudged, type Verdict, verify } from './tools/audit/index.ts';
export { type Derivation, derivationOf } from './tools/document/derivation.ts';
export { type Finding, type Identification, identify, questionsFor } from './tools/identify/index.ts';
