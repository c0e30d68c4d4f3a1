/** `momentforge`: the derivation and the runtime together, with what reads files in Node. */
import { deriveKernel } from './derive/kernel.ts';
import { readScheme } from './derive/scheme/read.ts';
import { type Case, loadCase } from './runtime/case/load.ts';

export * from './derive/index.ts';
export { runCase } from './runtime/case/run.ts';
export * from './runtime/index.ts';
export { type Case, readScheme };

/** Reads a case file and derives its kernel. The keys of `changes` replace those of the file. */
export function readCase(path: string, changes: object = {}): Promise<Case> {
  return loadCase(path, (scheme, folder) => deriveKernel(readScheme(scheme, {}, folder)), changes);
}
