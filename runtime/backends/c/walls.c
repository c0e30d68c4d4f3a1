// Applies the walls of a row, and collides its fluid. cpu/walls.ts is its twin, and boundaries/walls/ explains it.
enum { CELL_SHIFT = 10, DAMPED = 512, NEGATIVE = 256, DIRECTION_MASK = 255 };

// No vector is longer.
#ifdef __AVX512F__
enum { GRAIN = 64 / sizeof(real) };
#else
enum { GRAIN = 32 / sizeof(real) };
#endif

// These two are compiled once more for a constant `plain`: no link has a flag or a push, and none is to be measured.
#define TWICE static inline __attribute__((always_inline))

// A population is written where the opposite one was read, so `at + GRID_Q` leads to the opposite of each direction.
TWICE void arrive_curved(const Grid *grid, real *const *at, int64_t shift, const WallRow *row, int last, int plain) {
  const uint32_t *const links = grid->wall_links;
  const real *const slopes = grid->slopes;
  real *const mail = grid->wall_mail, *const rest = grid->rest < 0 ? 0 : at[grid->rest];
  for (size_t link = row[0].link, end = row[1].link; link < end; link++) {
    const uint32_t word = links[link], direction = word & DIRECTION_MASK, flags = plain ? 0 : word;
    const int64_t x = shift + (word >> CELL_SHIFT);
    const real gain = slopes[link] * at[GRID_Q + direction][x];
    const real value = flags & NEGATIVE ? mail[link] - gain : mail[link] + gain;
    if (plain || (rest && !(flags & NEGATIVE))) rest[x] -= gain;
    if (last) mail[link] = value;
    at[direction][x] = value;
  }
}

TWICE void leave_curved(const Grid *grid, real *const *at, int64_t shift, const WallRow *row, int last, int plain) {
  const uint32_t *const links = grid->wall_links;
  const real *const slopes = grid->slopes, *const pushes = !plain && grid->has_pushes ? grid->pushes : 0;
  real *const mail = grid->wall_mail, *const rest = grid->rest < 0 ? 0 : at[grid->rest];
  for (size_t link = row[0].link, end = row[1].link; link < end; link++) {
    const uint32_t word = links[link], direction = word & DIRECTION_MASK, flags = plain ? 0 : word;
    const int64_t x = shift + (word >> CELL_SHIFT);
    const real taken = at[direction][x];
    if (last) grid->wall_taken[link] = taken;
    const real sign = flags & NEGATIVE ? -1 : 1, other = at[flags & DAMPED ? direction : GRID_Q + direction][x];
    real loss = slopes[link] * (flags & DAMPED ? sign * other : other);
    real value = sign * taken - loss;
    if (pushes) value += pushes[2 * link], loss += pushes[2 * link + 1];
    if (plain || (rest && !(flags & NEGATIVE))) rest[x] += loss;
    mail[link] = value;
  }
}

static inline void arrive(const Grid *grid, real *const *at, int64_t shift, const WallRow *row, int last) {
  const uint32_t *const links = grid->wall_links;
  const real *const mail = grid->wall_mail;
  if (!grid->has_slopes) {
#pragma GCC unroll 4
    for (size_t link = row[0].link, end = row[1].link; link < end; link++) {
      at[links[link] & DIRECTION_MASK][shift + (links[link] >> CELL_SHIFT)] = mail[link];
    }
  } else if (grid->is_plain && !last) arrive_curved(grid, at, shift, row, 0, 1);
  else arrive_curved(grid, at, shift, row, last, 0);
}

static inline void leave(const Grid *grid, real *const *at, int64_t shift, const WallRow *row, int last) {
  const uint32_t *const links = grid->wall_links;
  real *const mail = grid->wall_mail;
  if (!grid->has_slopes) {
#pragma GCC unroll 4
    for (size_t link = row[0].link, end = row[1].link; link < end; link++) {
      mail[link] = at[links[link] & DIRECTION_MASK][shift + (links[link] >> CELL_SHIFT)];
    }
  } else if (grid->is_plain && !last) leave_curved(grid, at, shift, row, 0, 1);
  else leave_curved(grid, at, shift, row, last, 0);
}

// Collides the rows of a strip from `first` on, each from one cell to another.
static inline int collide_part(const Grid *grid, const Strip *strip, int first, int count, int64_t from, int64_t to) {
  real *at[GRID_TABLE];
  shift_table(strip, first * strip->rows.stride + from, at);
  return grid->collide_rows(at, (Rows){count, to - from, strip->rows.stride}, grid->rates, strip->force_step);
}

// The next stretch of vectors that have fluid in them. A single vector of solid is not worth a new start.
static inline const int32_t *next_part(const int32_t *span, const int32_t *end, int64_t *from, int64_t *to) {
  *from = span[0] & -GRAIN;
  do *to = (span[1] + GRAIN - 1) & -GRAIN;
  while ((span += 2) < end && (span[0] & -GRAIN) <= *to + GRAIN);
  return span;
}

// Leaves out what is solid. Rows whose fluid is one and the same stretch go together.
static int collide_fluid(const Grid *grid, const Strip *strip) {
  int healthy = 1, first = 0, count = 0;
  int64_t from = 0, to = 0;
  for (int r = 0; r < strip->rows.count; r++) {
    const int32_t *span = grid->spans + strip->walls[r].span, *end = grid->spans + strip->walls[r + 1].span;
    while (span < end) {
      int64_t start, stop;
      span = next_part(span, end, &start, &stop);
      if (start != from || stop != to || r != first + count) {
        if (count > 0) healthy &= collide_part(grid, strip, first, count, from, to);
        first = r, count = 0, from = start, to = stop;
      }
      count++;
    }
  }
  return count > 0 ? healthy & collide_part(grid, strip, first, count, from, to) : healthy;
}
