# yaml-language-server: $schema=../../schemas/scheme.schema.json
# A liquid and its vapour, by the force of Shan and Chen (1993) with the equation of state of Carnahan and Starling.
# T is the temperature over the critical one. The term e, after Li, Luo and Li (2013), moves the two densities towards
# those of Maxwell's rule, and epsilon is fitted for this a.
velocities: [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]]
moments: [1, x, y, x*y, x^2 - y^2, x^2 + y^2, x^2*y, x*y^2, x^2*y^2]
attractor: maxwellian
forcing: maxwellian
parameters: {T: 0.8, a: 0.25, epsilon: 1.92}
let:
  p: 0.0943287*a*T*rho*(1 + rho + rho^2 - rho^3)/(1 - rho)^3 - a*rho^2
  psi: sqrt(2*(cs2*rho - p))
  e: epsilon*(dx(psi)^2 + dy(psi)^2)/8
force: [psi*dx(psi), psi*dy(psi)]
attractors:
  x^2 + y^2: 2*(cs2*rho + e)
  x^2*y^2: cs2^2*rho + 2*cs2*e
outputs: {p: p}
state: {rho: 0.3}
