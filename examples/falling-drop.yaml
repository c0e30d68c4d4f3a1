# yaml-language-server: $schema=../schemas/case.schema.json
# A drop of water, 3 mm across, falls through air onto a waxed rod above a floor that it wets.
scheme: d2q9
models: [two-phase]
size: [192, 192]
units: {dx: 6.25e-5, dt: 4e-6, density: 998}
viscosity: 1e-6
parameters: {rho2: 1.2, nu2: 1.5e-5, sigma: 0.072, angle: 50}
gravity: [0, -9.81]
boundaries: {y-: wall, y+: wall}
solids:
  - {name: rod, cylinder: {centre: [0.006, 0.005], radius: 0.0006}, parameters: {angle: 140}}
scalars:
  phi:
    initial: [{sphere: {centre: [0.006, 0.009], radius: 0.0015}}]
initial:
  velocity: [0, "-0.35*step(0.002 - hypot(x - 0.006, y - 0.009))"]
duration: 0.042
output:
  fluids: {file: out/drop.csv, every: 250}
  forces: {file: out/rod.csv, every: 250}
  png: {file: out/drop.png, field: phi, range: [0, 1], zoom: 1, every: 1500}
