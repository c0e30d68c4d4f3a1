/** The C target: portable C with vector extensions, as a library for other solvers and as the runtime's inner loop. */
import type { Variant } from '../../common/kernel.ts';
import type { Style } from '../collision.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { halvesOf } from './halves.ts';
import { type Dialect, floating, printLines } from './infix.ts';
import { render } from './render.ts';
import { factsOf, headerOf, prefixOf, type Routine, routineOf, routinesOf } from './routine.ts';

function cRows({ velocities: { length: q } }: Scheme, { summary, listing }: Routine, name: string): string {
  const { first, second, carried } = halvesOf(listing.body);
  const dialect: Dialect = {
    keyword: 'const vector',
    number: (value) => `(real)${floating(value)}`,
    load({ array, index }) {
      if (array === 'rates') return `rates[${index}]`;
      return array === 'f' ? `AT(${index}, x)` : `AT(${2 * q + index}, x * force_step)`;
    },
    store: (index) => `OUT(${q + index}, x)`,
  };
  return render('rows.c', {
    name,
    summary,
    setup: printLines(listing.setup, { ...dialect, keyword: 'const real' }),
    first: printLines(first, dialect),
    second: printLines(second, dialect),
    carried,
    carriedCount: carried.length,
  });
}

export function cLibrary(scheme: Scheme, style: Style): string {
  const routines = routinesOf(scheme, style, 'speed');
  return render('library.c', {
    ...factsOf(scheme),
    header: headerOf(scheme, style, routines),
    prelude: render('prelude.c', {}),
    routines: routines.map((routine) => {
      const name = `${prefixOf(scheme)}_${routine.name}`;
      return { ...routine, name, rows: cRows(scheme, routine, `${name}_rows`) };
    }),
  });
}

export function cKernel(scheme: Scheme, variant: Variant, style: Style): string {
  const routine = routineOf(scheme, variant, style, 'speed');
  return [
    `${headerOf(scheme, style, [routine])}\n`,
    render('prelude.c', {}),
    cRows(scheme, routine, 'collide_rows'),
  ].join('\n');
}
