# yaml-language-server: $schema=../schemas/case.schema.json
# The first rising bubble of Hysing and others (2009), in SI. The second has rho2 1, mu2 0.1 and tension 1.96.
scheme: d2q9
models: [two-phase]
size: [80, 160]
constants: {rho2: 100, mu2: 1, tension: 24.5}
units: {dx: 1/nx, dt: 1/(50*nx), density: 1000}
viscosity: 0.01
parameters: {rho2: rho2, nu2: mu2/rho2, sigma: tension}
gravity: [0, -0.98]
boundaries: {x-: slip, x+: slip, y-: wall, y+: wall}
scalars:
  phi:
    initial: [{sphere: {centre: [0.5, 0.5], radius: 0.25}, value: 0}]
duration: 3
output:
  fluids: {file: out/rising-bubble.csv, every: 80}
  png: {file: out/rising-bubble.png, field: phi}
