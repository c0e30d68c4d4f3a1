/** Reads a case file into a flow on the lattice, with everything that a run of it needs. */
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { readDocument, validate } from '../../../common/document.ts';
import { InputError, within } from '../../../common/errors.ts';
import { readText } from '../../../common/files.ts';
import type { Kernel } from '../../../common/kernel.ts';
import { toNumber } from '../../../derive/algebra/rational.ts';
import { inState } from '../../../derive/analysis/operating-point.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import type { Overrides } from '../../../derive/frontend/language/file.ts';
import { modelNames } from '../../../derive/frontend/models.ts';
import { readScheme } from '../../../derive/frontend/read.ts';
import { checkViscosity, forTimeStep } from '../../../derive/frontend/viscosity.ts';
import { hasOwnEquilibrium, type Scheme } from '../../../derive/scheme/scheme.ts';
import { referenceDensity } from '../../../runtime/boundaries/faces.ts';
import { inThree, type Vector } from '../../../runtime/grid/box.ts';
import { oneOf, Scope } from '../expressions/scope.ts';
import { type CaseDocument, type CaseFile, caseSchema } from '../file/schema.ts';
import type { Units } from '../file/units.ts';
import type { Identity } from '../output/identity.ts';
import { checkOutputs, type Output } from '../output/plan.ts';
import { type CaseCoupling, readCoupling } from './coupling.ts';
import { type Fluid, fluidOf } from './fluid.ts';
import { identityOf } from './identity.ts';
import { type Inertia, inertiaOf } from './inertia.ts';
import { readOutputs } from './outputs.ts';
import { readInputs, readParameters } from './parameters.ts';
import { pressureLevelOf, readPhysics } from './physics.ts';
import { linearLaw, type PressureLaw, pressureLawOf } from './pressure.ts';
import { type Reactions, readReactions } from './reactions.ts';
import { type CaseScalar, scalarNames, usualScalarScheme } from './scalars.ts';
import { type Scales, scalesOf } from './scales.ts';
import { type CaseFlow, readSize, readSolids } from './solids.ts';
import { readStarts } from './starts.ts';
import { withSurfaceParameters } from './surfaces.ts';
import { checkSystem, givenVelocity } from './system.ts';
import { checkAngle, PHASE, readMixture, type TwoFluids, twoFluidsOf } from './two-fluids.ts';
import { readRates } from './viscosity.ts';

export interface Steady {
  /** The flow is steady once ‖Δu‖ ≤ tolerance · ‖u‖ between two checks, and likewise each scalar. */
  readonly tolerance: number;
  readonly every: number;
}

export interface Case {
  readonly scheme: Scheme;
  /** What the kernel is derived from, which `generate` also takes. */
  readonly source: Scheme;
  readonly kernel: Kernel;
  /** In lattice units, ready for `createSimulation`. */
  readonly flow: CaseFlow;
  readonly units: Units;
  /** The pressure at which the density on the lattice is 1. */
  readonly pressureLevel: number;
  /** If the pressure follows from the density alone. */
  readonly pressure?: PressureLaw;
  readonly scales: Scales;
  readonly fluid: Fluid;
  readonly scalars: readonly CaseScalar[];
  /** In lattice units, if it is uniform and steady, and the kernel adds no other force. */
  readonly gravity?: Vector;
  /** If the scheme has a density of its own. */
  readonly inertia?: Inertia;
  readonly twoFluids?: TwoFluids;
  readonly reactions?: Reactions;
  readonly steps: number;
  readonly steady?: Steady;
  readonly outputs: readonly Output[];
  readonly identity: Identity;
  /**
   * If some scalar names no scheme, and so follows the flow: the same case with d2q5 or d3q7 for it. Users' own solvers
   * and older checkpoints have that layout.
   */
  compact?(): Pick<Case, 'source' | 'kernel' | 'identity'>;
}

/** Finds a built-in scheme, or a file relative to `folder`, and adds the models to it. */
export type SchemeSource = (scheme: string, folder: string, models: readonly string[]) => Scheme | Promise<Scheme>;

const STEADY_EVERY = 100;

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

function checkSize({ size }: CaseDocument, { name, axes }: Scheme): void {
  if (size.length !== axes.length) {
    throw new InputError(
      `size: needs ${axes.length} entries for the ${axes.length}D scheme ${name}, not ${size.length}`,
    );
  }
}

/** For a scheme whose pressure does not follow from its density alone. */
function refusePressure({ boundaries, initial, output }: CaseDocument, scheme: Scheme): void {
  const pictures = [output?.png ?? []].flat().map(({ field }) => field);
  const isNamed = [initial, ...Object.values(boundaries ?? {})].some((entry) => entry && 'pressure' in entry);
  const isWritten = [...(output?.fields ?? []), ...pictures].some((field) =>
    /^(p|pressure)$/i.test(field?.trim() ?? ''),
  );
  const isKnown = scheme.system.outputs.has('p');
  if (isNamed || (isWritten && !isKnown)) {
    const advice = isKnown ? 'give' : 'give and write';
    throw new InputError(
      `pressure: that of ${scheme.name} does not follow from its density alone; ${advice} the density instead`,
    );
  }
}

/** A case that was written on Windows may have backslashes. */
function beside(path: string, file: string): string {
  return isAbsolute(file) ? file : join(dirname(path), file.replaceAll('\\', '/'));
}

async function build(given: CaseFile, written: Scheme, path: string): Promise<Case> {
  const locate = (file: string): string => beside(path, file);
  const document = { ...given, size: await readSize(given, written.axes.length, locate) };
  checkSystem(document, written);
  checkSize(document, written);
  const scope = new Scope(document, inThree(written.spacing.map(toNumber), 1));
  const scheme = forTimeStep(written, scope.units.time);
  const steps = readSteps(document, scope);
  const [parameters, inputs] = [
    readParameters(document, scope, scheme),
    await readInputs(document, scope, scheme, locate),
  ];
  const mixture = readMixture(document, scheme, parameters);
  const widths = new Map(mixture ? [[PHASE, mixture.width]] : []);
  const starts = await readStarts(document, scope, scalarNames(document, scheme), widths, locate);
  const inertia = inertiaOf(document, scope, scheme, { parameters, inputs: inputs.values, starts });
  const pressureLevel = pressureLevelOf(document, scope, inertia);
  const pressure = pressureLawOf(deriveKernel(scheme), parameters);
  if (!pressure && !inertia) refusePressure(document, scheme);
  const physics = readPhysics(document, {
    scope,
    law: pressure ?? linearLaw(toNumber(scheme.cs2)),
    level: pressureLevel,
    signed: scheme.carried,
    inertia,
  });
  const solids = await readSolids(document.solids ?? [], scope, locate);
  const state = inState(scheme, parameters, referenceDensity(physics));
  const couplingWith = (usual?: 'flow'): CaseCoupling =>
    readCoupling(
      document,
      scope,
      // How fast a scalar spreads with the populations of such a flow depends on its parameters.
      hasOwnEquilibrium(scheme) && document.scalars ? state : scheme,
      { solids: solids.map(({ name }) => name), starts },
      (name) => readScheme(name, {}, dirname(path)),
      usual,
    );
  const unnamed = Object.values(document.scalars ?? {}).filter(
    (entry) => entry.diffusivity !== undefined && !entry.scheme,
  );
  const usual = usualScalarScheme(scheme, Object.keys(document.scalars ?? {}).length);
  const coupling = couplingWith(usual);
  const rates = readRates(document, scope, state, parameters, coupling.leastViscosity);
  checkViscosity(state, rates.shear);
  const flow = {
    ...physics,
    ...coupling.flow,
    ...givenVelocity(scheme, physics),
    inputs: { ...inputs.values, ...coupling.flow.inputs },
    ...withSurfaceParameters(document, scope, scheme, { ...physics, solids }, mixture && checkAngle),
    omega: rates.omega,
    parameters,
  };
  const kernel = deriveKernel(coupling.source);
  const fluid = fluidOf(scheme, kernel, flow, rates, coupling.leastViscosity !== undefined);
  const scales = scalesOf(flow, steps, { ...coupling, kernel, rates, fluid }, scope, document.reference);
  const outputs = readOutputs(document, scope, locate, kernel, mixture !== undefined);
  const files = [
    document.scheme,
    document.models ?? [],
    Object.values(document.scalars ?? {}).flatMap((scalar) => scalar.scheme ?? []),
  ].flat();
  checkOutputs(outputs, [
    path,
    ...files.map(locate),
    ...inputs.files,
    ...starts.flatMap((start) => start.files ?? []),
    ...solids.flatMap(({ file, image }) => image?.files ?? file ?? []),
  ]);
  const identity = identityOf(document, kernel, flow, scope, rates, inputs);
  const compact: Case['compact'] = () => {
    const { source } = couplingWith();
    const kernel = deriveKernel(source);
    return { source, kernel, identity: identityOf(document, kernel, flow, scope, rates, inputs) };
  };
  const { source } = coupling;
  return {
    scheme,
    source,
    kernel,
    flow,
    units: scope.units,
    pressureLevel,
    pressure,
    scales,
    fluid,
    scalars: coupling.scalars,
    gravity: coupling.gravity,
    inertia,
    twoFluids: mixture && twoFluidsOf(mixture, document, scope, { flow, scales, steps }),
    reactions: readReactions(document, scope, kernel),
    steps,
    steady: readSteady(document),
    outputs,
    identity,
    compact: usual && unnamed.length > 0 ? compact : undefined,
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
