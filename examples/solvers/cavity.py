"""The lid-driven cavity at Re 100. It prints ux / lid speed up the centre line.

    npx momentforge generate d2q9 --target python --stream pull --out .
    python3 cavity.py
"""
import numpy as np

import d2q9

SIDE, STEPS = 39, 6000
FLUID, WALL, MOVING = 0, 1, 2

lid = 0.1
viscosity = lid * SIDE / 100
omega = 1 / (3 * viscosity + 0.5)
force = [0, 0]

# A ring of solid cells surrounds the fluid.
cells = np.full((SIDE + 2, SIDE + 2), WALL, np.uint8)
cells[1:-1, 1:-1] = FLUID
cells[-1, :] = MOVING
state = [1, lid * (cells == MOVING), 0]  # rho, ux, uy

f = d2q9.start(state, cells, force, omega)
for _ in range(STEPS):
    f = d2q9.step(f, cells, force, omega, state=state)
rho, ux, uy = d2q9.read_state(f, cells, force, omega)

for y in range(1, SIDE + 1):
    print(f"{(y - 0.5) / SIDE:.5f} {ux[y, SIDE // 2 + 1] / lid:8.5f}")
