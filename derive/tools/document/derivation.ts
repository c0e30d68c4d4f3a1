/** The whole derivation of a scheme, gathered for print. */

import type { RateRole } from '../../../common/kernel.ts';
import { formatCalculation } from '../../algebra/calculation.ts';
import { format, plainName } from '../../algebra/format.ts';
import { toNumber } from '../../algebra/rational.ts';
import { operationCounts } from '../../compiler/system/index.ts';
import { orthogonalBasis } from '../../method/basis.ts';
import { definitionOf } from '../../method/definition.ts';
import { definitionsIn } from '../../method/meanings.ts';
import { transformSections } from '../../method/moment-space.ts';
import { relaxationsOf } from '../../method/relaxation.ts';
import { numbered, rateRoles, type Section } from '../../method/symbols.ts';
import { mostIsotropic } from '../../scheme/best-cs2.ts';
import { type Attractor, type Collision, chosenAttractor, type Forcing, methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { furtherDefinitions, type SystemDerivation, systemDerivation } from './system.ts';

/** What `derive --format json` prints. Polynomials and exact numbers are text, as in scheme and formula files. */
export interface Derivation extends SystemDerivation {
  readonly name: string;
  readonly collision: Collision;
  readonly attractor?: Attractor;
  readonly forcing: Forcing;
  readonly cs2: string;
  readonly velocities: readonly (readonly number[])[];
  readonly moments: readonly string[];
  readonly basis: readonly string[];
  readonly rates: readonly RateRole[];
  /** What each rate is when the user gives `omega` alone. */
  readonly rateFormulas: readonly string[];
  readonly parameters: Readonly<Record<string, number>>;
  readonly conserves: 'mass' | 'momentum';
  readonly compressible: boolean;
  readonly spacing: readonly string[];
  /** For each moment, the part of its source that cancels errors. Its `strain_xx` … are among the formulas. */
  readonly corrections?: readonly string[];
  readonly weights: readonly number[];
  readonly exactWeights: readonly string[];
  readonly isotropy: number;
  /** A cs2 that would raise it, with positive weights. */
  readonly mostIsotropic?: { readonly cs2: string; readonly isotropy: number };
  /** The matrix K, with a row for each velocity. */
  readonly matrix: readonly (readonly number[])[];
  /** For each moment, what it relaxes towards and the source's share of it. */
  readonly matching: readonly { readonly attractor: string; readonly source: string }[];
  /** Central moments from raw ones, and back. */
  readonly transforms: Readonly<Record<string, string>>;
  readonly formulas: Readonly<Record<string, string>>;
  readonly operations: { readonly general: number; readonly shearOnly: number };
}

export function basisSection(scheme: Scheme): Section {
  const polynomials = orthogonalBasis(scheme).map(({ polynomial }) => polynomial);
  return { title: 'The orthogonal basis', formulas: numbered('K', polynomials) };
}

function spelled(sections: readonly Section[]): Record<string, string> {
  return Object.fromEntries(
    sections.flatMap(({ formulas }) => formulas.map(({ name, value }) => [name, format(value)])),
  );
}

export function derivationOf(scheme: Scheme): Derivation {
  const { name, collision, forcing, velocities, isotropy } = scheme;
  const relaxations = methodOf(scheme).parts ? [] : relaxationsOf(scheme);
  const best = mostIsotropic(scheme);
  return {
    name,
    collision,
    attractor: chosenAttractor(scheme),
    forcing,
    cs2: scheme.cs2.toFraction(),
    velocities,
    moments: scheme.moments.map(({ polynomial }) => format(polynomial)),
    basis: scheme.basis.map((polynomial) => format(polynomial)),
    rates: rateRoles(scheme),
    rateFormulas: scheme.rates.map(({ formula }) => format(formula)),
    parameters: Object.fromEntries([...scheme.parameters].map(([key, value]) => [key.slice(1), value])),
    conserves: scheme.carried ? 'mass' : 'momentum',
    compressible: scheme.compressible,
    spacing: scheme.spacing.map((length) => length.toFraction()),
    corrections: scheme.corrections?.map((correction) => format(correction)),
    weights: scheme.weights.map(toNumber),
    exactWeights: scheme.weights.map((weight) => weight.toFraction()),
    isotropy,
    mostIsotropic: best && { cs2: best.text, isotropy: best.isotropy },
    matrix: velocities.map((_, direction) => orthogonalBasis(scheme).map(({ values }) => toNumber(values[direction]))),
    matching: relaxations.map(({ after, source }) => ({ attractor: format(after), source: format(source) })),
    transforms: spelled(transformSections(scheme)),
    formulas: {
      ...Object.fromEntries(definitionsIn(scheme).map(([key, value]) => [plainName(key), formatCalculation(value)])),
      ...Object.fromEntries(
        furtherDefinitions(scheme).map(({ name, value }) => [plainName(name), formatCalculation(value)]),
      ),
      ...spelled([basisSection(scheme), ...definitionOf(scheme)]),
    },
    ...systemDerivation(scheme),
    operations: operationCounts(scheme),
  };
}
