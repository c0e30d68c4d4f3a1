// Computes the fields of a strip, and then their derivatives. cpu/neighbours.ts is its twin.
#if GRID_FIELDS
#include <string.h>

enum { CUT_SHIFT = 8, CUT_MASK = 255 };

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

// Other threads read the same neighbours, so a row of them is copied before a cut first changes it.
static void apply_patch(const Grid *grid, const Strip *strip, const Patch *patch, int64_t shift, real *walls, real **around) {
  const Neighbourhood *const near = grid->near;
  const int64_t stride = strip->rows.stride;
  if (near->walls) {
    real *at[GRID_TABLE + GRID_FIELDS];
    shift_table(strip, shift + patch->from, at);
    for (int i = 0; i < GRID_FIELDS; i++) at[GRID_TABLE + i] = walls + i * stride + patch->from;
    const real *const rates = near->settings + patch->setting * near->setting_count;
    near->walls(at, (Rows){1, patch->to - patch->from, stride}, rates, strip->force_step);
  }
  real *const copies = walls + GRID_FIELDS * grid->strip_rows * stride;
  for (uint32_t cut = patch[0].cut; cut < patch[1].cut; cut++) {
    const int64_t x = near->cuts[cut] >> CUT_SHIFT;
    for (int field = 0; field < GRID_FIELDS; field++) {
      const int entry = field * GRID_STEPS + (near->cuts[cut] & CUT_MASK);
      real *const copy = copies + entry * stride;
      if (around[entry] != copy) around[entry] = memcpy(copy, around[entry], grid->length * sizeof(real));
      const real own = around[(field + 1) * GRID_STEPS - 1][x];
      const real change = near->walled[field] < 0 ? 0 : walls[near->walled[field] * stride + x] - own;
      copy[x] = own + near->depths[cut] * change;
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
  real **const results = strip->at + GRID_TABLE - GRID_DERIVATIVES;
  for (int i = 0; i < GRID_DERIVATIVES; i++) results[i] = kept ? stored(grid, GRID_FIELDS + i, first) : scratch + i * strip_length;

  real *around[GRID_FIELDS * GRID_STEPS + GRID_DERIVATIVES];
  for (int r = 0; r < strip->rows.count; r++, rows++) {
    for (int i = 0; i < GRID_STEPS; i++) {
      real *const start = fields + rows[near->steps[1][i] + span * near->steps[2][i]] * stride + near->steps[0][i];
      for (int field = 0; field < GRID_FIELDS; field++) around[field * GRID_STEPS + i] = start + field * near->slot;
    }
    for (uint32_t patch = near->patch_rows[first + r]; patch < near->patch_rows[first + r + 1]; patch++) {
      apply_patch(grid, strip, near->patches + patch, r * stride, scratch + GRID_DERIVATIVES * strip_length, around);
    }
    for (int i = 0; i < GRID_DERIVATIVES; i++) around[GRID_FIELDS * GRID_STEPS + i] = results[i] + r * stride;
    near->derivatives(around, (Rows){1, grid->length, stride}, grid->rates, 1);
  }
}
#endif
