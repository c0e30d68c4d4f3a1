/** A hash of all that decides the result of a collision. Checkpoints keep it, so it must never change. */
import { memo } from '../../../common/memo.ts';
import { MODULAR, scramble } from '../../algebra/arithmetic.ts';
import { type Calculation, calculate } from '../../algebra/calculation.ts';
import { plainName } from '../../algebra/format.ts';
import type { Polynomial } from '../../algebra/polynomial.ts';
import { chooseMoments, primitive } from '../../scheme/choose-moments.ts';
import { defaultRates } from '../../scheme/default-rates.ts';
import { isStretched } from '../../scheme/lattice.ts';
import { monomialsIn } from '../../scheme/monomial.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Formulas, Scheme } from '../../scheme/scheme.ts';
import { isAlone } from '../../scheme/system.ts';
import { isRounded } from '../../scheme/weights.ts';

/** 64 bits of FNV-1a. */
export function hashOf(parts: readonly unknown[]): string {
  let hash = 0xcbf29ce484222325n;
  for (const letter of JSON.stringify(parts)) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(letter.charCodeAt(0))) * 0x100000001b3n);
  }
  return hash.toString(16).padStart(16, '0');
}

/** Formulas count by their values at one point, so the way in which they are written does not. */
function printer({ definitions }: Formulas): (formula: Calculation) => string {
  const lookUp: (name: string) => bigint = memo((name: string) => {
    const meaning = definitions.get(name);
    return meaning ? calculate(meaning, MODULAR, lookUp) : scramble(name.endsWith('$') ? plainName(name) : name);
  });
  return (formula) => calculate(formula, MODULAR, lookUp).toString(36);
}

function languageOf(whole: Scheme): object {
  const scheme = { ...whole, ...whole.signed };
  const print = printer(scheme);
  const inOrder = (column: ReadonlyMap<number, Polynomial>): unknown[] =>
    [...column].sort(([a], [b]) => a - b).map(([index, formula]) => [index, print(formula)]);
  const conserved = scheme.moments.flatMap(({ role, order }, index) =>
    role === 'conserved' && order > 1 ? index : [],
  );
  const usual = defaultRates(scheme);
  const rates = scheme.rates.flatMap(({ formula }, index) =>
    formula.equals(usual[index].formula) ? [] : [[index, print(formula)]],
  );
  return {
    ...(rates.length > 0 && { rates }),
    ...(scheme.attractors.size > 0 && { attractors: inOrder(scheme.attractors) }),
    ...(scheme.equilibrium && { equilibrium: scheme.equilibrium.map(print) }),
    ...(scheme.carried && { carried: true }),
    ...(!scheme.compressible && { compressible: false }),
    ...(isStretched(scheme) && { spacing: scheme.spacing.map((length) => length.toFraction()) }),
    ...(whole.corrections && { corrected: true }),
    ...(scheme.sources.size > 0 && { sources: inOrder(scheme.sources) }),
    ...(conserved.length > 0 && { conserved }),
  };
}

/** Chosen moments count with whole coefficients, which they are spared where cs2 is rounded. */
function momentsOf(scheme: Scheme): Polynomial[] {
  const own = scheme.moments.map(({ polynomial }) => polynomial);
  const chosen = isRounded(scheme.cs2) ? chooseMoments(scheme, scheme.cs2, methodOf(scheme).cumulants ?? false) : [];
  return own.every((polynomial, index) => chosen[index]?.equals(polynomial)) ? own.map(primitive) : own;
}

function signatureOfSet(scheme: Scheme): string {
  const { velocities, cs2, collision, attractor, forcing } = scheme;
  const polynomials = momentsOf(scheme).map((polynomial) =>
    monomialsIn(polynomial)
      .map(([monomial, coefficient]) => `${coefficient.toFraction()} ${monomial}`)
      .sort(),
  );
  const language = Object.entries(languageOf(scheme));
  return hashOf([velocities, polynomials, cs2.toFraction(), collision, attractor, forcing, ...language]);
}

export function signatureOf(scheme: Scheme): string {
  const { scalars, inputs, force, relaxationTime, fields, derivatives, density, isCoupled } = scheme.system;
  if (isAlone(scheme) && !isCoupled) return signatureOfSet(scheme);
  const print = printer(scheme.signed ?? scheme);
  const optional = (formula?: Calculation): string | undefined => formula && print(formula);
  const carried = scalars.map(({ name, scheme: own, offset, source }) => [
    name,
    own ? signatureOfSet(own) : 'flow',
    offset.toFraction(),
    optional(source),
  ]);
  // One set knows what another defines by its name alone, so all that counts too.
  const sets = [
    scheme.signed ?? scheme,
    ...scalars.flatMap(({ scheme: own, aliases }) => (own && !aliases ? own : [])),
  ];
  const shared = sets.length > 1 ? sets.map((set) => [...set.definitions.values()].map(printer(set)).sort()) : [];
  const stencils = derivatives.map(({ symbol, field, along }) => [
    symbol,
    along,
    print(fields[field].formula),
    optional(fields[field].wall),
  ]);
  return hashOf([
    signatureOfSet(scheme),
    carried,
    inputs.map(({ name }) => name),
    force?.map(print),
    optional(relaxationTime),
    ...shared,
    ...stencils,
    ...(density ? [print(density)] : []),
  ]);
}
