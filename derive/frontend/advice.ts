/** The check before a run: whether a scheme is unstable even at rest, and what would be stable instead. */
import { readDocument } from '../../common/document.ts';
import type { Omega } from '../../common/rates.ts';
import { dominant, eigenvalues } from '../analysis/eigenvalues.ts';
import type { Vector } from '../analysis/linearise.ts';
import { shearRateOf, stateInWords } from '../analysis/operating-point.ts';
import { isPlain } from '../analysis/reach.ts';
import { isStable, NEUTRAL, tenfoldSteps, worstWave } from '../analysis/stability.ts';
import { UniformCell, withoutSources } from '../analysis/step.ts';
import { equationsOf, modesOf } from '../analysis/waves.ts';
import { ownNamesOf } from '../method/meanings.ts';
import { defaultRates } from '../scheme/default-rates.ts';
import { type Attractor, type Collision, chosenAttractor, methodOf } from '../scheme/options.ts';
import { hasOwnEquilibrium, type Scheme } from '../scheme/scheme.ts';
import { builtinNames, builtinScheme, builtinText } from './builtin.ts';
import type { SchemeFile } from './language/file.ts';

interface Alternative {
  readonly words: string;
  readonly scheme: Scheme;
  readonly omega: Omega;
}

/** All keep the viscosity. The smallest changes come first. */
function* alternatives(scheme: Scheme, rates: Omega): Generator<Alternative> {
  const omega = shearRateOf(scheme, rates);
  if (omega !== rates) yield { words: `omega ${omega} with the other rates at 1`, scheme, omega };
  // Other options would not mean the same to a scheme's own formulas.
  if (
    !isPlain(scheme) ||
    ownNamesOf(scheme).size > 1 ||
    hasOwnEquilibrium(scheme) ||
    !scheme.compressible ||
    scheme.carried
  )
    return;
  const withOptions = (collision: Collision, attractor: Attractor): Scheme => {
    const outline: Scheme = { ...scheme, collision, attractor, forcing: 'none' };
    return { ...outline, rates: defaultRates(outline) };
  };
  const present = chosenAttractor(scheme);
  for (const attractor of ['factorized', 'factorized-full', 'maxwellian'] as const) {
    if (attractor === present) continue;
    const words = `${present ? '' : '--collision central '}--attractor ${attractor}`;
    yield { words, scheme: withOptions('central', attractor), omega: present ? rates : omega };
  }
  if (!methodOf(scheme).cumulants)
    yield { words: '--collision cumulant', scheme: withOptions('cumulant', 'maxwellian'), omega };
  for (const name of builtinNames()) {
    const { velocities } = readDocument(builtinText(name)) as SchemeFile;
    if (name === scheme.name || velocities.join(' ') !== scheme.velocities.join(' ')) continue;
    yield { words: `the scheme ${name}`, scheme: builtinScheme(name), omega };
  }
}

/** A force or a source that changes even a uniform fluid is what the case is about, and no fault of its scheme. */
function drifts(scheme: Scheme, omega: Omega): boolean {
  const cell = new UniformCell(scheme, omega);
  const { jacobian } = cell.step();
  const entries = Float64Array.from(jacobian.flat());
  const { re, im } = dominant(eigenvalues({ size: jacobian.length, re: entries, im: entries.map(() => 0) }));
  return !cell.isSteady() || (re > NEUTRAL && Math.abs(im) < 1e-7);
}

/** What there is to try of a whole scheme. Nothing can be told where it has no slope by a derivative. */
function tried(scheme: Scheme, omega: Omega): Scheme | undefined {
  if (isPlain(scheme)) return scheme;
  if (scheme.undefinedAtRest || new UniformCell(scheme, omega).hasKink('derivatives')) return undefined;
  return drifts(scheme, omega) ? withoutSources(scheme) : scheme;
}

/**
 * A sentence for the user, if the fluid at rest is unstable. With `size`, only the waves of such a box count. Joined sets
 * often have a checkerboard that all but stays, so theirs count only if they grow tenfold within the `duration`.
 */
export function instabilityWarning(
  given: Scheme,
  omega: Omega,
  size?: Vector,
  duration: number = Number.POSITIVE_INFINITY,
): string | undefined {
  const scheme = tried(given, omega);
  if (!scheme) return undefined;
  const search = { effort: 'quick', size } as const;
  const { stable, spectralRadius } = worstWave(scheme, { omega }, search);
  if (stable) return undefined;
  const steps = tenfoldSteps(spectralRadius);
  if (!isPlain(scheme) && steps > duration) return undefined;
  const rates = typeof omega === 'number' ? `omega ${Number(omega.toPrecision(6))}` : 'these rates';
  const state = isPlain(scheme) ? 'at rest' : `at ${stateInWords(scheme)}`;
  const finding = `${scheme.name} is linearly unstable ${state} with ${rates}: a wave grows tenfold in ${steps} steps`;
  const equations = isPlain(scheme) ? undefined : equationsOf(scheme, omega);
  if (equations && modesOf(equations).some(({ growth }) => growth))
    return `${finding}; long waves grow in this state at any rates, as where a fluid separates into phases`;
  for (const other of alternatives(scheme, omega)) {
    if (isStable(other.scheme, { omega: other.omega }, search)) return `${finding}; ${other.words} is stable there`;
  }
  return isPlain(scheme)
    ? `${finding}; raise the viscosity, or look for other rates with "momentforge analyze --tune"`
    : `${finding}; try lower rates, or waves that are slower on the lattice, with "momentforge analyze"`;
}
