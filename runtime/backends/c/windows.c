// What the collision needs to take the walls of a window with it. windows.ts explains that.
// Masks count floats, so a double has two bits, and one set of instructions serves both precisions.
#include <immintrin.h>

#ifdef __AVX512F__
typedef uint16_t Mask;
enum { PIECES = 2 };

MF_INLINE mf_vector load_cells(const real *row, int64_t first, int64_t second) {
  const __m512d low = _mm512_castpd256_pd512(_mm256_loadu_pd((const double *)(row + first)));
  return (mf_vector)_mm512_insertf64x4(low, _mm256_loadu_pd((const double *)(row + second)), 1);
}

// A window with one piece has it twice, and only the first is right.
MF_INLINE void store_cells(real *row, int64_t first, int64_t second, mf_vector cells) {
  _mm256_storeu_pd((double *)(row + second), _mm512_extractf64x4_pd((__m512d)cells, 1));
  _mm256_storeu_pd((double *)(row + first), _mm512_castpd512_pd256((__m512d)cells));
}

// Puts the first entries of a list into the lanes of a mask.
MF_INLINE mf_vector spread(mf_vector others, Mask mask, const real *list) {
  return (mf_vector)_mm512_mask_expandloadu_ps((__m512)others, mask, list);
}

// The reverse. It writes a whole vector.
MF_INLINE void pack(real *list, Mask mask, mf_vector cells) {
  _mm512_storeu_ps(list, _mm512_maskz_compress_ps(mask, (__m512)cells));
}

MF_INLINE mf_vector choose(mf_vector others, Mask mask, mf_vector chosen) {
  return (mf_vector)_mm512_mask_mov_ps((__m512)others, mask, (__m512)chosen);
}
#else
typedef uint8_t Mask;
enum { PIECES = 1 };

// For each mask and lane: the entry that it takes, with the sign set if it takes one; and the lane of each entry.
static int8_t entries[256][8], lanes[256][8];

__attribute__((constructor)) static void list_masks(void) {
  for (int mask = 0; mask < 256; mask++) {
    for (int lane = 0, entry = 0; lane < 8; lane++) {
      if (mask >> lane & 1) entries[mask][lane] = entry - 128, lanes[mask][entry++] = lane;
    }
  }
}

MF_INLINE __m256i widened(const int8_t *bytes) { return _mm256_cvtepi8_epi32(_mm_loadl_epi64((const __m128i *)bytes)); }

#define load_cells(row, first, second) (*(mf_vector *)((row) + (first)))
#define store_cells(row, first, second, cells) (*(mf_vector *)((row) + (first)) = (cells))

MF_INLINE mf_vector choose(mf_vector others, Mask mask, mf_vector chosen) {
  return (mf_vector)_mm256_blendv_ps((__m256)others, (__m256)chosen, (__m256)widened(entries[mask]));
}

MF_INLINE mf_vector spread(mf_vector others, Mask mask, const real *list) {
  const __m256 first = _mm256_loadu_ps((const float *)list);
  return choose(others, mask, (mf_vector)_mm256_permutevar8x32_ps(first, widened(entries[mask])));
}

MF_INLINE void pack(real *list, Mask mask, mf_vector cells) {
  _mm256_storeu_ps((float *)list, _mm256_permutevar8x32_ps((__m256)cells, widened(lanes[mask])));
}
#endif

// It also keeps a compiler from fusing a product, which the scalar code does not do either.
MF_INLINE mf_vector unless_zero(mf_vector factor, mf_vector value) {
  const __typeof__(factor != 0) kept = factor != 0;
  return (mf_vector)(kept & (__typeof__(kept))value);
}

typedef struct {
  int32_t starts[2];
  uint32_t link, end;
  Mask masks[GRID_Q];
  uint8_t offsets[GRID_Q];
} Window;

static const Window NO_WALLS;

// A piece mostly ends in a line of the cache that no piece before it has asked for.
enum { BEYOND = LINE / 2 };

// Asks for as much of a list as a window is likely to take.
MF_INLINE void foresee(const real *list) {
  for (int line = 0; line <= PIECES; line++) __builtin_prefetch(list + line * LINE);
}
