// The lid-driven cavity at Re 100. It prints ux / lid speed up the centre line.
//
//   npx momentforge generate d2q9 --target c --stream aa --departures --out .
//   cc -O2 -march=native -fopenmp cavity.c -o cavity && ./cavity
#include <stdio.h>

#include "d2q9.departures.c"

// A ring of solid cells surrounds the fluid.
enum { SIDE = 47, NX = SIDE + 2, NY = SIDE + 2, STEPS = 10000 };
enum { FLUID, WALL, MOVING };

static real f[Q][NY][NX];
static real state[3][NY][NX]; // rho, ux, uy
static uint8_t cells[NY][NX];

int main(void) {
  const real lid = 0.1f, viscosity = lid * SIDE / 100, omega = 1 / (3 * viscosity + 0.5f);
  const real force[] = {0, 0};
  const int size[] = {NX, NY};

  for (int y = 0; y < NY; y++) {
    for (int x = 0; x < NX; x++) {
      const int is_edge = x == 0 || x == NX - 1 || y == 0;
      cells[y][x] = y == NY - 1 ? MOVING : is_edge ? WALL : FLUID;
      state[0][y][x] = 1;
      state[1][y][x] = cells[y][x] == MOVING ? lid : 0;
    }
  }

  d2q9_start(f[0][0], 0, cells[0], size, force, omega, state[0][0]);
  for (int step = 0; step < STEPS; step++) {
    d2q9_step_with(f[0][0], step % 2, cells[0], size, force, omega, state[0][0]);
  }
  d2q9_read_state(f[0][0], STEPS % 2, cells[0], size, force, omega, state[0][0]);

  for (int y = 1; y <= SIDE; y++) printf("%.5f %8.5f\n", (y - 0.5) / SIDE, state[1][y][NX / 2] / lid);
}
