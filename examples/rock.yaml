# yaml-language-server: $schema=../schemas/case.schema.json
# From a voxel image to a permeability in m². The magic model keeps it from depending on the viscosity.
scheme: d3q19
models: [magic]
size: [48, 48, 48]
units: { dx: 5e-6, dt: 4e-6, density: 1000 }
viscosity: 1e-6
force: [1e4, 0, 0]
solids:
  - { name: rock, image: rock.npy }
steps: 50000
steady: 1e-5
output:
  vti: out/rock.vti
  png: out/rock.png
