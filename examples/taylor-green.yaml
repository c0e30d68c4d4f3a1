# yaml-language-server: $schema=../schemas/case.schema.json
# The Taylor–Green vortex at Re 1600, which breaks down into turbulence. Lengths are in units of 1/k, and speeds of U.
scheme: d3q27
size: [128, 128, 128]
units: { dx: 2*pi/nx, latticeSpeed: 0.1 }
reference: { speed: 1, length: 1 }
viscosity: 1/1600
initial:
  velocity: [sin(x)*cos(y)*cos(z), -cos(x)*sin(y)*cos(z), 0]
  pressure: (cos(2*x) + cos(2*y))*(cos(2*z) + 2)/16
duration: 12
output:
  png: { file: out/taylor-green.png, field: vorticity, slice: { x: pi } }
