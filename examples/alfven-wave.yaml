# yaml-language-server: $schema=../schemas/case.schema.json
# A transverse wave on a uniform magnetic field B0, which runs along it at the speed B0/sqrt(rho).
scheme: schemes/mhd.yaml
size: [128, 1]
constants: { B0: 0.1, density: 1, amplitude: 1e-3 }
parameters: { eta: 0.02 }
viscosity: 0.02
initial: { density: density, velocity: [0, "amplitude*cos(2*pi*x/nx)"] }
scalars:
  Bx: { initial: B0 }
  By: { initial: "-sqrt(density)*amplitude*cos(2*pi*x/nx)" }
steps: 1280
output: { csv: out/alfven-wave.csv }
