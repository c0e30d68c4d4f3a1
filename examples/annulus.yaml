# yaml-language-server: $schema=../schemas/case.schema.json
# Conduction from a hot cylinder to a cold one around it.
scheme: d2q9
size: [64, 64]
constants: { inner: 10, outer: 30 }
viscosity: 0.1
solids:
  - { name: inner, cylinder: { centre: [nx/2, ny/2], radius: inner } }
  - { name: outer, cylinder: { centre: [nx/2, ny/2], radius: outer }, fluid: inside }
scalars:
  T:
    diffusivity: 0.1
    boundaries: { inner: { value: 1 }, outer: { value: 0 } }
steps: 50000
steady: 1e-7
output:
  png: { file: out/annulus.png, field: T }
