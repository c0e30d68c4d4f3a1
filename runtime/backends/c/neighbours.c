// Computes the fields of a strip, and then their derivatives. cpu/neighbours.ts is its twin.
#if GRID_FIELDS
#include <string.h>

enum { CUT_SHIFT = 8, CUT_MASK = 255, CUT_NUMBERS = 4 };

typedef struct { uint32_t from, to, setting, cut; } Patch;

// cpu/workspace.ts explains it.
struct Neighbourhood {
  RowFunction fields, walls, derivatives;
  const int32_t *rows, *columns;
  const uint32_t *patch_rows;
  const Patch *patches;
  const uint32_t *cuts;
  const real *depths, *settings;
  real *store, *scratch;
  int64_t slot, scratch_length, setting_count, walled[GRID_FIELDS], steps[3][GRID_STEPS];
};

static real *stored(const Grid *grid, int slot, int64_t row) {
  return grid->near->store + slot * grid->near->slot + grid->layout.origin + row * grid->layout.row;
}

// Also fills the padding with what lies beyond the ends of each row.
static void compute_fields(const Grid *grid, Strip *strip) {
  const int64_t reach = grid->reach, length = grid->length;
  const int32_t *const columns = grid->near->columns;
  real **const fields = strip->at + GRID_TABLE;
  for (int field = 0; field < GRID_FIELDS; field++) fields[field] = stored(grid, field, strip->j + grid->row_count * strip->k);
  grid->near->fields(strip->at, strip->rows, grid->rates, strip->force_step);
  for (int field = 0; field < GRID_FIELDS; field++) {
    for (int r = 0; r < strip->rows.count; r++) {
      real *const row = fields[field] + r * strip->rows.stride;
      for (int i = 0; i < reach; i++) row[i - reach] = row[columns[i]], row[length + i] = row[columns[reach + length + i]];
    }
  }
}

// Gives the cuts of a row their cells' own values, and then takes the sums over the open links. Other threads read the
// same neighbours, so a row of them is copied before it is first changed.
static void close_cuts(const Grid *grid, uint32_t first, uint32_t end, real *copies, real *sums, real **around) {
  const Neighbourhood *const near = grid->near;
  const uint32_t cut_count = near->patches[near->patch_rows[grid->row_count * grid->plane_count]].cut;
  const real *const moments = near->depths + CUT_NUMBERS * (int64_t)cut_count;
  const int64_t stride = grid->layout.row;
  for (int field = 0; field < GRID_FIELDS; field++, around += GRID_STEPS, copies += GRID_STEPS * stride, sums += 3 * stride) {
    const real *const own = around[GRID_STEPS - 1];
    for (uint32_t cut = first; cut < end; cut++) {
      const int64_t x = near->cuts[cut] >> CUT_SHIFT, i = near->cuts[cut] & CUT_MASK;
      real *const copy = copies + i * stride;
      if (around[i] != copy) around[i] = memcpy(copy, around[i], grid->length * sizeof(real));
      copy[x] = own[x];
    }
    for (int64_t cut = first, last = -1; cut < end && near->walled[field] >= 0; cut++) {
      const int64_t x = near->cuts[cut] >> CUT_SHIFT;
      if (x == last) continue;
      real a = 0, b = 0, c = 0;
      for (int i = 0; i < GRID_STEPS - 1; i++) {
        const real change = around[i][x] - own[x];
        a += moments[3 * i] * change, b += moments[3 * i + 1] * change, c += moments[3 * i + 2] * change;
      }
      sums[3 * x] = a, sums[3 * x + 1] = b, sums[3 * x + 2] = c;
      last = x;
    }
  }
}

// Lets the fields that change across a wall do so.
static void apply_patch(const Grid *grid, const Strip *strip, const Patch *patch, int64_t shift, real *walls, const real *sums,
                        real *const *around) {
  const Neighbourhood *const near = grid->near;
  const int64_t stride = strip->rows.stride;
  real *at[GRID_TABLE + GRID_FIELDS];
  shift_table(strip, shift + patch->from, at);
  for (int i = 0; i < GRID_FIELDS; i++) at[GRID_TABLE + i] = walls + i * stride + patch->from;
  const real *const rates = near->settings + patch->setting * near->setting_count;
  near->walls(at, (Rows){1, patch->to - patch->from, stride}, rates, strip->force_step);
  for (int64_t cut = patch[0].cut; cut < patch[1].cut; cut++) {
    const int64_t x = near->cuts[cut] >> CUT_SHIFT;
    const real *const numbers = near->depths + CUT_NUMBERS * cut;
    for (int field = 0; field < GRID_FIELDS; field++) {
      if (near->walled[field] < 0) continue;
      real *const value = around[field * GRID_STEPS + (near->cuts[cut] & CUT_MASK)] + x;
      const real *const sum = sums + 3 * (field * stride + x), into = walls[near->walled[field] * stride + x] - *value;
      *value += numbers[0] * into + numbers[1] * sum[0] + numbers[2] * sum[1] + numbers[3] * sum[2];
    }
  }
}

// Points the collision's table to the results. They are `kept` in the store, or else last as long as the strip.
static void differentiate(const Grid *grid, Strip *strip, int kept) {
  const Neighbourhood *const near = grid->near;
  const int64_t stride = strip->rows.stride, span = grid->row_count + 2 * grid->reach;
  const int64_t first = strip->j + grid->row_count * strip->k, strip_length = grid->strip_rows * stride;
  const int32_t *rows = near->rows + strip->j + grid->reach + span * (strip->k + grid->reach);
  real *const scratch = near->scratch + strip->thread * near->scratch_length, *const fields = stored(grid, 0, 0);
  real *const walls = scratch + GRID_DERIVATIVES * strip_length, *const copies = walls + GRID_FIELDS * strip_length;
  real *const sums = copies + GRID_FIELDS * GRID_STEPS * stride;
  real **const results = strip->at + GRID_TABLE - GRID_DERIVATIVES;
  for (int i = 0; i < GRID_DERIVATIVES; i++) results[i] = kept ? stored(grid, GRID_FIELDS + i, first) : scratch + i * strip_length;

  real *around[GRID_FIELDS * GRID_STEPS + GRID_DERIVATIVES];
  for (int r = 0; r < strip->rows.count; r++, rows++) {
    for (int i = 0; i < GRID_STEPS; i++) {
      real *const start = fields + rows[near->steps[1][i] + span * near->steps[2][i]] * stride + near->steps[0][i];
      for (int field = 0; field < GRID_FIELDS; field++) around[field * GRID_STEPS + i] = start + field * near->slot;
    }
    const Patch *patch = near->patches + near->patch_rows[first + r], *const end = near->patches + near->patch_rows[first + r + 1];
    if (patch < end) close_cuts(grid, patch->cut, end->cut, copies, sums, around);
    for (; patch < end && near->walls; patch++) apply_patch(grid, strip, patch, r * stride, walls, sums, around);
    for (int i = 0; i < GRID_DERIVATIVES; i++) around[GRID_FIELDS * GRID_STEPS + i] = results[i] + r * stride;
    near->derivatives(around, (Rows){1, grid->length, stride}, grid->rates, 1);
  }
}
#endif
