// The lid-driven cavity at Re 100. It prints ux / lid speed up the centre line.
//
//   npx momentforge generate d2q9 --target cuda --stream esoteric --departures --out .
//   nvcc -O2 cavity.cu -o cavity && ./cavity          (without a GPU: g++ -O2 -x c++ cavity.cu -o cavity)
#include <cstdio>

#include "d2q9.departures.cuh"

// A ring of solid cells surrounds the fluid.
constexpr int side = 47, nx = side + 2, ny = side + 2, n = nx * ny, steps = 10000;
enum { FLUID, WALL, MOVING };

// Memory that the host and the device share.
template <class T> T *allocate(size_t count) {
#ifdef __CUDACC__
  T *array;
  cudaMallocManaged(&array, count * sizeof(T));
  return array;
#else
  return new T[count];
#endif
}

int main() {
  const float lid = 0.1f, viscosity = lid * side / 100, omega = 1 / (3 * viscosity + 0.5f);
  float *f = allocate<float>(d2q9_q * n), *force = allocate<float>(2);
  float *state = allocate<float>(3 * n), *rho = state, *ux = state + n, *uy = state + 2 * n;
  unsigned char *cells = allocate<unsigned char>(n);

  force[0] = force[1] = 0;
  for (int i = 0; i < n; i++) {
    const int x = i % nx, y = i / nx;
    cells[i] = y == ny - 1 ? MOVING : x == 0 || x == nx - 1 || y == 0 ? WALL : FLUID;
    rho[i] = 1, ux[i] = cells[i] == MOVING ? lid : 0, uy[i] = 0;
  }

  MOMENTFORGE_LAUNCH(d2q9_start, nx, ny, 1)(f, 0, cells, nx, ny, force, omega, state);
  for (int step = 0; step < steps; step++) {
    MOMENTFORGE_LAUNCH(d2q9_step_with, nx, ny, 1)(f, step % 2, cells, nx, ny, force, omega, state);
  }
  MOMENTFORGE_LAUNCH(d2q9_read_state, nx, ny, 1)(f, steps % 2, cells, nx, ny, force, omega, state);
#ifdef __CUDACC__
  if (cudaDeviceSynchronize() != cudaSuccess) return 1;
#endif

  for (int y = 1; y <= side; y++) std::printf("%.5f %8.5f\n", (y - 0.5) / side, ux[nx / 2 + nx * y] / lid);
}
