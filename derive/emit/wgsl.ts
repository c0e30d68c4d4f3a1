/** The WGSL target: collision functions to paste into any shader, and the complete compute shader. */
import type { Variant } from '../../common/kernel.ts';
import type { Style } from '../collision.ts';
import { oppositesOf } from '../scheme/lattice.ts';
import { AXES } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { type Dialect, floating, printLines } from './infix.ts';
import { render } from './render.ts';
import { factsOf, headerOf, prefixOf, type Routine, routineOf, routinesOf } from './routine.ts';

/** A function for pasting takes only what its variant uses. The compute shader calls every variant alike. */
function wgslFunction(scheme: Scheme, routine: Routine, forPasting: boolean): string {
  const singleRate = forPasting && routine.shearOnly;
  const dialect: Dialect = {
    keyword: 'let',
    number: floating,
    load({ array, index }) {
      if (array === 'rates') return singleRate ? undefined : `rates[${index}]`;
      return array === 'f' ? `(*f)[${index}]` : `force.${AXES[index]}`;
    },
    store: (index) => `(*f)[${index}]`,
    // f16 and f32 are types.
    rename: (name) => name.replace(/^f(?=\d)/, 'f_'),
  };
  return render('function.wgsl', {
    ...factsOf(scheme),
    name: forPasting ? `${prefixOf(scheme)}_${routine.name}` : 'collide',
    summary: routine.summary,
    singleRate,
    takesForce: routine.forced || !forPasting,
    body: printLines([...routine.listing.setup, ...routine.listing.body], dialect),
    velocity: AXES.map((axis) => (scheme.axes.includes(axis) ? `u${axis}` : '0.0')).join(', '),
  });
}

export function wgslFunctions(scheme: Scheme, style: Style): string {
  const routines = routinesOf(scheme, style, 'reading');
  return [
    `${headerOf(scheme, style, routines)}\n`,
    ...routines.map((routine) => wgslFunction(scheme, routine, true)),
  ].join('\n');
}

export function wgslShader(scheme: Scheme, variant: Variant, style: Style): string {
  const routine = routineOf(scheme, variant, style, 'speed');
  const opposites = oppositesOf(scheme);
  return render('compute.wgsl', {
    ...factsOf(scheme),
    header: headerOf(scheme, style, [routine]),
    collision: wgslFunction(scheme, routine, false).trimEnd(),
    forced: variant.forced,
    directions: scheme.velocities.map(([x, y = 0, z = 0], index) => ({ index, x, y, z, opposite: opposites[index] })),
  });
}
