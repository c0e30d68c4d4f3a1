/** All that a printer needs to know of a kernel. A scheme has one, and so has a flow with its scalars. */
import type { Kernel, Variant } from '../../../common/kernel.ts';
import { formatCalculation } from '../../algebra/calculation.ts';
import { format, formatNumber, plainName, readable } from '../../algebra/format.ts';
import { type Rational, toNumber } from '../../algebra/rational.ts';
import { rateFactsOf } from '../../analysis/operating-point.ts';
import { unfitBoundaries } from '../../analysis/rest.ts';
import { checkForm, collisionOf, type Form, type Style } from '../../compiler/collision.ts';
import { equilibriumForm, startForm } from '../../compiler/forms/equilibrium.ts';
import { driveOf, outputNames, variantsOf } from '../../compiler/forms/interface.ts';
import { ratesForm } from '../../compiler/forms/rate-formulas.ts';
import type { Program } from '../../compiler/graph/graph.ts';
import { perScheme } from '../../method/cache.ts';
import { definitionsIn } from '../../method/meanings.ts';
import { isStretched, oppositesOf } from '../../scheme/lattice.ts';
import type { Axis } from '../../scheme/monomial.ts';
import { chosenAttractor, methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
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
  /** The inputs that each cell has beside its populations, and what a function calls them together. */
  readonly drive: { readonly name: 'force' | 'u'; readonly inputs: readonly string[] };
  /** The outputs beside the populations. */
  readonly fields: readonly string[];
  /** The most general first. */
  readonly variants: readonly Variant[];
  checkForm(form: Form): void;
  collision(variant: Variant, style: Style): Program;
  /** If it has them. From the collision's inputs, `post0` … are the fields and then their values in a wall, or the outputs. */
  part?(which: 'fields' | 'outputs', variant: Variant, style: Style): Program;
  /** The populations that the collision leaves alone, whole. */
  equilibrium(): Program;
  /** Those that a flow starts from, whole. */
  start(): Program;
  /** For `Kernel.defaultRates`, unless the usual ones hold. */
  readonly defaultRates?: Program;
}

export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

function hasUsualRates({ rates }: Scheme): boolean {
  return rates.every(({ role, formula, free }) => free && (role !== 'other' || formula.equals(1)));
}

function detailsOf(scheme: Scheme): string[] {
  const { velocities, weights, moments, rates, parameters } = scheme;
  const { parts } = methodOf(scheme);
  const rateText = (index: number): string => {
    const { role, groups, formula, free } = rates[index];
    const own =
      hasUsualRates(scheme) || role === 'conserved' ? '' : `, ${free ? 'by default' : 'always'} at ${format(formula)}`;
    const what = parts ? `the ${parts[index]} part`.replace('the all part', 'all') : format(moments[index].polynomial);
    return `${what}${role === 'other' ? '' : ` (${groups[0] ?? role})`}${own}`;
  };
  const rows = velocities.map((velocity, index) => [
    String(index),
    `(${velocity.join(', ')})`,
    formatNumber(weights[index]),
    index < rates.length ? readable(rateText(index)) : '',
  ]);
  const definitions = definitionsIn(scheme).map(
    ([name, value]) => `${plainName(name)} = ${readable(formatCalculation(value))}`,
  );
  const listed = [...parameters].map(([name, value]) => `${name.slice(1)} (${value})`);
  return [
    ...aligned([['i', 'velocity', 'weight', `${parts ? 'what' : 'moment that'} rate i relaxes`], ...rows]),
    ...(listed.length > 0
      ? ['', `The parameters are, in this order and with their defaults: ${listed.join(', ')}.`]
      : []),
    ...(definitions.length > 0 ? ['', "The scheme's own names end in _ in the code.", ...definitions] : []),
  ];
}

function summaryOf(scheme: Scheme): string {
  const attractor = chosenAttractor(scheme);
  return [
    `${scheme.collision} collision`,
    attractor && !scheme.equilibrium && scheme.compressible && `${attractor} attractor`,
    scheme.carried ? 'conserving mass alone' : `forcing ${scheme.forcing}`,
    !scheme.compressible && 'incompressible',
    isStretched(scheme) && `on cells of ${scheme.spacing.map(formatNumber).join(' x ')}`,
    `cs2 = ${formatNumber(scheme.cs2)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export const blueprintOf: (scheme: Scheme) => Blueprint = perScheme((scheme) => {
  const { name, rates, rateGroups, parameters } = rateFactsOf(scheme);
  const variants = variantsOf(scheme);
  const unfit = unfitBoundaries(scheme);
  return {
    facts: {
      name,
      signature: signatureOf(scheme),
      velocities: scheme.velocities,
      weights: scheme.weights.map(toNumber),
      cs2: toNumber(scheme.cs2),
      rates,
      takesForce: variants[0].forced,
      rateGroups,
      ...(scheme.parameters.size > 0 && { parameters }),
      ...(isStretched(scheme) && { spacing: scheme.spacing.map(toNumber) }),
      ...(!scheme.compressible && { incompressible: true }),
      ...(scheme.carried && { species: [{ scalar: 'rho', first: 0, count: scheme.velocities.length }] }),
      ...(Object.keys(unfit).length > 0 && { unfit }),
    },
    axes: scheme.axes,
    weights: scheme.weights,
    opposites: oppositesOf(scheme),
    summary: summaryOf(scheme),
    details: detailsOf(scheme),
    drive: { name: scheme.carried ? 'u' : 'force', inputs: driveOf(scheme) },
    fields: outputNames(scheme).filter((output) => !output.startsWith('post')),
    variants,
    checkForm: (form) => checkForm(scheme, form),
    collision: (variant, style) => collisionOf(scheme, variant, style),
    equilibrium: () => equilibriumForm(scheme),
    start: () => startForm(scheme),
    defaultRates: hasUsualRates(scheme) ? undefined : ratesForm(scheme, { shearOnly: true, forced: false }, true),
  };
});

export function asBlueprint(source: Scheme | Blueprint): Blueprint {
  return 'facts' in source ? source : blueprintOf(source);
}
