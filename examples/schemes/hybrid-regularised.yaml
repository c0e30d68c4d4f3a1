# yaml-language-server: $schema=../../schemas/scheme.schema.json
# The hybrid recursive regularised collision of Jacob, Malaspinas and Sagaut (2018). A share 1 - sigma of the stress comes
# from finite differences of the velocity, which damps the shortest waves. Every moment is rebuilt, so every rate is 1.
velocities: [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]]
collision: raw
forcing: none
moments: [1, x, y, x*y, x^2 - y^2, x^2 + y^2, (x^2 - 1/3)*y, x*(y^2 - 1/3), (x^2 - 1/3)*(y^2 - 1/3)]
parameters: {sigma: 0.98}
let:
  viscous: -(1 - sigma)*rho*cs2/omega
  a_xx: sigma*sum(x^2*(f - feq)) + 2*viscous*dx(ux)
  a_yy: sigma*sum(y^2*(f - feq)) + 2*viscous*dy(uy)
  a_xy: sigma*sum(x*y*(f - feq)) + viscous*(dx(uy) + dy(ux))
attractors:
  x*y: rho*ux*uy + (1 - omega)*a_xy
  x^2 - y^2: rho*(ux^2 - uy^2) + (1 - omega)*(a_xx - a_yy)
  x^2 + y^2: rho*(ux^2 + uy^2 + 2*cs2) + (1 - omega)*(a_xx + a_yy)
  (x^2 - 1/3)*y: rho*ux^2*uy + (1 - omega)*(2*ux*a_xy + uy*a_xx)
  x*(y^2 - 1/3): rho*ux*uy^2 + (1 - omega)*(2*uy*a_xy + ux*a_yy)
  (x^2 - 1/3)*(y^2 - 1/3): rho*ux^2*uy^2 + (1 - omega)*(uy^2*a_xx + ux^2*a_yy + 4*ux*uy*a_xy)
rates: {shear: 1}
