# yaml-language-server: $schema=../schemas/case.schema.json
# Sound in a gas of the temperature T0. It is adiabatic, and in a plane its speed is sqrt(2 cs2 T0).
scheme: schemes/thermal-d2q37.yaml
size: [128, 1]
constants: { T0: 1.1, amplitude: 1e-3, c: "sqrt(2*0.697953*T0)" }
omega: 1.6
initial:
  density: 1 + amplitude*cos(2*pi*x/nx)
  temperature: T0*(1 + amplitude*cos(2*pi*x/nx))
  velocity: [c*amplitude*cos(2*pi*x/nx), 0]
steps: 400
output: { csv: out/thermal-sound.csv }
