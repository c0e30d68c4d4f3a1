// Steps rows in C, around a kernel's `row`. cpu/driver.ts is its twin, and grid/ explains the layout and the tables.
// The text before this defines `real`, `row`, GRID_Q and GRID_DIMENSIONS.
#include <math.h>
#include <stdint.h>
#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef __SSE__
#include <xmmintrin.h>
#endif

enum { DELIVER, BEFORE, AFTER, SOLID };
enum { FIXED_CONSTANT = -1, EARLIER_TERMS = -2 };
enum { LINE = 64 / sizeof(real), PAGE_BYTES = 4096 };

typedef struct { int64_t origin, row, slot, plane; } Layout;
typedef struct { int64_t velocity[3], opposite; } Direction;
typedef struct { int32_t direction, x, length, mail, start, channel; } Operation;
typedef struct { real weight, constant; } Coefficients;
typedef struct { int32_t program, mail; } Row;
typedef struct { int32_t direction, padding, home; } Wrap;
typedef struct { int32_t step, k, j, x; } Fault;
typedef struct { int32_t step, k, from, to; } Task;

typedef struct {
  int64_t length, row_count, plane_count;
  Layout layout, force_layout;
  real *populations, *forces, *uniform_forces, *rates;
  Fault *faults;
  const Wrap *wraps;
  real *mail;
  const Row *rows;
  const int32_t *programs;
  const Operation *operations;
  const Coefficients *coefficients;
  const real *timed_constants;
  int64_t threads, reach, wrap_count, mail_length, timed_count;
  Direction directions[2 * GRID_Q];
} Grid;

// One step of one row.
typedef struct {
  int step, parity, force_step;
  // Where it reads and writes each direction, and finds each component of the force.
  real *at[2 * GRID_Q + GRID_DIMENSIONS];
} Cursor;

static inline int64_t ring(int64_t index, int64_t size) {
  while (index < 0) index += size;
  while (index >= size) index -= size;
  return index;
}

static inline real *place(const Grid *grid, int64_t direction, int parity, int64_t j, int64_t k) {
  const Layout *layout = &grid->layout;
  real *first = grid->populations + layout->origin;
  if (!parity) return first + k * layout->plane + direction * layout->slot + j * layout->row;
  const int64_t *e = grid->directions[direction].velocity;
  return first + ring(k - e[2], grid->plane_count) * layout->plane + grid->directions[direction].opposite * layout->slot +
         ring(j - e[1], grid->row_count) * layout->row - e[0];
}

static void aim(const Grid *grid, Cursor *cursor, int64_t j, int64_t k) {
  real **at = cursor->at;
  for (int i = 0; i < GRID_Q; i++) at[i] = place(grid, i, cursor->parity, j, k);
  for (int i = 0; i < GRID_Q; i++) {
    const int64_t opposite = grid->directions[i].opposite;
    at[GRID_Q + i] = opposite < GRID_Q ? at[opposite] : place(grid, opposite, cursor->parity, j, k);
  }
  const Layout *layout = &grid->force_layout;
  for (int axis = 0; axis < GRID_DIMENSIONS; axis++) {
    at[2 * GRID_Q + axis] = cursor->force_step
      ? grid->forces + layout->origin + k * layout->plane + axis * layout->slot + j * layout->row
      : grid->uniform_forces + (cursor->step * GRID_DIMENSIONS + axis) * LINE;
  }
}

static inline void aim_at_next(const Grid *grid, Cursor *cursor) {
  const int64_t stride = grid->layout.row, force_stride = cursor->force_step * grid->force_layout.row;
  for (int i = 0; i < 2 * GRID_Q; i++) cursor->at[i] += stride;
  for (int axis = 0; axis < GRID_DIMENSIONS; axis++) cursor->at[2 * GRID_Q + axis] += force_stride;
}

static inline void wrap_in(const Grid *grid, real *const *at) {
  for (const Wrap *wrap = grid->wraps, *end = wrap + grid->wrap_count; wrap < end; wrap++) {
    at[wrap->direction][wrap->padding] = at[wrap->direction][wrap->home];
  }
}

static inline void wrap_out(const Grid *grid, real *const *at) {
  for (const Wrap *wrap = grid->wraps, *end = wrap + grid->wrap_count; wrap < end; wrap++) {
    at[wrap->direction][wrap->home] = at[wrap->direction][wrap->padding];
  }
}

static inline void deliver(const Grid *grid, const int32_t *section, real *const *at, const real *inbox) {
  for (const Operation *op = grid->operations + section[0], *end = grid->operations + section[1]; op < end; op++) {
    real *restrict cells = at[op->direction] + op->x;
    const real *restrict mail = inbox + op->mail;
    if (op->length == 1) {
      cells[0] = mail[0];
      continue;
    }
#pragma omp simd
    for (int n = 0; n < op->length; n++) cells[n] = mail[n];
  }
}

static inline void collect(const Grid *grid, const int32_t *section, real *const *at, real *outbox, int step) {
  for (int index = section[0], end = section[1]; index < end; index++) {
    const Operation op = grid->operations[index];
    const real *restrict cells = at[op.direction] + op.x;
    real *restrict mail = outbox + op.mail;
    const real weight = grid->coefficients[index].weight;
    const real constant = op.start < 0 ? grid->coefficients[index].constant
                                       : grid->timed_constants[step * grid->timed_count + op.start];
    if (op.length == 1) {
      mail[0] = (op.start == EARLIER_TERMS ? mail[0] : constant) + weight * cells[0];
    } else if (op.start == EARLIER_TERMS) {
#pragma omp simd
      for (int n = 0; n < op.length; n++) mail[n] += weight * cells[n];
    } else {
#pragma omp simd
      for (int n = 0; n < op.length; n++) mail[n] = constant + weight * cells[n];
    }
  }
}

static void clear(real *const *written, int64_t from, int64_t to) {
  for (int i = 0; i < GRID_Q; i++) {
    for (int64_t x = from; x < to; x++) written[i][x] = 0;
  }
}

// Solid cells and the lanes past a row's end compute nonsense that no fluid reads. Only a fluid cell is a fault.
static void inspect(const Grid *grid, const int32_t *solid, real *const *written, Fault here, Fault *first) {
  if (here.step > first->step) return;
  clear(written, grid->length, (grid->length + LINE - 1) / LINE * LINE);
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

static void step_rows(const Grid *grid, Cursor *cursor, const Task *task, int steps, Fault *fault) {
  const int step = cursor->step, parity = cursor->parity, k = task->k;
  real *const *at = cursor->at;
  for (int j = task->from; j < task->to; j++) {
    // Away from the edges of a plane, every address is one row further than it was.
    if (j == task->from || j <= grid->reach || j >= grid->row_count - grid->reach) aim(grid, cursor, j, k);
    else aim_at_next(grid, cursor);
    const Row links = grid->rows[j + grid->row_count * k];
    const int32_t *program = grid->programs + links.program;
    const real *inbox = grid->mail + links.mail + parity * grid->mail_length;
    real *outbox = grid->mail + links.mail + (1 - parity) * grid->mail_length;

    if (parity) wrap_in(grid, at);
    if (step > 0) deliver(grid, program + DELIVER, at, inbox);
    if (step < steps) {
      collect(grid, program + BEFORE, at, outbox, step);
      if (!row(at, grid->length, grid->rates, cursor->force_step)) {
        inspect(grid, program + SOLID, at + GRID_Q, (Fault){step, k, j, 0}, fault);
      }
      collect(grid, program + AFTER, at + GRID_Q, outbox, step);
    }
    if (parity) wrap_out(grid, at);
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
#pragma omp parallel num_threads(grid->threads)
  {
    const unsigned mode = flush_subnormals();
    Cursor cursor = {.force_step = force_step};
    for (int phase = 0; phase < repeats * phases; phase++) {
#pragma omp for schedule(static)
      for (int thread = 0; thread < grid->threads; thread++) {
        const int32_t *list = starts + phase % phases * grid->threads + thread;
        for (const Task *task = (const Task *)(tasks + list[0]); task < (const Task *)(tasks + list[1]); task++) {
          cursor.step = first + phase / phases * depth + task->step;
          cursor.parity = (parity + cursor.step) & 1;
          step_rows(grid, &cursor, task, steps, grid->faults + thread);
        }
      }
    }
    restore_mode(mode);
  }
}

// Asks for huge pages, and has each thread be the first to touch its planes, which puts them in the memory nearest it.
void momentforge_claim(const Grid *grid) {
#ifdef MADV_HUGEPAGE
  const uintptr_t start = (uintptr_t)grid->populations / PAGE_BYTES * PAGE_BYTES;
  madvise((void *)start, grid->plane_count * grid->layout.plane * sizeof(real), MADV_HUGEPAGE);
#endif
#pragma omp parallel for schedule(static) num_threads(grid->threads)
  for (int64_t k = 0; k < grid->plane_count; k++) {
    real *plane = grid->populations + k * grid->layout.plane;
    for (int64_t i = 0; i < grid->layout.plane; i += PAGE_BYTES / sizeof(real)) plane[i] = 0;
  }
}
