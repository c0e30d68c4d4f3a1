# yaml-language-server: $schema=../schemas/case.schema.json
# The vortex of Orszag and Tang (1979), which winds a smooth magnetic field into thin sheets of current.
scheme: schemes/mhd.yaml
size: [256, 256]
constants: { u0: 0.03, k: 2*pi/nx }
parameters: { eta: 0.01 }
viscosity: 0.01
initial: { velocity: ["-u0*sin(k*y)", "u0*sin(k*x)"] }
scalars:
  Bx: { initial: "-u0*sin(k*y)" }
  By: { initial: "u0*sin(2*k*x)" }
steps: 2700
output:
  png: { file: out/orszag-tang.png, field: vorticity }
