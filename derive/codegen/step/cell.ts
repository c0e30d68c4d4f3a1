/** What a sweep knows of a cell of one kernel: what its values are called, and where they come from. */
import type { Variant } from '../../../common/kernel.ts';
import type { Style } from '../../compiler/collision.ts';
import type { Program } from '../../compiler/graph/graph.ts';
import { inDepartures } from '../../compiler/passes/departures.ts';
import type { Blueprint } from '../blueprint/blueprint.ts';
import { type Direction, type Offset, type Pattern, wayOf } from './patterns.ts';
import { type Access, accessOf, type Grid, local, type Source } from './sweep.ts';

/** A user's name ends in `_`, and no local does. */
export const plain = (name: string): string => name.replace(/\$|_$/g, '');

/** The local that holds a field of the cell, or a derivative. */
export const ofCell = (name: string): string => `cell_${plain(name)}`;

/** The local that holds a population after the collision. */
export const outgoing = (i: number): string => `out${i}`;

export class Cell {
  readonly blueprint: Blueprint;
  readonly pattern: Pattern;
  readonly style: Style;
  readonly variant: Variant;
  readonly directions: readonly Direction[];
  readonly origin: Offset;
  /** What a grid is started from, and what is read of it. */
  readonly state: readonly string[];
  /** The names that programs have for what follows the force. */
  readonly inputs: readonly string[];
  readonly derivatives: readonly string[];

  constructor(blueprint: Blueprint, pattern: Pattern, style: Style) {
    const { facts, axes, drive, opposites, variants } = blueprint;
    const given = axes.length + (facts.inputs?.length ?? 0);
    this.blueprint = blueprint;
    this.pattern = pattern;
    this.style = style;
    this.variant = { shearOnly: true, forced: variants[0].forced };
    this.directions = facts.velocities.map((e, i) => ({ i, e, back: opposites[i] }));
    this.origin = axes.map(() => 0);
    this.state = [...blueprint.fields, ...(facts.thermal ? ['temperature'] : [])];
    this.inputs = drive.inputs.slice(axes.length, given);
    this.derivatives = drive.inputs.slice(given);
  }

  own(array: Grid, slot: number): Access {
    return accessOf(array, { slot, offset: this.origin });
  }

  population(array: Grid, side: 'read' | 'write', i: number): Access {
    const [even, odd] = [false, true].map((parity) => wayOf(this.pattern, side, this.directions[i], parity));
    return { kind: 'grid', array, ways: [even, odd] };
  }

  /** For an input of the collision, or of any part of it. */
  sourceOf(input: string): Source {
    const { facts, drive } = this.blueprint;
    if (input === 'omega') return { kind: 'omega' };
    if (/^f\d+$/.test(input)) return this.population('f', 'read', Number(input.slice(1)));
    if (this.inputs.includes(input)) return this.own('inputs', this.inputs.indexOf(input));
    if (this.derivatives.includes(input)) return local(ofCell(input));
    if (drive.inputs.includes(input)) return { kind: 'setting', array: 'drive', index: drive.inputs.indexOf(input) };
    return { kind: 'setting', array: 'parameters', index: Object.keys(facts.parameters ?? {}).indexOf(input.slice(1)) };
  }

  /** A program that gives whole populations, made to give them as they are stored. */
  stored(program: Program): Program {
    return this.style.departures ? inDepartures(program, this.blueprint.weights) : program;
  }
}
