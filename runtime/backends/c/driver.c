// Steps rows in C. cpu/driver.ts is its twin, and grid/ explains the layout and the tables.
// The text before this defines `real`, `Rows`, `collide_rows`, GRID_Q and GRID_DIMENSIONS, and has relay.c.
#include <math.h>
#include <stdint.h>
#ifdef __SSE__
#include <xmmintrin.h>
#endif

enum { DELIVER, BEFORE, AFTER, SOLID };
enum { FIXED_CONSTANT = -1, EARLIER_TERMS = -2 };
enum { LINE = 64 / sizeof(real), PAGE_BYTES = 4096 };

typedef struct { int64_t origin, row, slot, plane; } Layout;
typedef struct { int32_t direction, x, length, mail, start, channel; } Operation;
typedef struct { real weight, constant; } Coefficients;
typedef struct { int32_t program, mail; } Links;
typedef struct { int32_t direction, padding, home; } Wrap;
typedef struct { int32_t step, k, j, x; } Fault;
typedef struct { int32_t step, k, from, to; } Task;
typedef struct { int64_t rows[2 * GRID_Q], planes[2 * GRID_Q], offsets[2 * GRID_Q]; } Pattern;

typedef struct {
  int64_t length, row_count, plane_count;
  Layout layout, force_layout;
  real *populations, *forces, *uniform_forces, *rates;
  Fault *faults;
  const Wrap *wraps;
  real *mail;
  const Links *links;
  const int32_t *programs;
  const Operation *operations;
  const Coefficients *coefficients;
  const real *timed_constants;
  int64_t threads, reach, wrap_count, mail_length, timed_count, strip_rows;
  Pattern patterns[2];
} Grid;

// One step of neighbouring rows of a plane, whose every address is one stride further on than in the row before.
typedef struct {
  int step, parity, force_step, j, k;
  Rows rows;
  const Links *links;
  // Where the first reads and writes each direction, and finds each component of the force.
  real *at[2 * GRID_Q + GRID_DIMENSIONS];
} Strip;

static void aim(const Grid *grid, Strip *strip) {
  const Pattern *pattern = grid->patterns + strip->parity;
  const Layout cells = grid->layout, forces = grid->force_layout;
  const int64_t j = strip->j, k = strip->k, row_count = grid->row_count, plane_count = grid->plane_count;
  real *const populations = grid->populations;
#pragma omp simd
  for (int i = 0; i < 2 * GRID_Q; i++) {
    const int64_t row = j - pattern->rows[i] + (j < pattern->rows[i] ? row_count : 0);
    const int64_t plane = k - pattern->planes[i] + (k < pattern->planes[i] ? plane_count : 0);
    strip->at[i] = populations + (plane * cells.plane + row * cells.row + pattern->offsets[i]);
  }
  for (int axis = 0; axis < GRID_DIMENSIONS; axis++) {
    strip->at[2 * GRID_Q + axis] = strip->force_step
      ? grid->forces + forces.origin + k * forces.plane + axis * forces.slot + j * forces.row
      : grid->uniform_forces + (strip->step * GRID_DIMENSIONS + axis) * LINE;
  }
  strip->links = grid->links + j + row_count * k;
}

// Copies between the ends of each row and its padding.
static inline void wrap(const Grid *grid, const Strip *strip, int inwards) {
  const int64_t stride = strip->rows.stride, end = strip->rows.count * stride;
  for (const Wrap *each = grid->wraps; each < grid->wraps + grid->wrap_count; each++) {
    real *to = strip->at[each->direction] + (inwards ? each->padding : each->home);
    const real *from = strip->at[each->direction] + (inwards ? each->home : each->padding);
    for (int64_t row = 0; row < end; row += stride) to[row] = from[row];
  }
}

// Like `collect`, it takes one operation over rows that share a program.
static inline void deliver(const Operation *op, real *cells, const real *inbox, const Links *links, Rows rows) {
  if (op->length == 1) {
    for (int r = 0; r < rows.count; r++) cells[r * rows.stride] = inbox[links[r].mail];
    return;
  }
  for (int r = 0; r < rows.count; r++, cells += rows.stride) {
    const real *mail = inbox + links[r].mail;
#pragma omp simd
    for (int n = 0; n < op->length; n++) cells[n] = mail[n];
  }
}

static inline void collect(const Operation *op, Coefficients term, const real *cells, real *outbox, const Links *links,
                           Rows rows) {
  const int adds = op->start == EARLIER_TERMS;
  if (op->length == 1) {
    for (int r = 0; r < rows.count; r++) {
      real *mail = outbox + links[r].mail;
      *mail = (adds ? *mail : term.constant) + term.weight * cells[r * rows.stride];
    }
    return;
  }
  for (int r = 0; r < rows.count; r++, cells += rows.stride) {
    real *mail = outbox + links[r].mail;
#pragma omp simd
    for (int n = 0; n < op->length; n++) mail[n] = (adds ? mail[n] : term.constant) + term.weight * cells[n];
  }
}

// Runs one section of the program of each row.
static inline __attribute__((always_inline)) void follow_links(const Grid *grid, const Strip *strip, int section) {
  real *const *at = strip->at + (section == AFTER ? GRID_Q : 0);
  real *mail = grid->mail + (section == DELIVER ? strip->parity : 1 - strip->parity) * grid->mail_length;
  const real *timed_constants = grid->timed_constants + strip->step * grid->timed_count;
  Rows alike = strip->rows;
  for (int first = 0; first < strip->rows.count; first += alike.count) {
    const Links *links = strip->links + first;
    alike.count = 1;
    while (first + alike.count < strip->rows.count && links[alike.count].program == links->program) alike.count++;
    const int32_t *bounds = grid->programs + links->program + section;
    for (int index = bounds[0], end = bounds[1]; index < end; index++) {
      const Operation *op = grid->operations + index;
      real *cells = at[op->direction] + first * alike.stride + op->x;
      if (section == DELIVER) {
        deliver(op, cells, mail + op->mail, links, alike);
      } else {
        Coefficients term = grid->coefficients[index];
        if (op->start >= 0) term.constant = timed_constants[op->start];
        collect(op, term, cells, mail + op->mail, links, alike);
      }
    }
  }
}

static void clear(real *const *written, int64_t from, int64_t to) {
  for (int i = 0; i < GRID_Q; i++) {
    for (int64_t x = from; x < to; x++) written[i][x] = 0;
  }
}

// Solid cells and the lanes past a row's end compute nonsense that no fluid reads. Only a fluid cell is a fault.
static void inspect(const Grid *grid, const Strip *strip, int r, Fault *first) {
  Fault here = {strip->step, strip->k, strip->j + r, 0};
  if (here.step > first->step) return;
  real *written[GRID_Q];
  for (int i = 0; i < GRID_Q; i++) written[i] = strip->at[GRID_Q + i] + r * strip->rows.stride;
  clear(written, grid->length, (grid->length + LINE - 1) / LINE * LINE);
  const int32_t *solid = grid->programs + strip->links[r].program + SOLID;
  for (const Operation *op = grid->operations + solid[0]; op < grid->operations + solid[1]; op++) {
    clear(written, op->x, op->x + op->length);
  }
  if (here.step == first->step && (here.k == first->k ? here.j > first->j : here.k > first->k)) return;
  for (; here.x < grid->length; here.x++) {
    double density = 1;
    for (int i = 0; i < GRID_Q; i++) density += written[i][here.x];
    if (density > 0 && density < INFINITY) continue;
    *first = here;
    return;
  }
}

static void step_strip(const Grid *grid, Strip *strip, int steps, Fault *fault) {
  aim(grid, strip);
  if (strip->parity) wrap(grid, strip, 1);
  if (strip->step > 0) follow_links(grid, strip, DELIVER);
  if (strip->step < steps) {
    follow_links(grid, strip, BEFORE);
    if (!collide_rows(strip->at, strip->rows, grid->rates, strip->force_step)) {
      for (int r = 0; r < strip->rows.count; r++) inspect(grid, strip, r, fault);
    }
    follow_links(grid, strip, AFTER);
  }
  if (strip->parity) wrap(grid, strip, 0);
}

// Cuts a task into strips. In an odd step, a row at the edge of a plane reaches around the ring, and so stands alone.
static void step_task(const Grid *grid, Strip *strip, const Task *task, int steps, Fault *fault) {
  const int64_t edge = strip->parity * grid->reach, inner_end = grid->row_count - edge;
  strip->k = task->k;
  for (strip->j = task->from; strip->j < task->to; strip->j += strip->rows.count) {
    const int64_t left = (task->to < inner_end ? task->to : inner_end) - strip->j;
    strip->rows.count = strip->j < edge || left < 1 ? 1 : left < grid->strip_rows ? left : grid->strip_rows;
    step_strip(grid, strip, steps, fault);
  }
}

// Where a disturbance fades into fluid at rest, departures pass through the subnormal numbers, which are slow.
static unsigned flush_subnormals(void) {
#ifdef __SSE__
  const unsigned mode = _mm_getcsr();
  _mm_setcsr(mode | _MM_FLUSH_ZERO_ON);
  return mode;
#else
  return 0;
#endif
}

static void restore_mode(unsigned mode) {
#ifdef __SSE__
  _mm_setcsr(mode);
#else
  (void)mode;
#endif
}

// Takes a schedule `repeats` times from step `first` of a batch of `steps`. The step after the last only delivers.
void momentforge_run(const Grid *grid, const int32_t *tasks, const int32_t *starts, int depth, int phases, int first,
                     int repeats, int steps, int parity, int force_step) {
  const int threads = grid->threads;
  atomic_int finished = 0, begun[threads];
  for (int list = 0; list < threads; list++) atomic_init(begun + list, 0);
#pragma omp parallel for schedule(static) num_threads(threads)
  for (int thread = 0; thread < threads; thread++) {
    const unsigned mode = flush_subnormals();
    Strip strip = {.force_step = force_step, .rows = {0, grid->length, grid->layout.row}};
    for (int phase = 0; phase < repeats * phases; phase++) {
      for (int i = 0; i < threads; i++) {
        const int list = (thread + i) % threads;
        if (!take_list(begun + list, phase)) continue;
        const int32_t *bounds = starts + phase % phases * threads + list;
        for (const Task *task = (const Task *)(tasks + bounds[0]); task < (const Task *)(tasks + bounds[1]); task++) {
          strip.step = first + phase / phases * depth + task->step;
          strip.parity = (parity + strip.step) & 1;
          step_task(grid, &strip, task, steps, grid->faults + list);
        }
        finished++;
      }
      wait_for(&finished, (phase + 1) * threads);
    }
    restore_mode(mode);
  }
}

// Has each thread be the first to touch its planes, which puts them in the memory nearest it.
void momentforge_claim(const Grid *grid) {
#pragma omp parallel for schedule(static) num_threads(grid->threads)
  for (int64_t k = 0; k < grid->plane_count; k++) {
    real *plane = grid->populations + k * grid->layout.plane;
    for (int64_t i = 0; i < grid->layout.plane; i += PAGE_BYTES / sizeof(real)) plane[i] = 0;
  }
}
