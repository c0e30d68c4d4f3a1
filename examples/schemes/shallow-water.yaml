# yaml-language-server: $schema=../../schemas/scheme.schema.json
# The shallow-water equations. rho is the depth, and the pressure is that of a column of water.
velocities: [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]]
moments: [1, x, y, x*y, x^2 - y^2, x^2 + y^2, x^2*y, x*y^2, x^2*y^2]
parameters: {g: 0.5}
let:
  p: g*rho^2/2
attractors: {x^2 + y^2: 2*p, x^2*y^2: p^2/rho}
