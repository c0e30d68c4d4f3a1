# yaml-language-server: $schema=../schemas/case.schema.json
# The two thin shear layers of Minion and Brown (1997) at Re 30,000, on a grid too coarse for them. They roll up into two
# vortices. With the srt collision in the place of the kbc model, the run blows up.
scheme: d2q9
models: [kbc]
size: [128, 128]
constants: { U: 0.05 }
viscosity: U*nx/30000
initial:
  velocity: ["U*tanh(80*(1/4 - abs(y/ny - 1/2)))", "0.05*U*sin(2*pi*(x/nx + 1/4))"]
duration: nx/U
output: { png: { file: out/shear-layers.png, field: vorticity } }
