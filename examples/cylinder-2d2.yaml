# yaml-language-server: $schema=../schemas/case.schema.json
# A vortex street behind a cylinder at Re 100, in SI units: case 2D-2 of Schäfer and Turek (1996).
scheme: d2q9
size: [660, 123]
constants: { D: 0.1, H: 0.41, U: 1 }
units: { dx: D/30, latticeSpeed: 0.05, density: 1 }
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
duration: 12
output:
  fields: [pressure, vorticity]
  vti: { file: out/cylinder-2d2.vti, every: 6000 }
  png: { file: out/cylinder-2d2.png, field: vorticity, range: [-30, 30] }
  forces: { file: out/cylinder-2d2-forces.csv, every: 20 }
  probes: { file: out/cylinder-2d2-probes.csv, every: 100, points: [[0.15, 0.2], [0.25, 0.2]] }
  checkpoint: { file: out/cylinder-2d2.ckpt, every: 20000 }
