/** The runtime's compute shader. The functions for pasting into other shaders are a target like any other. */
import { range } from '../../../common/collections.ts';
import type { Variant } from '../../../common/kernel.ts';
import { driveWidth, isPositive } from '../../../common/species.ts';
import type { Style } from '../../compiler/collision.ts';
import { AXES } from '../../scheme/monomial.ts';
import type { Blueprint } from '../blueprint/blueprint.ts';
import { CELL_TARGETS, powFor } from './cell.ts';
import { type Dialect, printLines } from './infix.ts';
import { partsOf } from './parts.ts';
import { render } from './render.ts';
import { factsOf, headerOf, routineOf } from './routine.ts';

/** `x0`, `xm1`, `yp2`: the share of an address that comes from the neighbour so many cells along. */
function offsetName(axis: string, step: number): string {
  return `${axis}${step === 0 ? '' : step < 0 ? 'm' : 'p'}${Math.abs(step)}`;
}

export function wgslShader(blueprint: Blueprint, variant: Variant, style: Style): string {
  const { axes, opposites, drive } = blueprint;
  const { velocities, species = [] } = blueprint.facts;
  const facts = factsOf(blueprint);
  const routine = routineOf(blueprint, variant, style, 'speed');
  const pasted = CELL_TARGETS.wgsl.dialect(blueprint);
  // Every variant is called alike.
  const dialect: Dialect = {
    ...pasted,
    load: (slot, name) => (slot.array === 'rates' ? `rates[${slot.index}]` : pasted.load(slot, name)),
  };

  // A direction that has no opposite is written to a spare slot.
  const reverse = opposites.map((opposite, index) => (opposite < 0 ? facts.q + index : opposite));
  const places = [
    ...velocities.map((e, slot) => ({
      slot,
      e,
      reverse: reverse[slot],
    })),
    ...velocities.flatMap((e, i) =>
      opposites[i] < 0 ? { slot: reverse[i], e: e.map((step) => -step), reverse: i } : [],
    ),
  ];
  const steps = (axis: number): number[] =>
    [...new Set(places.map(({ e }) => -e[axis]))].filter(Boolean).sort((a, b) => a - b);
  const body = printLines([...routine.listing.setup, ...routine.listing.body], dialect);
  const parts = partsOf(blueprint, variant, style).map(({ listing, ...part }) => ({
    ...part,
    takesCell: part.name !== 'derivatives',
    length: part.name === 'derivatives' ? part.storeAt : facts.q,
    body: printLines([...listing.setup, ...listing.body], { ...dialect, store: (index) => `results[${index}]` }),
  }));
  const givenCount = driveWidth(blueprint.facts);
  return render('compute.wgsl', {
    ...facts,
    header: headerOf(blueprint, style, [routine]),
    summary: routine.summary,
    body,
    parts,
    helpers: powFor('wgsl', facts.prefix, body + parts.map((part) => part.body).join()),
    velocity: AXES.map((axis) => (blueprint.fields.includes(`u${axis}`) ? `u${axis}` : '0.0')).join(', '),
    settingCount: facts.rateCount + facts.parameterCount,
    forced: variant.forced,
    driveType: drive.inputs.length > axes.length ? `array<f32, ${drive.inputs.length}>` : 'vec3<f32>',
    isDriveArray: drive.inputs.length > axes.length,
    givenCount,
    extraVectors: Math.ceil((givenCount - axes.length) / 4),
    derivativeCount: drive.inputs.length - givenCount,
    axes: axes.map((axis, index) => ({
      axis,
      offsets: steps(index).map((step) => ({ name: offsetName(axis, step), step })),
    })),
    places: places.map(({ e, ...place }) => ({
      ...place,
      upstream: axes.map((axis, index) => offsetName(axis, -e[index])).join(' + '),
    })),
    directions: reverse.map((written, index) => ({ index, written })),
    scalars: species.flatMap((own) =>
      isPositive(own)
        ? []
        : range(own.count)
            .map((i) => `f[${own.first + i}]`)
            .join(' + '),
    ),
  });
}
