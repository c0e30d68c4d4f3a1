# yaml-language-server: $schema=../schemas/case.schema.json
# Air between a hot wall and a cold one (de Vahl Davis, 1983). The Nusselt number is the flux of T over kappa.
scheme: d2q9
size: [80, 80]
constants:
  Ra: 1e5
  Pr: 0.71
  U: 0.15 # the speed of free fall
  nu: U*ny*sqrt(Pr/Ra)
  kappa: nu/Pr
viscosity: nu
boundaries: { x-: wall, x+: wall, y-: wall, y+: wall }
scalars:
  T:
    diffusivity: kappa
    initial: 0.5
    boundaries: { x-: { value: 1 }, x+: { value: 0 } }
force: [0, U^2/ny*(T - 0.5)]
steps: 1000000
steady: { tolerance: 1e-5, every: 1000 }
output:
  png: { file: out/heated-cavity.png, field: T, zoom: 5 }
