# yaml-language-server: $schema=../schemas/case.schema.json
# Hagen-Poiseuille flow inside a mesh. The tube has radius 1, and runs along x from 0 to 1 with open ends.
scheme: d3q19
models: [magic]
size: [4, 28, 28]
constants: { R: 12.3 }
viscosity: 0.1
force: [1e-5, 0, 0]
solids:
  - { name: pipe, stl: tube.stl, fluid: inside, scale: [nx, R, R], translate: [0, ny/2, nz/2] }
steps: 50000
steady: 1e-7
output:
  png: { file: out/pipe.png, field: ux, slice: { x: 2 } }
