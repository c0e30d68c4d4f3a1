# yaml-language-server: $schema=../schemas/case.schema.json
# A Gaussian hill that spreads while it is carried along the diagonal, through a quarter of the box.
scheme: d2q9
size: [64, 64]
constants: { U: 3.2/nx, width: nx/16 }
viscosity: 0.1
initial: { velocity: [U, U] }
scalars:
  dye:
    diffusivity: 0.03
    initial: exp(-((x - 3*nx/8)^2 + (y - 3*ny/8)^2)/(2*width^2))
duration: nx/(4*U)
output:
  png: { file: out/hill.png, field: dye }
