# yaml-language-server: $schema=../schemas/case.schema.json
# Creeping flow through a square array of cylinders that fill half the plane (Sangani and Acrivos, 1982).
scheme: d2q9
models: [magic]
size: [32, 32]
viscosity: 1/6
force: [1e-7, 0]
solids:
  - cylinder: { centre: [nx/2, ny/2], radius: nx*sqrt(0.5/pi) }
steps: 100000
steady: 1e-8
output:
  png: out/cylinder-array.png
