/** The rates that a collision has before any formula is read, and the groups that they answer to. */
import { Polynomial } from '../algebra/polynomial.ts';
import { methodOf } from './options.ts';
import type { Outline, Rate } from './scheme.ts';

export const OMEGA: Polynomial = Polynomial.variable('omega');

export function defaultRates(outline: Outline): Rate[] {
  const { parts } = methodOf(outline);
  const [main, mainParity] = outline.carried ? ['diffusion', 'odd'] : ['shear', 'even'];
  const rate = (role: Rate['role'], ...groups: string[]): Rate => {
    const formula = role === 'shear' ? OMEGA : Polynomial.from(Number(role === 'other'));
    return { role, groups, formula, free: true };
  };
  if (parts) {
    return parts.map((part) =>
      part === 'all'
        ? rate('shear', ...new Set([main, 'shear']))
        : part === mainParity
          ? rate('shear', main, part)
          : rate('other', part),
    );
  }
  return outline.moments.map(({ role, order }) => {
    if (role !== 'other') return role === 'shear' ? rate(role, main) : rate(role);
    return rate(role, order === 2 && !outline.carried ? 'bulk' : `order${order}`, order % 2 === 0 ? 'even' : 'odd');
  });
}
