/** A batch of cells before and after a user's collision, in which every name of the derivation is a column of numbers. */
import { memo } from '../../../../common/memo.ts';
import { type Calculation, calculate } from '../../../algebra/calculation.ts';
import type { Polynomial } from '../../../algebra/polynomial.ts';
import { toNumber } from '../../../algebra/rational.ts';
import { explainedPart } from '../../../method/attractors.ts';
import { AXES, type Axis, exponentsOf, type Monomial, monomialsIn, type Velocity } from '../../../scheme/monomial.ts';
import { addTo, type Column, cellByCell, columnsOf, combine, multiply } from './fit.ts';

export interface Question {
  readonly f: readonly number[];
  /** For a scalar, the velocity. */
  readonly force: readonly number[];
}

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

  private readonly powerOf = memo((column: Column) =>
    memo((power: number) => (power === 1 ? column : column.map((value) => value ** power))),
  );
  /** A speed along an axis, less the velocity of each cell. */
  private readonly peculiar = memo((axis: number) =>
    memo((speed: number) => this.column(`u${AXES[axis]}`).map((u) => speed - u)),
  );
  /** Room for one term at a time. */
  private readonly product: Column;
  private readonly velocities: readonly Velocity[];
  private readonly cells: readonly Cell[];
  private readonly fluid: Fluid;

  constructor(velocities: readonly Velocity[], cells: readonly Cell[], fluid: Fluid) {
    this.velocities = velocities;
    this.cells = cells;
    this.fluid = fluid;
    this.size = cells.length;
    this.product = new Float64Array(this.size);
    this.before = columnsOf(
      cells.map(({ f }) => f),
      velocities.length,
    );
    this.after = columnsOf(
      cells.map(({ post }) => post),
      velocities.length,
    );
  }

  evaluateWith({ terms }: Polynomial, lookUp: (name: string) => Column): Column {
    const { size, product } = this;
    const sum = new Float64Array(size);
    for (const { coefficient, powers } of terms) {
      const factors = powers.map(([name, power]) => this.powerOf(lookUp(name))(power));
      let [whole = product.fill(1)] = factors;
      for (let i = 1; i < factors.length; i++) whole = multiply(product, whole, factors[i]);
      addTo(sum, toNumber(coefficient), whole);
    }
    return sum;
  }

  calculate(formula: Calculation, lookUp: (name: string) => Column = this.column): Column {
    return calculate(formula, cellByCell(this.size), lookUp, (leaf) => this.evaluateWith(leaf, lookUp));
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
    const powers = exponentsOf(monomial);
    for (const [i, population] of populations.entries()) {
      let [whole, factor] = [population, 1];
      for (let axis = 0; axis < powers.length; axis++) {
        if (powers[axis] === 0) continue;
        const speed = this.velocities[i][axis];
        if (moving) whole = multiply(this.product, whole, this.powerOf(this.peculiar(axis)(speed))(powers[axis]));
        else factor *= speed ** powers[axis];
      }
      if (factor !== 0) addTo(sum, factor, whole);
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
