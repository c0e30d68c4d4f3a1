// The yardstick of `bench`: reads and writes every population of a grid in place, with no collision and no streaming.
// The text before this defines `real` and ARRAYS.
#include <stdint.h>

typedef real line __attribute__((vector_size(64)));

// Each of the arrays has `length` cache lines.
void momentforge_sweep(line *lines, int64_t length, int threads, int repeats) {
#pragma omp parallel num_threads(threads)
  for (int repeat = 0; repeat < repeats; repeat++) {
#pragma omp for schedule(static)
    for (int64_t x = 0; x < length; x++) {
      for (int i = 0; i < ARRAYS; i++) lines[i * length + x] += 1;
    }
  }
}
