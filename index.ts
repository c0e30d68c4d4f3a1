/** `momentforge`: the derivation and the runtime together, with what reads files in Node. */

export { runCase } from './apps/cases/run/run.ts';
export { type Case, readCase } from './apps/cases/setup/load.ts';
export { caseWarnings } from './apps/cases/survey/index.ts';
export { readScheme } from './derive/frontend/read.ts';
export * from './derive/index.ts';
export * from './runtime/index.ts';
