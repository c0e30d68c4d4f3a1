# yaml-language-server: $schema=../schemas/case.schema.json
# The shock tube of Sod (1978). Scalars are in lattice units, in which a speed is divided by dx/dt.
scheme: schemes/euler.yaml
size: [400, 1]
constants: { speed: 4 }
units: { dx: 1/nx, dt: 1/(speed*nx) }
omega: 1.5
initial: { density: 1 - 0.875*step(x - 0.5) }
boundaries: { x-: wall, x+: wall }
scalars:
  E: { initial: (1 - 0.9*step(x - 0.5))/(1.4 - 1)/speed^2 }
  # A wall lets no scalar through, but it pushes on the gas, whose momentum is 0 there.
  jx: { boundaries: { x-: { value: 0 }, x+: { value: 0 } } }
duration: 0.2
output: { csv: out/sod.csv }
