# yaml-language-server: $schema=../schemas/case.schema.json
# A cylinder that turns inside another.
scheme: d2q9
size: [68, 68]
constants: { inner: 16, outer: 32, w: 0.02/inner }
viscosity: 0.1
solids:
  - name: inner
    cylinder: { centre: [nx/2, ny/2], radius: inner }
    velocity: [-w*(y - ny/2), w*(x - nx/2)]
  - { name: outer, cylinder: { centre: [nx/2, ny/2], radius: outer }, fluid: inside }
steps: 50000
steady: 1e-7
output:
  png: out/taylor-couette.png
