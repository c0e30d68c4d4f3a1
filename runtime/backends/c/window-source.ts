/** The C that makes a kernel's `collide_rows` take windows, by the macros that it leaves to the runtime. */
import { range } from '../../../common/collections.ts';
import { type LinkDialect, WallFormula } from '../../boundaries/walls/formula.ts';
import type { WallPlan } from '../../boundaries/walls/plan.ts';

/** Either half of the collision begins so. Its `x` counts windows. */
const OPEN = `const WindowPass *const pass = (const WindowPass *)at[GRID_TABLE];
  const Window *const window = (const Window *)pass->windows + x;
  const int64_t first = window->starts[0], second = window->starts[1], count = pass->count, last = 0;
  real *const mail = pass->mail + window->link;
  const real *const numbers = pass->numbers + window->link;
  mf_vector f[GRID_Q], taken, added;`;

function macro(head: string, ...lines: string[]): string {
  return `#undef ${head.split('(')[0]}\n#define ${head} ${lines.join(' ').replaceAll('\n', ' ')}`;
}

/** The formula's code for the links of one direction. `slot` names the vector that is in a direction's place. */
function printLinks(
  plan: WallPlan,
  pass: 'arrive' | 'leave',
  i: number,
  o: number,
  slot: (d: number) => string,
): string {
  const dialect: LinkDialect = {
    unlessZero: (factor, value) => `unless_zero(${factor}, ${value})`,
    opposite: () => 'o',
    slot: (direction) => (direction === 'i' ? 'wall' : slot(direction === 'o' ? o : Number(direction))),
    mail: () => 'sent',
    number: (list) => plan.numbers[list],
  };
  const [mask, place] = [`walls->masks[${i}]`, `walls->offsets[${i}]`];
  const numbers = plan.numbers.map(
    (name, list) => `, ${name} = spread(zero, ${mask}, numbers + ${list} * count + ${place})`,
  );
  const body = `${numbers.join('')}; ${WallFormula.lone(plan, dialect, pass)}`;
  return pass === 'leave'
    ? `{ mf_vector wall = ${slot(i)}, sent${body} ${slot(i)} = wall; pack(mail + ${place}, ${mask}, sent); }`
    : `{ mf_vector wall, sent = spread(zero, ${mask}, mail + ${place})${body} ${slot(i)} = choose(${slot(i)}, ${mask}, wall); }`;
}

/**
 * Loads, stores and prefetches are spread through the arithmetic as far as they can be. Curved walls move amounts to and
 * from the population at rest, so that is stored last, and so is every other if `isSummed` after the collision.
 */
export function windowSource(
  source: string,
  helpers: string,
  plan: WallPlan,
  opposite: readonly number[],
  isSummed: boolean,
): string {
  const all = range(opposite.length);
  const [moving, isPlain] = [all.filter((i) => opposite[i] !== i), plan.numbers.length === 0];
  const late = isPlain || plan.rest < 0 ? [] : isSummed ? all : [plan.rest];
  const arrived = isPlain
    ? 'spread(load_cells(at[array], first, second), walls->masks[array % GRID_Q], mail + walls->offsets[array % GRID_Q])'
    : 'f[array % GRID_Q]';
  const lists = ['mail', ...plan.numbers.map((_, list) => `numbers + ${list} * count`)];
  const keepTaken = moving.map(
    (i) => `pack(mail + count + walls->offsets[${i}], walls->masks[${i}], post[${opposite[i]}]);`,
  );
  const store = (i: number | string): string => `store_cells(at[GRID_Q + ${i}], first, second, post[${i}]);`;
  const hooks = [
    macro(
      'MF_ENTER(x)',
      OPEN,
      'const Window *const walls = pass->arrives ? window : &NO_WALLS;',
      'const int64_t next = window[MF_LOOKAHEAD - 1].starts[0] + BEYOND;',
      'foresee((const real *)(window + 8));',
      ...lists.map((list) => `foresee(${list} + 12 * LINE);`),
      ...(isPlain ? [] : all.map((i) => `f[${i}] = load_cells(at[${i}], first, second);`)),
      ...(isPlain ? [] : moving.map((i) => printLinks(plan, 'arrive', i, opposite[i], (d) => `f[${d}]`))),
    ),
    macro(
      'MF_AT(array, x)',
      `(array < GRID_Q ? (__builtin_prefetch(at[array] + next), ${arrived})`,
      ': load_cells(at[array], first * force_step, second * force_step))',
    ),
    macro(
      'MF_RESUME(x)',
      OPEN,
      'const Window *const walls = window;',
      'const int64_t next = window[MF_LOOKAHEAD - 1].starts[1] + BEYOND;',
      'mf_vector post[GRID_Q]; int written = -1;',
    ),
    macro(
      'STORE_WRITTEN',
      `if (${['written >= 0', ...late.map((i) => `written != ${i}`)].join(' && ')}) ${store('written')}`,
    ),
    macro(
      'MF_OUT(array, x)',
      '*({ STORE_WRITTEN written = array - GRID_Q; if (PIECES > 1) __builtin_prefetch(at[array] + next); &post[array - GRID_Q]; })',
    ),
    macro(
      'MF_LEAVE(x)',
      'STORE_WRITTEN',
      // Packing writes a whole vector, and so over the mail of the windows to come.
      'mf_vector *const beyond = (mf_vector *)(pass->mail + window->end), kept = *beyond;',
      isPlain ? '' : `if (pass->last) { ${keepTaken.join(' ')} }`,
      ...moving.map((i) => printLinks(plan, 'leave', i, opposite[i], (d) => `post[${opposite[d]}]`)),
      '*beyond = kept;',
      ...late.map(store),
    ),
  ];
  const start = source.indexOf('MF_HOT static int collide_rows');
  return [source.slice(0, start), helpers, ...hooks, source.slice(start)].join('\n');
}
