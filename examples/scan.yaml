# yaml-language-server: $schema=../schemas/case.schema.json
# From a stack of slices to the porosity, permeability, tortuosity and effective diffusivity of the rock in them.
scheme: d3q19
models: [magic]
units: { dx: 5e-6, dt: 4e-6, density: 1000 }
viscosity: 1e-6
solids:
  - name: rock
    image: scan
    threshold: 120
    crop: { from: [8, 8], to: [40, 40] } # a square within the round core
    pad: [3, 0, 0]
boundaries:
  x-: { type: outlet, pressure: 0.05 }
  x+: { type: outlet, pressure: 0 }
  y-: slip
  y+: slip
  z-: slip
  z+: slip
scalars:
  # Far faster than any solute, so that it settles soon. The effective diffusivity is the same share of any.
  c: { diffusivity: 3e-6, initial: 0.5, boundaries: { x-: { value: 1 }, x+: { value: 0 } } }
steps: 50000
steady: 1e-5
output:
  vti: out/scan.vti
  png: out/scan.png
