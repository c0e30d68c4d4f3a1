# yaml-language-server: $schema=../../schemas/scheme.schema.json
# The Euler equations as a relaxation system (Jin and Xin, 1995; Graille, 2014). Each conserved quantity has four
# populations, whose equilibrium holds it and its flux. A wave must cross less than 0.7 of a cell in a step.
velocities: [[1, 0], [0, 1], [-1, 0], [0, -1]]
cs2: 1/2
conserves: mass
collision: srt
parameters: {gamma: 1.4}
let:
  ej: x*jx + y*jy
  p: (gamma - 1)*(E - (jx^2 + jy^2)/(2*rho))
equilibrium: rho/4 + ej/2
scalars:
  jx: {collision: srt, equilibrium: jx/4 + (ej*jx/rho + x*p)/2}
  jy: {collision: srt, equilibrium: jy/4 + (ej*jy/rho + y*p)/2}
  E: {collision: srt, equilibrium: E/4 + ej*(E + p)/rho/2}
outputs: {ux: jx/rho, uy: jy/rho, p: p}
state: {jx: 0, jy: 0, E: 0.1}
