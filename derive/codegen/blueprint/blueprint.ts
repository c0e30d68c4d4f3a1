/** All that a printer needs to know of a kernel. */
import type { Kernel, Variant } from '../../../common/kernel.ts';
import { type Rational, toNumber } from '../../algebra/rational.ts';
import { rateFactsOf } from '../../analysis/operating-point.ts';
import { unfitBoundaries } from '../../analysis/rest.ts';
import { checkForm, type Form, type Style } from '../../compiler/collision.ts';
import { variantsOf } from '../../compiler/forms/interface.ts';
import { ratesForm } from '../../compiler/forms/rate-formulas.ts';
import type { Program } from '../../compiler/graph/graph.ts';
import { partOf, wholeCollision } from '../../compiler/system/index.ts';
import { allVariants, givenNames, type Part, restOf, stateNames } from '../../compiler/system/interface.ts';
import { joinedEquilibrium } from '../../compiler/system/joined.ts';
import { perScheme } from '../../method/cache.ts';
import { stencilOf } from '../../method/system.ts';
import { isStretched, oppositesOf } from '../../scheme/lattice.ts';
import { isThermal } from '../../scheme/moments.ts';
import type { Axis } from '../../scheme/monomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { derivativeName, setsOf } from '../../scheme/system.ts';
import { detailsOf, hasUsualRates, summaryOf } from './description.ts';
import { signatureOf } from './signature.ts';

/** The part of a `Kernel` that is plain data. */
export type Facts = Omit<Kernel, 'equilibrium' | 'defaultRates' | 'ts' | 'parts' | 'wasm' | 'wgsl' | 'c'>;

export interface Blueprint {
  readonly facts: Facts;
  readonly axes: readonly Axis[];
  /** Exactly what departures are counted from. */
  readonly weights: readonly Rational[];
  readonly opposites: readonly number[];
  /** For the top of a file: one line on the collision, and then the rest that a reader needs. */
  readonly summary: string;
  readonly details: readonly string[];
  /** What each cell is given beside its populations: the force, inputs and derivatives. A function calls them by one name. */
  readonly drive: { readonly name: 'force' | 'u'; readonly inputs: readonly string[] };
  /** The outputs beside the populations. */
  readonly fields: readonly string[];
  /** The most general first. */
  readonly variants: readonly Variant[];
  checkForm(form: Form): void;
  collision(variant: Variant, style: Style): Program;
  /**
   * It takes what the collision takes, though the fields take no derivatives. Its outputs `post0` … are the fields that
   * neighbours need and then their values in a wall, or else the quantities to write.
   */
  part(part: Part, variant: Variant, style: Style): Program;
  /** The populations that the collision leaves alone, whole. */
  equilibrium(): Program;
  /** Those that a flow starts from, whole. */
  start(): Program;
  /** For `Kernel.defaultRates`, unless the usual ones hold. */
  readonly defaultRates?: Program;
}

/** What a runtime must know of the scalars, the inputs and the neighbours. */
function systemFacts(scheme: Scheme): Partial<Facts> {
  const [{ system, carried }, [flow, ...sets]] = [scheme, setsOf(scheme)];
  const { scalars, inputs, force, fields, derivatives, outputs, density } = system;
  const species = scalars.map(({ name, offset, scheme: own }, index) => ({
    scalar: name,
    first: sets[index].first,
    count: sets[index].velocities.length,
    offset: toNumber(offset),
    cs2: toNumber((own ?? scheme).cs2),
    ...(!own && { follows: true }),
  }));
  const first = {
    ...(carried && { scalar: 'rho' }),
    ...(density && { signed: true }),
    first: 0,
    count: flow.velocities.length,
  };
  const neighbours = {
    fields: fields.map(({ name }) => name),
    walled: fields.flatMap(({ wall }, index) => (wall ? index : [])),
    derivatives: derivatives.map((derivative) => ({
      name: derivativeName(system, derivative),
      field: derivative.field,
      weights: stencilOf(scheme, derivative).map(toNumber),
    })),
  };
  return {
    ...((carried || scalars.length > 0 || density || system.isCoupled) && { species: [first, ...species] }),
    ...(inputs.length > 0 && { inputs: inputs.map(({ name }) => name) }),
    ...(inputs.some(({ value }) => value !== 0) && {
      inputDefaults: Object.fromEntries(inputs.map(({ name, value }) => [name, value])),
    }),
    ...((force || density) && { ownForce: true }),
    ...(derivatives.length > 0 && { neighbours }),
    ...(outputs.size > 0 && { outputs: [...outputs.keys()] }),
  };
}

export const blueprintOf: (scheme: Scheme) => Blueprint = perScheme((scheme) => {
  const { name, rates, rateGroups, parameters } = rateFactsOf(scheme);
  const sets = setsOf(scheme);
  const unfit = unfitBoundaries(scheme);
  return {
    facts: {
      name,
      signature: signatureOf(scheme),
      velocities: sets.flatMap(({ velocities }) => velocities),
      weights: sets.flatMap((set) => (set.scheme ?? scheme).weights.map(toNumber)),
      cs2: toNumber(scheme.cs2),
      rates,
      takesForce: variantsOf(scheme)[0].forced,
      rateGroups,
      ...(scheme.parameters.size > 0 && { parameters }),
      ...(isStretched(scheme) && { spacing: scheme.spacing.map(toNumber) }),
      ...(!scheme.compressible && { incompressible: true }),
      ...(isThermal(scheme) && { thermal: true }),
      ...systemFacts(scheme),
      ...(Object.keys(unfit).length > 0 && { unfit }),
    },
    axes: scheme.axes,
    weights: restOf(scheme),
    opposites: sets.flatMap((set) => oppositesOf(set).map((i) => (i < 0 ? i : set.first + i))),
    summary: summaryOf(scheme),
    details: detailsOf(scheme),
    drive: { name: scheme.carried ? 'u' : 'force', inputs: givenNames(scheme) },
    fields: stateNames(scheme),
    variants: allVariants(scheme),
    checkForm: (form) => checkForm(scheme, form),
    collision: (variant, style) => wholeCollision(scheme, variant, style),
    part: (part, variant, style) => partOf(scheme, part, variant, style),
    equilibrium: () => joinedEquilibrium(scheme, false),
    start: () => joinedEquilibrium(scheme, true),
    defaultRates: hasUsualRates(scheme) ? undefined : ratesForm(scheme, { shearOnly: true, forced: false }, true),
  };
});

export function asBlueprint(source: Scheme | Blueprint): Blueprint {
  return 'facts' in source ? source : blueprintOf(source);
}
