# yaml-language-server: $schema=../schemas/case.schema.json
# A layer heated from below, near the onset of convection. The box holds one pair of rolls.
scheme: d2q9
size: [64, 32]
constants: { Ra: 1800, nu: 0.08, kappa: 0.08, g: Ra*nu*kappa/ny^3 }
viscosity: nu
boundaries: { y-: wall, y+: wall }
scalars:
  T:
    diffusivity: kappa
    initial: 1 - y/ny + 1e-4*sin(pi*y/ny)*cos(2*pi*x/nx)
    boundaries: { y-: { value: 1 }, y+: { value: 0 } }
# The buoyancy of the layer at rest is left out, as it changes only the pressure.
force: [0, g*(T - 1 + y/ny)]
steps: 150000
output:
  png: { file: out/rayleigh-benard.png, field: T }
