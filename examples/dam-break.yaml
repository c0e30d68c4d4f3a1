# yaml-language-server: $schema=../schemas/case.schema.json
# A round column of shallow water collapses in a basin, and its wave meets a pier. The density is the depth.
scheme: schemes/shallow-water.yaml
size: [200, 120]
parameters: { g: 0.2 }
viscosity: 0.01
boundaries: { x-: wall, x+: wall, y-: wall, y+: wall }
solids:
  - { name: pier, cylinder: { centre: [110, 60], radius: 10 } }
initial: { density: "1.25 + 0.25*tanh((15 - hypot(x - 65, y - 60))/2)" }
steps: 130
output:
  png: { file: out/dam-break.png, field: density }
