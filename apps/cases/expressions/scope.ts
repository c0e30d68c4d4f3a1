/** Gives the numbers and expressions of a case their values on the lattice, and names the field when one is wrong. */
import { InputError, within } from '../../../common/errors.ts';
import { type Expression, parseExpression } from '../../../common/expression.ts';
import { quote } from '../../../common/text.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Product, Varying } from '../../../runtime/grid/values.ts';
import type { CaseDocument, Formula } from '../file/schema.ts';
import { type Units, unitsOf } from '../file/units.ts';
import { type Compiled, compile, VARIABLES } from './evaluate.ts';
import { termsOf } from './products.ts';

const TIME = VARIABLES.indexOf('t');
const OF_TIME = new Set(['t']);

/** The one of some keys that excludes the others, if any is given. */
export function oneOf<K extends string>(place: string, entry: Partial<Record<K, unknown>>, keys: K[]): K | undefined {
  const [first, second] = keys.filter((key) => entry[key] !== undefined);
  if (second) throw new InputError(`${place}${place && ': '}give ${first} or ${second}, not both`);
  return first;
}

export class Scope {
  readonly size: Vector;
  /** The length of a cell along each axis, and of the box, in lattice units. */
  readonly spacing: Vector;
  readonly lengths: Vector;
  readonly units: Units;
  readonly axes: readonly string[];
  readonly constants: Map<string, number> = new Map([['pi', Math.PI]]);
  private readonly place: ReadonlySet<string>;
  private readonly point = new Float64Array(VARIABLES.length);

  constructor(document: CaseDocument, spacing: Vector = [1, 1, 1]) {
    this.size = document.size;
    this.spacing = spacing.slice(0, this.size.length);
    this.lengths = this.size.map((cells, axis) => cells * spacing[axis]);
    this.axes = VARIABLES.slice(0, this.size.length);
    this.place = new Set(this.axes);
    for (const [axis, letter] of this.axes.entries()) this.constants.set(`n${letter}`, this.size[axis]);
    for (const [name, formula] of Object.entries(document.constants ?? {})) this.define(name, formula);
    this.units = this.readUnits(document);
  }

  /** A value that does not vary, as a multiple of `unit`. */
  number(field: string, formula: Formula, unit = 1): number {
    const compiled = within(field, () => compile(formula, this.constants, []));
    return this.valueOf(field, compiled) / unit;
  }

  positive(field: string, formula: Formula, unit = 1): number {
    const value = this.number(field, formula);
    if (value > 0) return value / unit;
    throw new InputError(`${field}: must be more than 0, not ${value}`);
  }

  numbers(field: string, formulas: readonly Formula[], unit = 1): Vector {
    return formulas.map((formula, i) => this.number(`${field}[${i}]`, formula, unit));
  }

  /** A length in lattice units. Dividing by dx can leave a surface that was meant for a cell's centre just beside it. */
  cells(field: string, formula: Formula): number {
    return Number(this.number(field, formula, this.units.length).toPrecision(15));
  }

  position(field: string, formulas: readonly Formula[]): Vector {
    this.checkLength(field, formulas);
    return formulas.map((formula, axis) => this.cells(`${field}[${axis}]`, formula));
  }

  /** A value that may vary in space. */
  scalarField(field: string, formula: Formula, unit: number): number | ((position: Vector) => number) {
    const compiled = within(field, () => compile(formula, this.constants, this.axes));
    if (compiled.uses.size === 0) return this.valueOf(field, compiled) / unit;
    return (position) => {
      this.moveTo(position, 0);
      return this.valueOf(field, compiled) / unit;
    };
  }

  /** A vector that may vary in space and time. */
  vectorField(field: string, formulas: readonly Formula[], unit: number): Vector | Varying<Vector> {
    this.checkLength(field, formulas);
    return this.varying(
      formulas.map((_, axis) => `${field}[${axis}]`),
      formulas,
      unit,
      (values) => values,
    );
  }

  /** A number that may. */
  numberField(field: string, formula: Formula | Expression, unit = 1): number | Varying<number> {
    return this.varying([field], [formula], unit, ([value]) => value);
  }

  private varying<T>(
    fields: readonly string[],
    formulas: readonly (Formula | Expression)[],
    unit: number,
    shape: (values: Vector) => T,
  ): T | Varying<T> {
    const compileHere = (formula: Formula | Expression): Compiled =>
      compile(formula, this.constants, [...this.axes, 't']);
    const parts = formulas.map((formula, i) => within(fields[i], () => compileHere(formula)));
    const at = (position: Vector, time: number): T => {
      this.moveTo(position, time);
      return shape(parts.map((part, i) => this.valueOf(fields[i], part) / unit));
    };
    const inTime = parts.some(({ uses }) => uses.has('t'));
    const inSpace = parts.some(({ uses }) => this.axes.some((letter) => uses.has(letter)));
    if (!inSpace) return inTime ? { varies: 'time', at: (time) => at([], time) } : at([], 0);
    if (!inTime) return { varies: 'space', at: (position: Vector) => at(position, 0) };
    const sums = formulas.map((formula, component) => {
      if (parts[component].uses.size === 0 && parts[component].evaluate(this.point) === 0) return [];
      const terms = termsOf(typeof formula === 'object' ? formula : parseExpression(String(formula)), compileHere);
      return terms?.map(
        ({ space, time }): Product => ({
          component,
          space: (position) =>
            this.valueOf(fields[component], { evaluate: space, uses: this.moveTo(position, 0) }) / unit,
          time: (step) => this.valueOf(fields[component], { evaluate: time, uses: this.moveTo([], step) }),
        }),
      );
    });
    return { varies: 'both', at, products: sums.every((sum) => sum !== undefined) ? sums.flat() : undefined };
  }

  checkLength(field: string, formulas: readonly Formula[]): void {
    const wanted = this.size.length;
    if (formulas.length === wanted) return;
    const hint =
      formulas.length > wanted ? '; write a point for a decimal comma, and quote an expression with a comma' : '';
    throw new InputError(`${field}: needs ${wanted} entries, one for each dimension, not ${formulas.length}${hint}`);
  }

  /** Gives the variables that say where it has moved to. */
  private moveTo(position: Vector, time: number): ReadonlySet<string> {
    for (let axis = 0; axis < position.length; axis++) this.point[axis] = position[axis] * this.units.length;
    this.point[TIME] = time * this.units.time;
    return position.length > 0 ? this.place : OF_TIME;
  }

  private valueOf(field: string, { evaluate, uses }: Compiled): number {
    const value = evaluate(this.point);
    if (Number.isFinite(value)) return value;
    const where = [...uses].map((name) => `${name} = ${this.point[VARIABLES.indexOf(name)]}`).join(', ');
    throw new InputError(`${field}: must be a finite number, but is ${value}${where && ` at ${where}`}`);
  }

  private define(name: string, formula: Formula): void {
    if (!/^[a-z]\w*$/i.test(name)) {
      throw new InputError(`constants: ${quote(name)} is not a name; use a letter and then letters, digits or _`);
    }
    if (this.constants.has(name) || VARIABLES.includes(name)) {
      throw new InputError(`constants: "${name}" already has a meaning; choose another name`);
    }
    this.constants.set(name, this.number(`constants.${name}`, formula));
  }

  private readUnits({ units, reference }: CaseDocument): Units {
    if (!units) return unitsOf(1, 1, 1, this.size.length);
    oneOf('units', units, ['dt', 'latticeSpeed']);
    const dx = this.positive('units.dx', units.dx);
    const density = this.positive('units.density', units.density ?? 1);
    if (units.dt !== undefined) return unitsOf(dx, this.positive('units.dt', units.dt), density, this.size.length);
    if (units.latticeSpeed === undefined || reference?.speed === undefined) {
      throw new InputError('units: give dt, or else latticeSpeed together with reference.speed');
    }
    const speed = this.positive('reference.speed', reference.speed);
    return unitsOf(
      dx,
      (dx * this.positive('units.latticeSpeed', units.latticeSpeed)) / speed,
      density,
      this.size.length,
    );
  }
}
