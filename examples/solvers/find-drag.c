// Finds a field of Brinkman drag from the velocities that it causes, by gradient descent with the generated adjoint.
// It writes the true field and the one that it found, as drag.pgm.
//
//   npx momentforge generate d2q9 --model brinkman --target c --stream push --adjoint --out .
//   cc -O2 -march=native -fopenmp -DMOMENTFORGE_F64 find-drag.c -o find-drag -lm && ./find-drag
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "d2q9-brinkman.c"

enum { NX = 64, NY = 32, N = NX * NY, STEPS = 40, ROUNDS = 100 };
enum { POROUS = 2, SETTINGS = 5 }; // The slots of the gradients are Fx, Fy, porous, omega and permeability.

static const int size[] = {NX, NY};
static const real force[] = {1e-4, 0}, omega = 1.4, permeability[] = {1};
static uint8_t cells[N];
static real history[STEPS + 1][Q * N];

// Runs the flow from rest, keeping every step, and gives rho, ux and uy at the end.
static void forward(const real *porous, real *state) {
  for (int i = 0; i < 3 * N; i++) state[i] = i < N;
  d2q9_brinkman_start(history[0], cells, size, force, omega, permeability, porous, state);
  for (int t = 0; t < STEPS; t++) d2q9_brinkman_step(history[t], history[t + 1], cells, size, force, omega, permeability, porous);
  d2q9_brinkman_read_state(history[STEPS], cells, size, force, omega, permeability, porous, state);
}

// Takes the weight of each part of that state back through every step.
static void backward(const real *porous, const real *weight, real *gradients) {
  static real back[2][Q * N];
  memset(gradients, 0, SETTINGS * N * sizeof(real));
  d2q9_brinkman_read_state_adjoint(history[STEPS], weight, back[STEPS % 2], cells, size, force, omega, permeability, porous, gradients);
  for (int t = STEPS - 1; t >= 0; t--) {
    d2q9_brinkman_step_adjoint(history[t], back[(t + 1) % 2], back[t % 2], cells, size, force, omega, permeability, porous, gradients);
  }
}

int main(void) {
  static real truth[N], porous[N], seen[3 * N], state[3 * N], weight[3 * N], gradients[SETTINGS * N], mean[N], square[N];
  for (int i = 0; i < N; i++) {
    const int x = i % NX, y = i / NX;
    cells[i] = y == 0 || y == NY - 1;
    truth[i] = fabs(hypot(x - 18, y - 15.5) - 8) < 2.5 ? 1 : x > 38 && x < 56 && fabs(x - 31.5 - y) < 4 ? 0.5 : 0;
  }
  forward(truth, seen);

  for (int round = 0; round <= ROUNDS; round++) {
    forward(porous, state);
    real misfit = 0, scale = 0, error = 0, whole = 0;
    for (int i = N; i < 3 * N; i++) {
      weight[i] = state[i] - seen[i];
      misfit += weight[i] * weight[i], scale += seen[i] * seen[i];
    }
    for (int i = 0; i < N; i++) error += pow(porous[i] - truth[i], 2), whole += truth[i] * truth[i];
    if (round % 25 == 0) printf("%3d: the velocity is off by %.4f, and the drag by %.3f\n", round, sqrt(misfit / scale), sqrt(error / whole));

    // Adam (Kingma and Ba, 2015), with a rate that falls and a drag that stays at or above 0.
    const real rate = 0.08 * (ROUNDS - round) / ROUNDS;
    backward(porous, weight, gradients);
    for (int i = 0; i < N; i++) {
      const real slope = gradients[POROUS * N + i];
      mean[i] = 0.7 * mean[i] + 0.3 * slope;
      square[i] = 0.8 * square[i] + 0.2 * slope * slope;
      porous[i] = fmax(0, porous[i] - rate * mean[i] / (sqrt(square[i]) + 1e-30));
    }
  }

  FILE *picture = fopen("drag.pgm", "w");
  if (!picture) return 1;
  fprintf(picture, "P2 %d %d 255\n", 2 * NX + 2, NY);
  for (int y = NY - 1; y >= 0; y--) {
    for (int x = 0; x < 2 * NX + 2; x++) {
      const real value = x < NX ? truth[x + NX * y] : x < NX + 2 ? 1.25 : porous[x - NX - 2 + NX * y];
      fprintf(picture, "%d\n", cells[NX * y] ? 0 : (int)(255 * fmax(0, 1 - value / 1.25)));
    }
  }
  return fclose(picture);
}
