/** SRT and TRT, with the second-order equilibrium and the force of Guo, Zheng and Shi (2002). */
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF } from '../algebra/rational.ts';
import { oppositesOf } from '../scheme/lattice.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { conservedSection } from './conserved.ts';
import { force, indexed, numbered, RHO, type Section, velocity } from './symbols.ts';

/** The equilibrium at unit density. Guo's source is its derivative along the force. */
function profiles({ velocities, weights, axes, cs2 }: Scheme): Polynomial[] {
  const u = axes.map(velocity);
  const speedSquared = Polynomial.combination(u, u).times(cs2.inverse());
  return velocities.map((direction, index) => {
    const along = Polynomial.combination(direction, u).times(cs2.inverse());
    return Polynomial.sum([1, along, along.pow(2).minus(speedSquared).times(HALF)]).times(weights[index]);
  });
}

export function textbookSections(scheme: Scheme): Section[] {
  const forces = scheme.axes.map((axis) => force(axis).times(scheme.forcing === 'none' ? 0 : 1));
  const shapes = profiles(scheme);
  const equilibria = shapes.map((shape) => shape.times(RHO));
  const sources = shapes.map((shape) =>
    Polynomial.combination(
      forces,
      scheme.axes.map((axis) => shape.derivative(`u${axis}`)),
    ),
  );

  const gap = (index: number): Polynomial =>
    indexed('feq', index).minus(indexed('f', index)).minus(indexed('S', index).times(HALF));
  const posts = oppositesOf(scheme).map((opposite, index) => {
    const parts =
      scheme.collision === 'srt'
        ? [gap(index)]
        : [gap(index).plus(gap(opposite)).times(HALF), gap(index).minus(gap(opposite)).times(HALF)];
    const relaxation = parts.map((part, rate) => part.times(indexed('omega', rate)));
    return Polynomial.sum([indexed('f', index), indexed('S', index), ...relaxation]);
  });
  return [
    conservedSection(scheme),
    { title: 'Equilibrium', formulas: numbered('feq', equilibria) },
    { title: 'The source in velocity space', formulas: numbered('S', sources) },
    { title: 'Post-collision populations', formulas: numbered('post', posts) },
  ];
}
