# yaml-language-server: $schema=../../schemas/scheme.schema.json
# Magnetohydrodynamics after Dellar (2002). The fluid's equilibrium holds the Maxwell stress, and each component of the
# magnetic field B has five populations, whose flux is that of the induction equation. B is in units of a speed.
velocities: [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]]
collision: srt
parameters:
  eta: {default: 0.01, unit: m^2/s}   # the resistivity
let:
  eu: x*ux + y*uy
  eB: x*Bx + y*By
  maxwell: (x^2 + y^2)*(Bx^2 + By^2)/2 - eB^2
equilibrium: w*(rho*(1 + 3*eu + 9/2*eu^2 - 3/2*(ux^2 + uy^2)) + 9/2*maxwell)
scalars:
  Bx:
    velocities: [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1]]
    collision: srt
    equilibrium: w*(Bx + 3*(eu*Bx - eB*ux))
    rates: {diffusion: 1/(3*eta + 1/2)}
  By:
    velocities: [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1]]
    collision: srt
    equilibrium: w*(By + 3*(eu*By - eB*uy))
    rates: {diffusion: 1/(3*eta + 1/2)}
state: {Bx: 0.02, By: 0}
