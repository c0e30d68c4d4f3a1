/** A hash of all that decides the result of a collision. Checkpoints keep it, so it must never change. */
import { memo } from '../../../common/memo.ts';
import { MODULAR, scramble } from '../../algebra/arithmetic.ts';
import { calculate } from '../../algebra/calculation.ts';
import type { Polynomial } from '../../algebra/polynomial.ts';
import { chooseMoments, primitive } from '../../scheme/choose-moments.ts';
import { defaultRates } from '../../scheme/default-rates.ts';
import { isStretched } from '../../scheme/lattice.ts';
import { monomialsIn } from '../../scheme/monomial.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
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
function languageOf(scheme: Scheme): object {
  const lookUp: (name: string) => bigint = memo((name: string) => {
    const meaning = scheme.definitions.get(name);
    return meaning ? calculate(meaning, MODULAR, lookUp) : scramble(name);
  });
  const print = (formula: Polynomial): string => calculate(formula, MODULAR, lookUp).toString(36);
  const usual = defaultRates(scheme);
  const rates = scheme.rates.flatMap(({ formula }, index) =>
    formula.equals(usual[index].formula) ? [] : [[index, print(formula)]],
  );
  const attractors = [...scheme.attractors]
    .sort(([a], [b]) => a - b)
    .map(([index, formula]) => [index, print(formula)]);
  return {
    ...(rates.length > 0 && { rates }),
    ...(attractors.length > 0 && { attractors }),
    ...(scheme.equilibrium && { equilibrium: scheme.equilibrium.map(print) }),
    ...(scheme.carried && { carried: true }),
    ...(!scheme.compressible && { compressible: false }),
    ...(isStretched(scheme) && { spacing: scheme.spacing.map((length) => length.toFraction()) }),
    ...(scheme.corrections && { corrected: true }),
  };
}

/** Chosen moments count with whole coefficients, which they are spared where cs2 is rounded. */
function momentsOf(scheme: Scheme): Polynomial[] {
  const own = scheme.moments.map(({ polynomial }) => polynomial);
  const chosen = isRounded(scheme.cs2) ? chooseMoments(scheme, scheme.cs2, methodOf(scheme).cumulants ?? false) : [];
  return own.every((polynomial, index) => chosen[index]?.equals(polynomial)) ? own.map(primitive) : own;
}

export function signatureOf(scheme: Scheme): string {
  const { velocities, cs2, collision, attractor, forcing } = scheme;
  const polynomials = momentsOf(scheme).map((polynomial) =>
    monomialsIn(polynomial)
      .map(([monomial, coefficient]) => `${coefficient.toFraction()} ${monomial}`)
      .sort(),
  );
  const language = Object.entries(languageOf(scheme));
  return hashOf([velocities, polynomials, cs2.toFraction(), collision, attractor, forcing, ...language]);
}
