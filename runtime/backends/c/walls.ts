/** The C that applies the walls of a strip. It comes after grid.c. */
import { type Dialect, WallFormula } from '../../boundaries/walls/formula.ts';
import type { WallPlan } from '../../boundaries/walls/plan.ts';

const SCALAR: Dialect = {
  real: (name) => `real ${name}`,
  index: (name) => `size_t ${name}`,
  shiftRight: '>>',
  unlessZero: (factor, value) => `unless_zero(${factor}, ${value})`,
  word: () => 'links[link]',
  solid: () => 'solids[link]',
  opposite: (direction) => `OPPOSITE[${direction}]`,
  weight: (direction) => `WEIGHTS[${direction}]`,
  slot: (direction) => `at[${direction}][shift + cell]`,
  mail: (list) => `mail[${list} * count + link]`,
  number: (list) => `numbers[${list} * count + link]`,
  clock: (index) => `clocks[${index}]`,
};

export function wallSource(plan: WallPlan, opposite: readonly number[]): string {
  const pass = (name: 'arrive' | 'leave'): string => `
static void ${name}(const Grid *grid, const Strip *strip, int last) {
  real *const *const at = strip->at, *const mail = grid->wall_mail;
  const uint32_t *const links = grid->wall_links, *const solids = grid->wall_solids;
  const real *const numbers = grid->wall_numbers;
  const real *const clocks = grid->wall_clocks + (strip->step${name === 'arrive' ? ' - 1' : ''}) * grid->clock_count;
  const size_t count = grid->wall_count;
  for (int64_t r = 0, shift = 0; r < strip->rows.count; r++, shift += strip->rows.stride) {
    if (has_windows(strip, r)${name === 'arrive' ? ' && !last' : ''}) continue;
    const size_t first = strip->walls[r].link, end = strip->walls[r + 1].link;
    ${new WallFormula(plan, SCALAR).loop(name)}
  }
}`;
  return `static const uint8_t OPPOSITE[] = {${opposite}};
static const real WEIGHTS[] = {${plan.weights}};

// Without a branch, which could not be foreseen.
static inline real unless_zero(real factor, real value) {
  union { real number; __typeof__(_Generic(value, float: (int32_t)0, default: (int64_t)0)) bits; } kept = {value};
  kept.bits &= -(factor != 0);
  return kept.number;
}
${pass('arrive')}
${pass('leave')}
void momentforge_walls(int64_t *to) { to[0] = (intptr_t)arrive, to[1] = (intptr_t)leave; }
`;
}
