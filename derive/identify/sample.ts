/** A batch of cells before and after a user's collision, in which every name of the derivation is a column of numbers. */
import { memo } from '../../common/memo.ts';
import type { Polynomial } from '../algebra/polynomial.ts';
import { toNumber } from '../algebra/rational.ts';
import { explainedPart } from '../method/relaxation.ts';
import { AXES, type Axis, type Monomial, monomialsIn, type Velocity } from '../scheme/monomial.ts';
import { addTo, type Column, combine } from './fit.ts';
import type { Question } from './questions.ts';

export interface Cell extends Question {
  readonly post: readonly number[];
}

/** What the velocity is: the momentum over the density, the momentum itself, or the input that follows the populations. */
export type Fluid = 'compressible' | 'incompressible' | 'scalar';

export type MomentsOf = (polynomial: Polynomial) => Column;

const explained = memo((name: string) => explainedPart(name.split('_')[1], name.includes('post') ? 'post' : ''));

export class Sample {
  readonly size: number;
  readonly before: readonly Column[];
  readonly after: readonly Column[];
  /** `rho`, `ux`, `Fx`, `f7`, and `m_xy`, `k_xy` or `c_xy`, which are `mpost_xy` and so on after the collision. */
  readonly column: (name: string) => Column = memo((name: string) => this.meaningOf(name));
  readonly evaluate: (polynomial: Polynomial) => Column = memo((polynomial: Polynomial) =>
    this.evaluateWith(polynomial, this.column),
  );

  private readonly velocities: readonly Velocity[];
  private readonly cells: readonly Cell[];
  private readonly fluid: Fluid;

  constructor(velocities: readonly Velocity[], cells: readonly Cell[], fluid: Fluid) {
    this.velocities = velocities;
    this.cells = cells;
    this.fluid = fluid;
    this.size = cells.length;
    this.before = velocities.map((_, i) => Float64Array.from(cells, ({ f }) => f[i]));
    this.after = velocities.map((_, i) => Float64Array.from(cells, ({ post }) => post[i]));
  }

  evaluateWith({ terms }: Polynomial, lookUp: (name: string) => Column): Column {
    const sum = new Float64Array(this.size);
    const product = new Float64Array(this.size);
    for (const { coefficient, powers } of terms) {
      product.fill(1);
      for (const [name, power] of powers) {
        const factor = lookUp(name);
        for (let count = 0; count < power; count++) for (let x = 0; x < this.size; x++) product[x] *= factor[x];
        for (let count = 0; count > power; count--) for (let x = 0; x < this.size; x++) product[x] /= factor[x];
      }
      addTo(sum, toNumber(coefficient), product);
    }
    return sum;
  }

  /** The raw or central moments of any populations. */
  momentsOf(populations: readonly Column[], moving: boolean): MomentsOf {
    const ofMonomial = memo((monomial: Monomial) => this.moment(populations, moving, monomial));
    return (polynomial) => {
      const terms = monomialsIn(polynomial);
      return combine(
        terms.map(([, factor]) => toNumber(factor)),
        terms.map(([monomial]) => ofMonomial(monomial)),
      );
    };
  }

  private moment(populations: readonly Column[], moving: boolean, monomial: Monomial): Column {
    const sum = new Float64Array(this.size);
    const product = new Float64Array(this.size);
    for (const [i, population] of populations.entries()) {
      product.set(population);
      let factor = 1;
      for (const axis of monomial) {
        const speed = this.velocities[i][AXES.indexOf(axis as Axis)];
        const u = moving && this.column(`u${axis}`);
        if (u) for (let x = 0; x < this.size; x++) product[x] *= speed - u[x];
        else factor *= speed;
      }
      if (factor !== 0) addTo(sum, factor, product);
    }
    return sum;
  }

  private meaningOf(name: string): Column {
    if (name === 'rho') return this.column('m_0');
    if (/^f\d+$/.test(name)) return this.before[Number(name.slice(1))];
    const [, letter, axis] = /^([uF])([xyz])$/.exec(name) ?? [];
    if (letter) {
      const drive = Float64Array.from(this.cells, ({ force }) => force[AXES.indexOf(axis as Axis)]);
      if (this.fluid === 'scalar') return letter === 'u' ? drive : drive.fill(0);
      if (letter === 'F') return drive;
      const momentum = combine([1, 0.5], [this.column(`m_${axis}`), drive]);
      return this.fluid === 'compressible' ? momentum.map((value, x) => value / this.column('rho')[x]) : momentum;
    }
    const [, stem, suffix, monomial = ''] = /^([mkc])(|post)_(?:0|([xyz]+))$/.exec(name) as RegExpExecArray;
    if (stem !== 'c') return this.moment(suffix ? this.after : this.before, stem === 'k', monomial);
    return combine([1, -1], [this.column(`k${name.slice(1)}`), this.evaluate(explained(name))]);
  }
}
