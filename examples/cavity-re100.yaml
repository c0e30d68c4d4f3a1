# yaml-language-server: $schema=../schemas/case.schema.json
# A square cavity under a moving lid at Re 100 (Ghia, Ghia and Shin, 1982).
scheme: d2q9
size: [64, 64]
constants: { U: 0.1, Re: 100 }
viscosity: U*nx/Re
boundaries:
  x-: wall
  x+: wall
  y-: wall
  y+: { type: wall, velocity: [U, 0] }
steps: 400000
steady: { tolerance: 1e-5, every: 1000 }
output:
  fields: [vorticity]
  vti: out/cavity-re100.vti
  png: out/cavity-re100.png
