/** The figure of the stable region in speed and viscosity, for one scheme or several. */
import type { Omega } from '../../common/rates.ts';
import { stableRegion, VISCOSITIES, viscosityOf } from '../../derive/analysis/index.ts';
import type { Scheme } from '../../derive/scheme/scheme.ts';
import type { Figure, Series } from './study.ts';

export interface Candidate {
  readonly label: string;
  readonly scheme: Scheme;
  /** The shear rates in it give one viscosity of the plot. The others hold at every viscosity. */
  readonly omega: Omega;
}

export function stabilityFigure(title: string, candidates: readonly Candidate[]): Figure {
  const series = candidates.flatMap(({ label, scheme, omega }): Series[] => {
    const viscosities = [...VISCOSITIES, viscosityOf(scheme, omega)].sort((a, b) => a - b);
    const edges = [...stableRegion(scheme, omega, viscosities)];
    const points = edges.map(({ viscosity, speed }) => [viscosity, speed ?? 0] as const);
    return (['area', 'line'] as const).map((mark) => ({ group: label, source: label, mark, points }));
  });
  const [viscosities, speeds] = [0, 1].map((axis) =>
    series.flatMap(({ points }) => points.map((point) => point[axis])),
  );
  return {
    name: 'stable-region',
    title,
    caption: 'Under a line, no small wave grows on a uniform flow. At 0, any flow is unstable.',
    x: { title: 'viscosity', log: true, domain: [Math.min(...viscosities), Math.max(...viscosities)] },
    y: { title: 'largest stable speed', domain: [0, Math.max(...speeds) + 0.05] },
    series,
  };
}
