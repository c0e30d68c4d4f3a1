# yaml-language-server: $schema=../schemas/case.schema.json
# Steady flow past a cylinder in a channel at Re 20, in SI units: case 2D-1 of Schäfer and Turek (1996).
scheme: d2q9
size: [660, 123]
constants: { D: 0.1, H: 0.41, U: 0.2 }
units: { dx: D/30, latticeSpeed: 0.03, density: 1 }
reference: { speed: U, length: D }
viscosity: 1e-3
boundaries:
  x-: { type: inlet, velocity: [6*U*y*(H - y)/H^2, 0] }
  x+: outlet
  y-: wall
  y+: wall
solids:
  - name: cylinder
    cylinder: { centre: [0.2, 0.2], radius: D/2 }
initial: { velocity: [6*U*y*(H - y)/H^2, 0] }
duration: 200
steady: { tolerance: 1e-4, every: 1000 }
output:
  fields: [pressure]
  vti: out/cylinder-2d1.vti
  png: out/cylinder-2d1.png
  forces: { file: out/cylinder-2d1-forces.csv, every: 500 }
