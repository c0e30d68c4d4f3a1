/** Reads a case file into a flow on the lattice, with everything that a run of it needs. */
import { dirname, isAbsolute, join } from 'node:path';
import { readDocument, validate } from '../../common/document.ts';
import { InputError, within } from '../../common/errors.ts';
import { readText } from '../../common/files.ts';
import type { Kernel } from '../../common/kernel.ts';
import { deriveKernel } from '../../derive/kernel.ts';
import { readScheme } from '../../derive/scheme/read.ts';
import type { Identity } from './output/identity.ts';
import { checkOutputs, type Output } from './output/plan.ts';
import { readOutputs } from './output-plan.ts';
import { readPhysics } from './physics.ts';
import { type Scales, scalesOf } from './scales.ts';
import { type CaseDocument, caseSchema } from './schema.ts';
import { oneOf, Scope } from './scope.ts';
import { type CaseFlow, readSolids } from './solids.ts';
import type { Steady } from './steady.ts';
import type { Units } from './units.ts';

export interface Case {
  readonly kernel: Kernel;
  /** In lattice units, ready for `createSimulation`. */
  readonly flow: CaseFlow;
  readonly units: Units;
  readonly scales: Scales;
  readonly steps: number;
  readonly steady?: Steady;
  readonly outputs: readonly Output[];
  readonly identity: Identity;
}

interface CaseFile {
  /** A built-in name, or a file relative to `folder`. */
  readonly scheme: string;
  readonly folder: string;
  withKernel(kernel: Kernel): Case;
}

export type KernelSource = (scheme: string, folder: string) => Kernel | Promise<Kernel>;

const STEADY_EVERY = 100;
/** In an expression, and not that of a function. */
const NAME = /(?<![\w.])[a-z]\w*\b(?!\()/gi;

function readSteps(document: CaseDocument, scope: Scope): number {
  oneOf('', document, ['steps', 'duration']);
  if (document.steps !== undefined) return document.steps;
  if (document.duration === undefined) throw new InputError('steps: missing; give a whole number, or a duration');
  const steps = Math.round(scope.positive('duration', document.duration, scope.units.time));
  if (steps > 0 && Number.isSafeInteger(steps)) return steps;
  throw new InputError(`duration: that is ${steps} steps of ${scope.units.time}; check it and the units`);
}

function readSteady({ steady }: CaseDocument): Steady | undefined {
  if (steady === undefined) return undefined;
  return { every: STEADY_EVERY, ...(typeof steady === 'number' ? { tolerance: steady } : steady) };
}

/** Constants are written out, so one that only the steps or the output use is free to change. */
function identityOf(document: CaseDocument, kernel: Kernel, flow: CaseFlow, scope: Scope): Identity {
  const { size, force, boundaries, initial, constants = {} } = document;
  const { length: dx, time: dt, density } = scope.units;
  const solids = flow.solids.map(({ identity }) => identity);
  const writeOut = (name: string): string => (Object.hasOwn(constants, name) ? `(${scope.number(name, name)})` : name);
  const formulas = JSON.stringify({ force, boundaries, solids, initial }, (_, value) =>
    typeof value === 'string' ? value.replace(NAME, writeOut) : value,
  );
  return { scheme: kernel.signature, size, units: { dx, dt, density }, omega: flow.omega, ...JSON.parse(formulas) };
}

function build(document: CaseDocument, kernel: Kernel, path: string): Case {
  const dimensions = kernel.velocities[0].length;
  if (document.size.length !== dimensions) {
    throw new InputError(
      `size: needs ${dimensions} entries for the ${dimensions}D scheme ${kernel.name}, not ${document.size.length}`,
    );
  }
  // A case that was written on Windows may have backslashes.
  const locate = (file: string): string => (isAbsolute(file) ? file : join(dirname(path), file.replaceAll('\\', '/')));
  const scope = new Scope(document);
  const { units } = scope;
  const steps = readSteps(document, scope);
  const flow = { ...readPhysics(document, scope, kernel), solids: readSolids(document.solids ?? [], scope, locate) };
  const scales = scalesOf(flow, steps, kernel, scope, document.reference);
  const outputs = readOutputs(document, scope, locate);
  checkOutputs(outputs, [path, locate(document.scheme), ...flow.solids.flatMap(({ stl }) => stl?.path ?? [])]);
  const identity = identityOf(document, kernel, flow, scope);
  return { kernel, flow, units, scales, steps, steady: readSteady(document), outputs, identity };
}

/** A key with nothing under it, as when its lines are commented out, counts as absent. */
function changed(value: unknown, changes: object): unknown {
  if (!(value instanceof Object) || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries({ ...value, ...changes }).map(([key, part]) => [key, part ?? undefined]));
}

/** Reads a case as far as is possible without its kernel. */
export function readCaseFile(path: string, changes: object = {}): CaseFile {
  const text = readText(path);
  const document = within(path, () => validate(changed(readDocument(text), changes), caseSchema));
  return {
    scheme: document.scheme,
    folder: dirname(path),
    withKernel: (kernel) => within(path, () => build(document, kernel, path)),
  };
}

/** The keys of `changes` replace those of the file: `{ steps: 100, output: {} }` makes a short run that writes nothing. */
export async function loadCase(path: string, kernelFor: KernelSource, changes: object = {}): Promise<Case> {
  const { scheme, folder, withKernel } = readCaseFile(path, changes);
  return withKernel(await kernelFor(scheme, folder));
}

/** Reads a case file and derives its kernel. The keys of `changes` replace those of the file. */
export function readCase(path: string, changes: object = {}): Promise<Case> {
  return loadCase(path, (scheme, folder) => deriveKernel(readScheme(scheme, {}, folder)), changes);
}
