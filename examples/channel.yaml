# yaml-language-server: $schema=../schemas/case.schema.json
# Premnath and Banerjee's channel: a uniform force between two walls, at Re 3.6 on the half-width.
# The exact profile is ux = F z (nz - z) / (2 viscosity), which peaks at 0.00277.
scheme: d3q27
size: [3, 3, 43]
omega: 1.818
force: [2e-7, 0, 0]
boundaries: { z-: wall, z+: wall }
reference: { length: nz/2 }
steps: 400000
steady: { tolerance: 1e-7, every: 1000 }
output: { csv: out/channel.csv }
