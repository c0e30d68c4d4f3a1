# yaml-language-server: $schema=../../schemas/scheme.schema.json
# The regularised BGK of Latt and Chopard (2006): the stress relaxes at omega, and all that lies off the first Hermite
# polynomials is dropped.
velocities: [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]]
collision: raw
moments: [1, x, y, x*y, x^2 - y^2, x^2 + y^2, (3*x^2 - 1)*y, x*(3*y^2 - 1), (3*x^2 - 1)*(3*y^2 - 1)]
let:
  cu: x*ux + y*uy
equilibrium: w*rho*(1 + 3*cu + 9/2*cu^2 - 3/2*(ux^2 + uy^2))
rates: {bulk: omega}
