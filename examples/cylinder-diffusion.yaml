# yaml-language-server: $schema=../schemas/case.schema.json
# Diffusion through a square array of cylinders that let nothing in (Rayleigh, 1892). One cell of it is enough.
scheme: d2q9
size: [64, 64]
constants: { fraction: 0.5 }
viscosity: 1/6
boundaries: { x-: wall, x+: wall }
solids:
  - cylinder: { centre: [nx/2, ny/2], radius: nx*sqrt(fraction/pi) }
scalars:
  c: { diffusivity: 1, initial: 1 - x/nx, boundaries: { x-: { value: 1 }, x+: { value: 0 } } }
steps: 200000
steady: 1e-6
output:
  png: { file: out/cylinder-diffusion.png, field: c }
