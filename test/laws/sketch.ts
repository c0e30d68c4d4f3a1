/**
 * A case in the making. Features describe it in lattice units and along fixed axes, and a view says how it is written:
 * in which units, on which axes, and with how many cells and steps. So one hand of features is one flow in every view.
 */
import { stringify } from 'yaml';
import { range } from '../../common/collections.ts';
import { readDocument } from '../../common/document.ts';
import { builtinText } from '../../derive/frontend/builtin.ts';
import type { Dice } from './dice.ts';

export interface View {
  /** The length, the time and the density, in SI, that the features call 1. */
  readonly units?: readonly [number, number, number];
  /** For each axis of the features, the axis of the case and whether it runs the other way. */
  readonly order?: readonly number[];
  readonly mirrored?: readonly boolean[];
  /** Cells and steps for each one of the features'. */
  readonly cells?: number;
  readonly steps?: number;
  /** Whether cells stay square where the features stretch them. */
  readonly square?: boolean;
  /** In place of the features' own. */
  readonly duration?: number;
}

/** The powers of length, time and density in a quantity. */
export type Kind = readonly [number, number, number];
export const NUMBER: Kind = [0, 0, 0];
export const LENGTH: Kind = [1, 0, 0];
export const TIME: Kind = [0, 1, 0];
export const RATE: Kind = [0, -1, 0];
export const DENSITY: Kind = [0, 0, 1];
export const VELOCITY: Kind = [1, -1, 0];
export const VISCOSITY: Kind = [2, -1, 0];
export const PRESSURE: Kind = [2, -2, 1];
export const FORCE_DENSITY: Kind = [1, -2, 1];

type Formula = number | string;

type Keys = Record<string, unknown>;

interface Document extends Keys {
  boundaries: Keys;
  solids: Keys[];
  initial: Keys;
  parameters: Keys;
  models: string[];
  scalars?: Record<string, Keys>;
}

export const LETTERS = ['x', 'y', 'z'];

export class Sketch {
  readonly view: View;
  /** The keys of the case file, those that are added to its scheme, and the other files that it names. */
  readonly document: Document = { boundaries: {}, solids: [], initial: {}, parameters: {}, models: [] };
  readonly scheme: Record<string, unknown> = {};
  readonly files: Record<string, string | Uint8Array> = {};

  lattice = 'd2q9';
  lengths = [8, 6];
  spacing = [1, 1, 1];
  duration = 10;
  viscosity = 0.1;
  /** That of the fluid when it is left alone. */
  density = 1;
  /** The pressure at a density, if it is not cs2 times that. */
  pressureAt?: (density: number) => number;
  /** What the key `viscosity` must be for the fluid to have about this one. */
  consistency = (viscosity: Formula): Formula => this.value(viscosity, VISCOSITY);
  /** Whatever drives the flow is multiplied by this. */
  timing = '1';
  /** The value that each scalar has where nothing disturbs it, and the sums of scalars that no source changes. */
  readonly levels: Record<string, number> = {};
  readonly kept: string[][] = [];
  /** The first solid's, if it is round. */
  centre: number[] = [];

  constructor(view: View) {
    this.view = view;
  }

  get axes(): number[] {
    return range(this.lengths.length);
  }

  /** The cells along each axis of the features. */
  get size(): number[] {
    return this.lengths.map((length, axis) => Math.round((length * (this.view.cells ?? 1)) / this.spacing[axis]));
  }

  axisOf = (axis: number): number => this.view.order?.[axis] ?? axis;
  signOf = (axis: number): number => (this.view.mirrored?.[axis] ? -1 : 1);
  unitOf = (kind: Kind): number => kind.reduce((unit, power, i) => unit * (this.view.units?.[i] ?? 1) ** power, 1);
  faceOf = (axis: number, side: number): string =>
    LETTERS[this.axisOf(axis)] + '-+'[this.signOf(axis) < 0 ? 1 - side : side];

  /** A list with an entry for each axis, in the order of the case's. */
  arranged<T>(list: readonly T[]): T[] {
    return list.map((_, place) => list[list.findIndex((_, axis) => this.axisOf(axis) === place)]);
  }

  /** A number, or a formula in x, y, z, t, rho, the velocity and the scalars. */
  value(formula: Formula, kind: Kind = NUMBER, sign = 1): Formula {
    const unit = sign * this.unitOf(kind);
    if (typeof formula === 'number') return formula * unit;
    const over = (name: string, size: number): string => (size === 1 ? name : `(${name}/${size})`);
    const text = formula.replace(/\b(t|rho|u?[xyz])\b/g, (name) => {
      if (name === 't' || name === 'rho') return over(name, this.unitOf(name === 't' ? TIME : DENSITY));
      const axis = LETTERS.indexOf(name.at(-1));
      const letter = LETTERS[this.axisOf(axis)];
      if (name[0] === 'u') return over(`u${letter}`, this.signOf(axis) * this.unitOf(VELOCITY));
      const place = over(letter, this.unitOf(LENGTH));
      return this.signOf(axis) < 0 ? `(${this.lengths[axis]} - ${place})` : place;
    });
    return unit === 1 ? text : `${unit}*(${text})`;
  }

  vector(formulas: readonly Formula[], kind: Kind = NUMBER): Formula[] {
    return this.arranged(formulas.map((formula, axis) => this.value(formula, kind, this.signOf(axis))));
  }

  point(place: readonly number[], unit = this.unitOf(LENGTH)): number[] {
    return this.arranged(place.map((at, axis) => unit * (this.signOf(axis) < 0 ? this.lengths[axis] - at : at)));
  }

  /** Where the case has each of the features' cells, both with x running fastest. */
  cellOrder(): number[] {
    const { size } = this;
    const strideIn = (sides: number[], axis: number): number => sides.slice(0, axis).reduce((a, b) => a * b, 1);
    const strides = this.axes.map((axis) => [strideIn(size, axis), strideIn(this.arranged(size), this.axisOf(axis))]);
    return range(strideIn(size, 3)).map((cell) =>
      strides.reduce((sum, [from, to], axis) => {
        const index = Math.floor(cell / from) % size[axis];
        return sum + to * (this.signOf(axis) < 0 ? size[axis] - 1 - index : index);
      }, 0),
    );
  }

  driven(formula: Formula): Formula {
    return this.timing === '1' || formula === 0 ? formula : `(${formula})*${this.timing}`;
  }

  /** Between −1 and 1, and with the period of the box. */
  wave(dice: Dice, axes: readonly number[] = this.axes): string {
    const parts = axes.map((axis) => `sin(2*pi*${LETTERS[axis]}/${this.lengths[axis]} + ${dice.between(0, 6)})`);
    return parts.length > 0 ? `(${parts.join(' + ')})/${parts.length}` : '1';
  }

  /** By their names, with the case file first. */
  written(changes: object = {}): Record<string, string | Uint8Array> {
    const { units, cells = 1, steps = 1 } = this.view;
    const own = Object.keys(this.scheme).length > 0 && {
      ...(readDocument(builtinText(this.lattice)) as object),
      ...this.scheme,
    };
    const filled = Object.entries(this.document).filter(
      ([, part]) => !(part instanceof Object) || Object.keys(part).length > 0,
    );
    const document = {
      scheme: own ? 'scheme.yaml' : this.lattice,
      size: this.arranged(this.size),
      units: units && { dx: units[0] / cells, dt: units[1] / steps, density: units[2] },
      ...(!('omega' in this.document) && { viscosity: this.consistency(this.viscosity) }),
      ...Object.fromEntries(filled),
      steps: this.duration * steps,
      ...changes,
    };
    const lines = (keys: object): string =>
      Object.entries(keys)
        .filter(([, part]) => part !== undefined)
        .map(
          ([key, part]) =>
            `${key}: ${stringify(part, { collectionStyle: 'flow', lineWidth: 0, aliasDuplicateObjects: false })}`,
        )
        .join('');
    return { 'case.yaml': lines(document), ...(own && { 'scheme.yaml': lines(own) }), ...this.files };
  }
}
