# yaml-language-server: $schema=../../schemas/scheme.schema.json
# The MRT of Lallemand and Luo (2000): their moments and their order, the second-order equilibrium, and their rates.
velocities: [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]]
collision: raw
moments:
  - 1
  - 3*(x^2 + y^2) - 4                  # energy
  - 9*x^2*y^2 - 6*(x^2 + y^2) + 4      # its square
  - x
  - 3*x*y^2 - 2*x                      # heat flux
  - y
  - 3*x^2*y - 2*y
  - x^2 - y^2
  - x*y
let:
  cu: x*ux + y*uy
equilibrium: w*rho*(1 + 3*cu + 9/2*cu^2 - 3/2*(ux^2 + uy^2))
rates: {bulk: 1.64, order3: 1.9, order4: 1.54}
