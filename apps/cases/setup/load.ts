/** Reads a case file into a flow on the lattice, with everything that a run of it needs. */
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { readDocument, validate } from '../../../common/document.ts';
import { InputError, within } from '../../../common/errors.ts';
import { readText } from '../../../common/files.ts';
import type { Kernel } from '../../../common/kernel.ts';
import { toNumber } from '../../../derive/algebra/rational.ts';
import { hasUsualPressure } from '../../../derive/analysis/rest.ts';
import type { Blueprint } from '../../../derive/codegen/blueprint/blueprint.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import type { Overrides } from '../../../derive/frontend/language/file.ts';
import { modelNames } from '../../../derive/frontend/models.ts';
import { readScheme } from '../../../derive/frontend/read.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import { referenceDensity } from '../../../runtime/boundaries/faces.ts';
import { inThree } from '../../../runtime/grid/box.ts';
import { oneOf, Scope } from '../expressions/scope.ts';
import { type CaseDocument, type CaseFile, caseSchema } from '../file/schema.ts';
import type { Units } from '../file/units.ts';
import type { Identity } from '../output/identity.ts';
import { checkOutputs, type Output } from '../output/plan.ts';
import { readCoupling } from './coupling.ts';
import { type Fluid, fluidOf } from './fluid.ts';
import { readOutputs } from './outputs.ts';
import { pressureLevelOf, readPhysics } from './physics.ts';
import { type Reactions, readReactions } from './reactions.ts';
import type { CaseScalar } from './scalars.ts';
import { type Scales, scalesOf } from './scales.ts';
import { type CaseFlow, readSize, readSolids } from './solids.ts';
import { type Rates, readRates } from './viscosity.ts';

export interface Steady {
  /** The flow is steady once ‖Δu‖ ≤ tolerance · ‖u‖ between two checks, and likewise each scalar. */
  readonly tolerance: number;
  readonly every: number;
}

export interface Case {
  readonly scheme: Scheme;
  /** What the kernel is derived from, which `generate` also takes. */
  readonly source: Scheme | Blueprint;
  readonly kernel: Kernel;
  /** In lattice units, ready for `createSimulation`. */
  readonly flow: CaseFlow;
  readonly units: Units;
  /** The pressure at which the density on the lattice is 1. */
  readonly pressureLevel: number;
  readonly scales: Scales;
  readonly fluid: Fluid;
  readonly scalars: readonly CaseScalar[];
  readonly reactions?: Reactions;
  readonly steps: number;
  readonly steady?: Steady;
  readonly outputs: readonly Output[];
  readonly identity: Identity;
}

/** Finds a built-in scheme, or a file relative to `folder`, and adds the models to it. */
export type SchemeSource = (scheme: string, folder: string, models: readonly string[]) => Scheme | Promise<Scheme>;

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
function identityOf(document: CaseDocument, kernel: Kernel, flow: CaseFlow, scope: Scope, rates: Rates): Identity {
  const { size, force, boundaries, initial, constants = {} } = document;
  const { length: dx, time: dt, density } = scope.units;
  const solids = flow.solids.map(({ identity }) => identity);
  // The signature has their schemes, and a solid counts by its place in the list.
  const placeOf = (name: string): string | number =>
    document.boundaries && name in document.boundaries ? name : flow.solids.findIndex((solid) => solid.name === name);
  const scalars = Object.values(document.scalars ?? {}).map(({ scheme, boundaries: held = {}, ...rest }) => ({
    ...rest,
    boundaries: Object.fromEntries(Object.entries(held).map(([name, condition]) => [placeOf(name), condition])),
  }));
  const viscosity = kernel.inputs && document.viscosity;
  const writeOut = (name: string): string => (Object.hasOwn(constants, name) ? `(${scope.number(name, name)})` : name);
  const formulas = JSON.stringify(
    { force, boundaries, solids, initial, viscosity, ...(scalars.length > 0 && { scalars }) },
    (_, value) => (typeof value === 'string' ? value.replace(NAME, writeOut) : value),
  );
  const parameters = kernel.parameters && { parameters: { ...kernel.parameters, ...rates.parameters } };
  return {
    scheme: kernel.signature,
    size,
    units: { dx, dt, density },
    omega: rates.nominal,
    ...parameters,
    ...JSON.parse(formulas),
  };
}

function checkScheme({ size, boundaries, initial, output }: CaseDocument, scheme: Scheme): void {
  const { name, axes, carried } = scheme;
  if (carried) throw new InputError(`scheme: ${name} is for a scalar; name a flow here, and this one under "scalars"`);
  if (size.length !== axes.length) {
    throw new InputError(
      `size: needs ${axes.length} entries for the ${axes.length}D scheme ${name}, not ${size.length}`,
    );
  }
  const pictures = [output?.png ?? []].flat().map(({ field }) => field);
  const isNamed = [initial, ...Object.values(boundaries ?? {})].some((entry) => entry && 'pressure' in entry);
  const isWritten = [...(output?.fields ?? []), ...pictures].some((field) =>
    /^(p|pressure)$/i.test(field?.trim() ?? ''),
  );
  if ((isNamed || isWritten) && !hasUsualPressure(scheme)) {
    throw new InputError(`pressure: that of ${name} is not cs2 times its density; give and write the density instead`);
  }
}

/** A case that was written on Windows may have backslashes. */
function beside(path: string, file: string): string {
  return isAbsolute(file) ? file : join(dirname(path), file.replaceAll('\\', '/'));
}

async function build(given: CaseFile, scheme: Scheme, path: string): Promise<Case> {
  const locate = (file: string): string => beside(path, file);
  const document = { ...given, size: await readSize(given, scheme.axes.length, locate) };
  checkScheme(document, scheme);
  const scope = new Scope(document, inThree(scheme.spacing.map(toNumber), 1));
  const steps = readSteps(document, scope);
  const pressureLevel = pressureLevelOf(document, scope);
  const physics = readPhysics(document, { scope, cs2: toNumber(scheme.cs2), level: pressureLevel });
  const solids = await readSolids(document.solids ?? [], scope, locate);
  const coupling = readCoupling(
    document,
    scope,
    scheme,
    solids.map(({ name }) => name),
    (name) => readScheme(name, {}, dirname(path)),
  );
  const rates = readRates(document, scope, scheme, referenceDensity(physics), coupling.leastViscosity);
  const flow = { ...physics, ...coupling.flow, solids, omega: rates.omega, parameters: rates.parameters };
  const kernel = deriveKernel(coupling.source);
  const fluid = fluidOf(scheme, kernel, flow, rates, coupling.leastViscosity !== undefined);
  const scales = scalesOf(flow, steps, { kernel, rates, fluid, scalars: coupling.scalars }, scope, document.reference);
  const outputs = readOutputs(document, scope, locate);
  const files = [
    document.scheme,
    document.models ?? [],
    Object.values(document.scalars ?? {}).flatMap((scalar) => scalar.scheme ?? []),
  ].flat();
  checkOutputs(outputs, [
    path,
    ...files.map(locate),
    ...solids.flatMap(({ file, image }) => image?.files ?? file ?? []),
  ]);
  const identity = identityOf(document, kernel, flow, scope, rates);
  const { source } = coupling;
  return {
    scheme,
    source,
    kernel,
    flow,
    units: scope.units,
    pressureLevel,
    scales,
    fluid,
    scalars: coupling.scalars,
    reactions: readReactions(document, scope, kernel),
    steps,
    steady: readSteady(document),
    outputs,
    identity,
  };
}

/** A key with nothing under it, as when its lines are commented out, counts as absent. */
function changed(value: unknown, changes: object): unknown {
  if (!(value instanceof Object) || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries({ ...value, ...changes }).map(([key, part]) => [key, part ?? undefined]));
}

/** The keys of `changes` replace those of the file: `{ steps: 100, output: {} }` makes a short run that writes nothing. */
export async function loadCase(path: string, schemeFor: SchemeSource, changes: object = {}): Promise<Case> {
  const text = readText(path);
  const document = within(path, () => validate(changed(readDocument(text), changes), caseSchema));
  const isFile = (model: string): boolean =>
    !modelNames().includes(model.toLowerCase()) && existsSync(beside(path, model));
  const models = [document.models ?? []].flat().map((model) => (isFile(model) ? beside(path, model) : model));
  const scheme = await schemeFor(document.scheme, dirname(path), models);
  return within(path, () => build(document, scheme, path));
}

/** Reads a case file and derives its kernel. The keys of `changes` replace those of the file. */
export function readCase(path: string, changes: object = {}, overrides: Overrides = {}): Promise<Case> {
  const schemeFor: SchemeSource = (scheme, folder, models) =>
    readScheme(scheme, { ...overrides, models: [...models, ...(overrides.models ?? [])] }, folder);
  return loadCase(path, schemeFor, changes);
}
