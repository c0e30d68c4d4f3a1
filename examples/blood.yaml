# yaml-language-server: $schema=../schemas/case.schema.json
# Blood between two plates 4 mm apart, in SI units, as a Carreau fluid with the constants of Cho and Kensey (1991).
scheme: d2q9
models: [carreau, magic]
size: [1, 32]
units: { dx: 1.25e-4, dt: 2.5e-4, density: 1060 }
viscosity: 0.056/1060 # at rest
parameters: { nu_inf: 0.00345/1060, lambda: 3.313, n: 0.3568 }
force: [100, 0]
boundaries: { y-: wall, y+: wall }
duration: 20
steady: { tolerance: 1e-6, every: 500 }
output: { csv: out/blood.csv }
