/** Fills in a scheme with the scalars of a case, and with a force or a viscosity that follows them. */
import { InputError, within } from '../../common/errors.ts';
import { closest, listOf, quote } from '../../common/text.ts';
import { MODULAR, scramble } from '../algebra/arithmetic.ts';
import { CALCULATIONS, type Calculation, combined, simplestFraction } from '../algebra/calculation.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF, type Rational, toNumber } from '../algebra/rational.ts';
import { pressureAt } from '../analysis/rest.ts';
import { rateForViscosity, viscosityOf } from '../analysis/viscosity.ts';
import { collisionOf } from '../compiler/collision.ts';
import { evaluate, outputsOf } from '../compiler/graph/evaluate.ts';
import { isStretched } from '../scheme/lattice.ts';
import { builtinMeaning, languageLimits, objectionTo } from '../scheme/names.ts';
import { takesForce } from '../scheme/options.ts';
import { hasOwnEquilibrium, type Scalar, type Scheme } from '../scheme/scheme.ts';
import { isAlone, setsOf } from '../scheme/system.ts';
import { builtinScheme } from './builtin.ts';
import { createScheme } from './create.ts';
import { elaborate, type Written } from './language/elaborate.ts';
import { checkSystem } from './language/system-soundness.ts';

/** In lattice units. */
export interface ScalarOptions {
  /** It sets the default of the kernel's parameter `omega_NAME`. */
  readonly diffusivity: number;
  /** One with `conserves: mass`, or `flow` to follow the flow's own populations. Default: the cell and its nearest neighbours. */
  readonly scheme?: Scheme | 'flow';
  /** What is added in a step. */
  readonly source?: Written;
  /** The populations hold what the scalar has above this, so a value near it loses no digits. Default: 0. */
  readonly offset?: number;
}

/** Its formulas may use the scalars, the inputs and the constants. A force and a source may use `rho` and `ux` … too. */
export interface CouplingOptions {
  readonly scalars?: Readonly<Record<string, ScalarOptions>>;
  /** Added to the force that the kernel is given. */
  readonly force?: readonly Written[];
  /** It takes the place of the shear rate that the kernel is given. */
  readonly viscosity?: Written;
  /** Values that each cell is given after the force. */
  readonly inputs?: readonly string[];
  readonly constants?: Readonly<Record<string, number>>;
}

function defaultScheme(flow: Scheme): Scheme {
  const dimensions = flow.axes.length;
  const usual = builtinScheme(['d1q3', 'd2q5', 'd3q7'][dimensions - 1]);
  if (usual.carried && !isStretched(flow)) return usual;
  const shortest = flow.spacing.reduce((least, length) => (length.lt(least) ? length : least));
  return createScheme({
    name: usual.name,
    conserves: 'mass',
    velocities: usual.velocities,
    spacing: flow.spacing.map((length) => length.toFraction()),
    cs2: usual.cs2.mul(shortest).mul(shortest).toFraction(),
  });
}

/** Whether a scalar's collision is the same wherever its zero lies. */
export function takesOffset(scheme: Scheme): boolean {
  const program = collisionOf(scheme, { shearOnly: true, forced: true }, { form: 'fast', departures: false });
  const [once, twice] = [1n, 2n].map((factor) =>
    outputsOf(evaluate(program, MODULAR, (name) => MODULAR.multiply(scramble(name), /^f\d/.test(name) ? factor : 1n))),
  );
  return once.every((value, i) => MODULAR.add(value, value) === twice[i]);
}

function checkScalar({ scheme, offset = 0, diffusivity }: ScalarOptions, flow: Scheme): void {
  if (!(diffusivity > 0 && diffusivity < Infinity))
    throw new InputError(`diffusivity: must be more than 0, not ${quote(diffusivity)}`);
  if (!Number.isFinite(offset)) throw new InputError(`offset: must be a finite number, not ${quote(offset)}`);
  if (scheme === 'flow' && flow.system.density)
    throw new InputError(
      `scheme: the populations of ${flow.name} carry no mass for a scalar to follow; name a lattice`,
    );
  if (!scheme || scheme === 'flow') return;
  if (!isAlone(scheme))
    throw new InputError(
      `scheme: ${scheme.name} has scalars, inputs or neighbours; put it under "scalars" in the flow's scheme file`,
    );
  if (!scheme.carried)
    throw new InputError(`scheme: ${scheme.name} is a flow; a scalar needs one with "conserves: mass"`);
  if (String(scheme.spacing) !== String(flow.spacing)) {
    throw new InputError(`scheme: ${scheme.name} must have the dimensions and the spacing of ${flow.name}`);
  }
  if (offset !== 0 && !takesOffset(scheme))
    throw new InputError(`offset: must be 0, as ${scheme.name} is not linear in its scalar`);
}

function checkNames(flow: Scheme, { scalars = {}, inputs = [], constants = {} }: CouplingOptions): void {
  const taken = new Set([
    ...[...flow.parameters.keys()].map((name) => name.slice(1)),
    ...[...flow.system.scalars, ...flow.system.inputs].map(({ name }) => name),
  ]);
  const groups = { scalars: Object.keys(scalars), inputs, constants: Object.keys(constants) };
  for (const [key, names] of Object.entries(groups)) {
    const limit = key === 'constants' ? Infinity : languageLimits[key as 'scalars' | 'inputs'];
    if (names.length > limit) throw new InputError(`${key}: there may be ${limit} at most, not ${names.length}`);
    for (const name of names) {
      const objection =
        taken.has(name) || name.startsWith('omega_') ? 'the name is taken; choose another' : objectionTo(name);
      if (objection) throw new InputError(`${key}: ${quote(name)}: ${objection}`);
      taken.add(name);
    }
  }
}

/** The c in ν = c (1/ω − 1/2). */
function viscosityFactor(flow: Scheme): Rational {
  const [first, second] = [1, 1.6].map((omega) => viscosityOf(flow, omega) / (1 / omega - 0.5));
  if (!(Math.abs(first / second - 1) < 1e-9)) {
    throw new InputError(`it cannot vary, as that of ${flow.name} is not proportional to 1/omega − 1/2`);
  }
  return Math.abs(first / toNumber(flow.cs2) - 1) < 1e-9 ? flow.cs2 : simplestFraction(Number(first.toPrecision(12)));
}

/** A scalar that follows the flow spreads as the flow's populations do at rest. */
function rateOf(flow: Scheme, scheme: Scheme | 'flow', diffusivity: number): number {
  const spread = (): number =>
    hasOwnEquilibrium(flow) ? pressureAt(flow, flow.density) / flow.density : toNumber(flow.cs2);
  const omega = scheme === 'flow' ? 1 / (diffusivity / spread() + 1 / 2) : rateForViscosity(scheme, diffusivity);
  if (omega > 0 && omega < 2) return omega;
  throw new InputError('it is so small that its rate rounds to 2');
}

/** These cannot be the names of anything in a scheme file. */
const symbolOf = (name: string): string => `$${name}$`;

/** `deriveKernel` and `generate` take the result as they take any scheme. */
export function couple(flow: Scheme, options: CouplingOptions): Scheme {
  const { scalars = {}, inputs = [], constants = {}, force, viscosity, ...others } = options;
  const [stray] = Object.keys(others);
  if (stray) throw new InputError(`${quote(stray)} is not one of scalars, force, viscosity, inputs and constants`);
  if (flow.carried) throw new InputError(`${flow.name} is a scalar, and only a flow can carry others`);
  checkNames(flow, options);
  if (force && !takesForce(flow))
    throw new InputError(`force: ${flow.name} has "forcing: none"; choose another forcing`);
  if (viscosity !== undefined && flow.system.density)
    throw new InputError(`viscosity: that of ${flow.name} follows its density, so it must be one number`);
  if (force && force.length !== flow.axes.length)
    throw new InputError(`force: needs ${flow.axes.length} entries, not ${force.length}`);

  const { system } = flow;
  const meanings = new Map<string, Polynomial>([
    ...system.scalars.map(({ name, symbol, offset }) => [name, Polynomial.variable(symbol).plus(offset)] as const),
    ...system.inputs.map(({ name, symbol }) => [name, Polynomial.variable(symbol)] as const),
    ...inputs.map((name) => [name, Polynomial.variable(symbolOf(name))] as const),
  ]);
  for (const [name, value] of Object.entries(constants)) {
    if (!Number.isFinite(value))
      throw new InputError(`constants.${name}: must be a finite number, not ${quote(value)}`);
    meanings.set(name, Polynomial.from(simplestFraction(value)));
  }
  for (const [name, scalar] of Object.entries(scalars)) {
    within(`scalars.${name}`, () => checkScalar(scalar, flow));
    meanings.set(name, Polynomial.variable(symbolOf(name)).plus(simplestFraction(scalar.offset ?? 0)));
  }
  const unknown = (name: string): string => {
    const guess = closest(name, [...meanings.keys()]);
    return `unknown name ${quote(name)}; ${guess ? `did you mean "${guess}"?` : `the names are ${listOf([...meanings.keys()], 'and') || 'none'}`}`;
  };
  const read = (field: string, text: Written): Calculation => {
    const ofFlow = (name: string): Calculation | string | undefined => {
      if (field === 'viscosity' || !/^(rho|inertia|u[xyz])$/.test(name)) return undefined;
      return system.density && !name.startsWith('u') ? system.density : builtinMeaning(name, flow, false);
    };
    return within(field, () => elaborate(text, (name) => meanings.get(name) ?? ofFlow(name) ?? unknown(name)));
  };

  const parameters = new Map(flow.parameters);
  const carried = Object.entries(scalars).map(
    ([name, { diffusivity, scheme = defaultScheme(flow), source, offset = 0 }]): Scalar => {
      const own = new Map([
        ['omega', within(`scalars.${name}.diffusivity`, () => rateOf(flow, scheme, diffusivity))],
        ...(scheme === 'flow' ? [] : scheme.parameters),
      ]);
      const aliases = new Map([...own.keys()].map((key) => [key, `$${key.replace('$', '')}_${name}`]));
      for (const [key, value] of own) parameters.set(aliases.get(key) as string, value);
      return {
        name,
        symbol: symbolOf(name),
        offset: simplestFraction(offset),
        scheme: scheme === 'flow' ? undefined : scheme,
        aliases,
        source: source === undefined ? undefined : read(`scalars.${name}.source`, source),
      };
    },
  );
  const timeOf = (text: Written): Calculation =>
    combined(
      '+',
      combined('/', read('viscosity', text), Polynomial.from(within('viscosity', () => viscosityFactor(flow)))),
      Polynomial.from(HALF),
    );
  const perMass = (own: Calculation): Calculation => (system.density ? combined('/', own, system.density) : own);
  const coupled: Scheme = {
    ...flow,
    name: [flow.name, ...Object.keys(scalars)].join('+'),
    parameters,
    system: {
      ...system,
      scalars: [...system.scalars, ...carried],
      inputs: [...system.inputs, ...inputs.map((name) => ({ name, symbol: symbolOf(name), value: 0 }))],
      force:
        force?.map((text, axis) =>
          CALCULATIONS.add(system.force?.[axis] ?? Polynomial.ZERO, perMass(read(`force[${axis}]`, text))),
        ) ?? system.force,
      relaxationTime: viscosity === undefined ? system.relaxationTime : timeOf(viscosity),
      isCoupled: true,
    },
  };
  checkSystem(
    coupled,
    setsOf(coupled).map(() => new Map()),
  );
  return coupled;
}
