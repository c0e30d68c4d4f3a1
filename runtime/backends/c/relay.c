// Shares the phases of a pass among threads. wasm/relay.ts is its twin, and explains it.
#include <stdatomic.h>
#include <time.h>

enum { SPINS = 100000, NAP_NANOSECONDS = 100000 };

// Whether this thread is the first to ask for a list in this phase. `begun` counts the phases in which it was taken.
static int take_list(atomic_int *begun, int phase) {
  return *begun == phase && atomic_compare_exchange_strong(begun, &phase, phase + 1);
}

static void wait_for(atomic_int *finished, int count) {
  for (int spin = 0; *finished < count; spin++) {
    if (spin > SPINS) nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, 0);
  }
}
