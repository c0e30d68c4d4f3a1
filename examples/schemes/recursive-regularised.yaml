# yaml-language-server: $schema=../../schemas/scheme.schema.json
# The recursive regularised collision of Malaspinas (2015) and Coreixas and others (2017). The Hermite coefficients of
# third and fourth order are rebuilt from the stress, and relax with it.
velocities: [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]]
collision: raw
moments: [1, x, y, x*y, x^2 - y^2, x^2 + y^2, (x^2 - 1/3)*y, x*(y^2 - 1/3), (x^2 - 1/3)*(y^2 - 1/3)]
let:
  a_xxy: 2*ux*neq_xy + uy*neq_xx
  a_xyy: 2*uy*neq_xy + ux*neq_yy
  a_xxyy: uy^2*neq_xx + ux^2*neq_yy + 4*ux*uy*neq_xy
attractors:
  (x^2 - 1/3)*y: rho*ux^2*uy + (1 - omega)*a_xxy
  x*(y^2 - 1/3): rho*ux*uy^2 + (1 - omega)*a_xyy
  (x^2 - 1/3)*(y^2 - 1/3): rho*ux^2*uy^2 + (1 - omega)*a_xxyy
rates: {bulk: omega}
