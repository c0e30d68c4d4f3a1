# yaml-language-server: $schema=../schemas/case.schema.json
# Creeping flow through a cubic array of spheres that fill an eighth of the space (Zick and Homsy, 1982).
scheme: d3q27
size: [40, 40, 40]
constants:
  fraction: 0.125
  a: nx*(3*fraction/(4*pi))^(1/3)
viscosity: 1/6
force: [1e-6, 0, 0]
solids:
  - { name: sphere, stl: sphere.stl, scale: a, translate: [nx/2, ny/2, nz/2] }
steps: 50000
steady: 1e-5
output:
  vti: out/sphere-array.vti
  png: { file: out/sphere-array.png, field: ux }
