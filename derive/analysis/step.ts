/** The collision of a whole scheme near a uniform flow: all its sets, its own force, and what it takes from neighbours. */
import { range } from '../../common/collections.ts';
import type { Variant } from '../../common/kernel.ts';
import type { Omega } from '../../common/rates.ts';
import { REAL } from '../algebra/arithmetic.ts';
import { duals } from '../algebra/dual.ts';
import { transpose } from '../algebra/linear.ts';
import { toNumber, ZERO } from '../algebra/rational.ts';
import { plainFastForm } from '../compiler/forms/route.ts';
import { evaluate, outputsOf } from '../compiler/graph/evaluate.ts';
import { nodesOf, type Program } from '../compiler/graph/graph.ts';
import { joinedCollision, joinedEquilibrium, joinedPart } from '../compiler/system/joined.ts';
import { perScheme } from '../method/cache.ts';
import { stencilOf } from '../method/system.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { derivativeName, inCode, isAlone, setsOf } from '../scheme/system.ts';
import { conservedOf, relaxed } from './conserved.ts';
import { inner, largestGap, type Matrix, solved } from './dense.ts';
import { checkFinite, checkVector, type Jacobian, jacobianOf, uniformFlow, type Vector } from './linearise.ts';
import { asWritten, rateList, shearRateOf, variantOf } from './operating-point.ts';

/** How a collision depends on its neighbours through one derivative. */
export interface Coupling {
  /** The factor of a(x + e) − a(x), for each of the first velocities. */
  readonly stencil: readonly number[];
  /** The slope of the field a by each population. */
  readonly field: readonly number[];
  /** The slope of each population after the collision by the derivative. */
  readonly response: readonly number[];
}

export interface Step {
  /** Of all the sets, one after another. */
  readonly velocities: readonly Vector[];
  readonly jacobian: Jacobian;
  readonly couplings: readonly Coupling[];
}

const GENERAL: Variant = { shearOnly: false, forced: true };

/** A population that a collision changes by less is at rest. */
const STILL = 1e-12;
const NEWTON_STEPS = 8;

/** A smooth formula keeps its slopes, to within `KINK`, over a distance of `NUDGE`. */
const [NUDGE, KINK] = [1e-8, 1e-3];

const collisionOf = perScheme((scheme) =>
  joinedCollision(scheme, GENERAL, (own, variant) => plainFastForm(own, variant)),
);
const fieldsOf = perScheme((scheme) => joinedPart(scheme, GENERAL, 'fields'));
const startOf = perScheme((scheme) => joinedEquilibrium(scheme, true));

/** A system of equations has the velocity among its scalars, and no use for one that is given. */
export function takesVelocity(scheme: Scheme): boolean {
  const isVelocity = (name: string): boolean => /^u[xyz]$/.test(name);
  return (
    !scheme.carried ||
    nodesOf(collisionOf(asWritten(scheme))).some((node) => node.kind === 'input' && isVelocity(node.name))
  );
}

/** The scheme with no force of its own, and no source of anything that it conserves. */
export const withoutSources: (scheme: Scheme) => Scheme = variantOf((scheme) => {
  const stripped = (set: Scheme): Scheme => {
    const sources = new Map([...set.sources].filter(([index]) => set.moments[index].role !== 'conserved'));
    return sources.size < set.sources.size ? { ...set, sources } : set;
  };
  const { system } = scheme;
  const hasNone = setsOf(scheme).every(({ scheme: own }) => !own || stripped(own) === own);
  if (hasNone && !system.force && system.scalars.every(({ source }) => !source)) return scheme;
  const scalars = system.scalars.map((scalar) => ({
    ...scalar,
    scheme: scalar.scheme && stripped(scalar.scheme),
    source: undefined,
  }));
  return { ...stripped(scheme), system: { ...system, scalars, force: undefined } };
});

/** One cell of a uniform flow, which the collision leaves alone but for any sources. */
export class UniformCell {
  private readonly scheme: Scheme;
  /** The inputs of the programs that are neither rates nor parameters. */
  private readonly values = new Map<string, number>();
  private readonly flow: (name: string) => number;
  private readonly populations: readonly string[];
  private readonly derivatives: readonly string[];

  constructor(scheme: Scheme, omega: Omega, velocity: Vector = scheme.axes.map(() => 0)) {
    checkVector('velocity', velocity, scheme);
    const { scalars, inputs, derivatives } = scheme.system;
    this.scheme = scheme;
    this.flow = uniformFlow(scheme, shearRateOf(scheme, omega), velocity, rateList(scheme, omega));
    for (const { name, symbol } of inputs) this.values.set(inCode(name), this.flow(symbol));
    for (const { name, symbol, offset } of scalars) this.values.set(inCode(name), this.flow(symbol) + toNumber(offset));
    const start = outputsOf(evaluate(startOf(asWritten(withoutSources(scheme))), REAL, this.valueOf));
    this.populations = start.map((_, i) => `f${i}`);
    this.derivatives = derivatives.map((derivative) => derivativeName(scheme.system, derivative));
    this.add(this.populations, start);
    this.settle();
  }

  /** As it is where a uniform force holds the flow against the scheme's own, as a pressure gradient would. */
  step(): Step {
    const { scheme, populations } = this;
    const collision = collisionOf(asWritten(scheme));
    const slopes = this.held(() => this.slopesOf(collision, [...populations, ...this.derivatives]));
    const fields =
      this.derivatives.length > 0 ? this.held(() => this.slopesOf(fieldsOf(asWritten(scheme)), populations)) : [];
    checkFinite(scheme, [...slopes, ...fields.slice(0, scheme.system.fields.length)]);
    return {
      velocities: setsOf(scheme).flatMap(({ velocities }) => velocities),
      jacobian: slopes.map((row) => row.slice(0, populations.length)),
      couplings: scheme.system.derivatives.map((derivative, index) => ({
        stencil: stencilOf(scheme, derivative).map(toNumber),
        field: fields[derivative.field],
        response: slopes.map((row) => row[populations.length + index]),
      })),
    };
  }

  /** Whether neither a force of the scheme nor a source changes the flow. */
  isSteady(): boolean {
    return this.changeBy(this.scheme).every((change) => Math.abs(change) < STILL);
  }

  /** Whether the slopes by these jump close by, as those of a unit normal do, or of a ratio of two small things. */
  hasKink(by: 'populations' | 'derivatives'): boolean {
    const names = this[by];
    const slopes = (): Matrix => this.slopesOf(collisionOf(asWritten(this.scheme)), names);
    const nudges = names.map((_, i) => NUDGE * Math.sin(1 + i * i));
    return names.length > 0 && largestGap(slopes(), this.moved(names, nudges, slopes)) > KINK;
  }

  private readonly valueOf = (name: string): number => this.values.get(name) ?? this.flow(name);

  private add(names: readonly string[], amounts: readonly number[]): void {
    for (const [i, name] of names.entries()) this.values.set(name, this.valueOf(name) + amounts[i]);
  }

  private moved<T>(names: readonly string[], amounts: readonly number[], look: () => T): T {
    const before = names.map(this.valueOf);
    this.add(names, amounts);
    const result = look();
    for (const [i, name] of names.entries()) this.values.set(name, before[i]);
    return result;
  }

  private slopesOf(program: Program, names: readonly string[]): Matrix {
    const arithmetic = duals(REAL, names.length, Number);
    const flat = arithmetic.constant(ZERO).slopes;
    const outputs = evaluate(program, arithmetic, (name) => ({
      value: this.valueOf(name),
      slopes: names.includes(name) ? flat.with(names.indexOf(name), 1) : flat,
    }));
    return [...outputs].flatMap(([name, { slopes }]) => (/^(post|value)\d+$/.test(name) ? [slopes] : []));
  }

  private changeBy(scheme: Scheme): number[] {
    const post = outputsOf(evaluate(collisionOf(asWritten(scheme)), REAL, this.valueOf));
    return post.map((value, i) => value - this.valueOf(this.populations[i]));
  }

  /** By Newton's method. A source of a moment that relaxes holds it off its equilibrium. */
  private settle(): void {
    const plain = withoutSources(this.scheme);
    for (const _ of range(NEWTON_STEPS)) {
      const change = this.changeBy(plain);
      if (!change.some((value) => Math.abs(value) > STILL / 100)) return;
      const rows = conservedOf(plain).map(({ row }) => row);
      const jacobian = this.slopesOf(collisionOf(asWritten(plain)), this.populations);
      const step = relaxed(jacobian, rows, transpose(rows), transpose([change]));
      if (!step) return;
      this.add(this.populations, step.populations.flat());
    }
  }

  private held<T>(look: () => T): T {
    const { scheme } = this;
    if (!scheme.system.force) return look();
    const forces = scheme.axes.map((axis) => `F${axis}`);
    const momenta = conservedOf(scheme).flatMap(({ polynomial, row }) => (polynomial.degree === 1 ? [row] : []));
    const [change, pushes] = [this.changeBy(scheme), transpose(this.slopesOf(collisionOf(asWritten(scheme)), forces))];
    const holding = solved(
      momenta.map((row) => pushes.map((push) => inner(row, push))),
      momenta.map((row) => [-inner(row, change)]),
    );
    return holding ? this.moved(forces, holding.flat(), look) : look();
  }
}

/** A collision of one set with no sources is the same at its equilibrium if each rate stays as it is there. */
export function stepOf(scheme: Scheme, omega: Omega, velocity: Vector = scheme.axes.map(() => 0)): Step {
  if (!isAlone(scheme) || scheme.sources.size > 0) return new UniformCell(scheme, omega, velocity).step();
  return { velocities: scheme.velocities, jacobian: jacobianOf(scheme, omega, velocity), couplings: [] };
}
