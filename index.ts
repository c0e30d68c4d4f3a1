/** `momentforge`: the derivation and the runtime together, with what reads files in Node. */
export { type Case, readCase } from './apps/cases/load.ts';
export { runCase } from './apps/cases/run.ts';
export * from './derive/index.ts';
export { readScheme } from './derive/scheme/read.ts';
export * from './runtime/index.ts';
