/** What the parts of a form share while it is being built. */
import type { Variant } from '../../../common/kernel.ts';
import { ONE, type Rational } from '../../algebra/rational.ts';
import type { Axis } from '../../scheme/monomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import type { Graph, Value } from '../graph/graph.ts';
import type { MomentValues } from './raw-moments.ts';

/** Choices that change the cost of the fast form but not its value. */
export interface Route {
  /** Whether the pressure of an incompressible flow is kept out of the moving frame. */
  readonly partsPressure?: boolean;
  /** The order in which the axes are taken. */
  readonly axes: readonly Axis[];
  /** The way back works on moments divided by this. The populations that would need that division then need none. */
  readonly divisor: Rational;
  /** Whether to take common factors out of lines of moments. */
  readonly factorize: boolean;
}

export function plainRoute({ axes }: Scheme): Route {
  return { axes, divisor: ONE, factorize: false };
}

export interface Context {
  readonly graph: Graph;
  readonly scheme: Scheme;
  readonly variant: Variant;
  readonly route: Route;
  input(name: string): Value;
}

/** A cell before the collision. */
export interface Cell {
  readonly rho: Value;
  /** Where it is given, and not found from the moments. */
  readonly temperature?: Value;
  readonly raw: MomentValues;
  readonly central: MomentValues;
  velocity(axis: Axis): Value;
  population(direction: number): Value;
}
