# yaml-language-server: $schema=../schemas/case.schema.json
# A slab of liquid in its vapour. Whatever they start from, the two densities settle near those of Maxwell's rule.
scheme: schemes/pseudopotential.yaml
size: [128, 1]
constants: { gas: 0.03, liquid: 0.29 }
parameters: { T: 0.8 }
omega: 1
initial: { density: "gas + (liquid - gas)*(1 + tanh((nx/4 - abs(x - nx/2))/3))/2" }
steps: 40000
output: { csv: out/coexistence.csv }
