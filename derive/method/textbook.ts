/** The definition of SRT and TRT, which relax whole populations, or their even and odd parts. */
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF } from '../algebra/rational.ts';
import { oppositesOf } from '../scheme/lattice.ts';
import { momentOf } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { orthogonalBasis } from './basis.ts';
import { conservedSection } from './conserved.ts';
import { equilibriumPopulations, guoSources } from './populations.ts';
import { fromProjections } from './source.ts';
import { indexed, numbered, type Section } from './symbols.ts';

function sourcesOf(scheme: Scheme): Polynomial[] {
  const { corrections } = scheme;
  if (!corrections) return guoSources(scheme);
  const projections = orthogonalBasis(scheme).map(({ polynomial }) =>
    momentOf(polynomial, (monomial) => Polynomial.combination(scheme.inMoments(monomial), corrections)),
  );
  const correction = fromProjections(scheme, projections);
  return guoSources(scheme).map((source, index) => source.plus(correction[index]));
}

export function textbookSections(scheme: Scheme): Section[] {
  const gap = (index: number): Polynomial =>
    indexed('feq', index).minus(indexed('f', index)).minus(indexed('S', index).times(HALF));
  const posts = oppositesOf(scheme).map((opposite, index) => {
    const parts =
      scheme.rates.length === 1
        ? [gap(index)]
        : [gap(index).plus(gap(opposite)).times(HALF), gap(index).minus(gap(opposite)).times(HALF)];
    const relaxation = parts.map((part, rate) => part.times(indexed('omega', rate)));
    return Polynomial.sum([indexed('f', index), indexed('S', index), ...relaxation]);
  });
  return [
    conservedSection(scheme),
    { title: 'Equilibrium', formulas: numbered('feq', equilibriumPopulations(scheme) ?? []) },
    { title: 'The source in velocity space', formulas: numbered('S', sourcesOf(scheme)) },
    { title: 'Post-collision populations', formulas: numbered('post', posts) },
  ];
}
