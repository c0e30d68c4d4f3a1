# Speeds up to 3, isotropic to seventh order (Shan, Yuan and Chen, 2006). Periodic grids only.
name: d3q39
velocities: [
  [0, 0, 0],
  [1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1],
  [1, 1, 1], [-1, 1, 1], [1, -1, 1], [-1, -1, 1],
  [1, 1, -1], [-1, 1, -1], [1, -1, -1], [-1, -1, -1],
  [2, 0, 0], [-2, 0, 0], [0, 2, 0], [0, -2, 0], [0, 0, 2], [0, 0, -2],
  [2, 2, 0], [-2, 2, 0], [2, -2, 0], [-2, -2, 0],
  [2, 0, 2], [-2, 0, 2], [2, 0, -2], [-2, 0, -2],
  [0, 2, 2], [0, -2, 2], [0, 2, -2], [0, -2, -2],
  [3, 0, 0], [-3, 0, 0], [0, 3, 0], [0, -3, 0], [0, 0, 3], [0, 0, -3],
]
cs2: 2/3
# From fourth order on these are sums of products of Hermite polynomials, scaled to whole coefficients. With the plain
# monomials that would be chosen, x*y*z^2 relaxes apart from x*y, and the fluid at rest is unstable at omega 1.9.
moments: [
  1, x, y, z,
  x*y, x*z, y*z, x^2 - y^2, x^2 + y^2 - 2*z^2, x^2 + y^2 + z^2,
  x*y*z, x*y^2 + x*z^2, x^2*y + y*z^2, x^2*z + y^2*z,
  x*y^2 - x*z^2, x^2*y - y*z^2, x^2*z - y^2*z, x^3, y^3, z^3,
  3*(x^2*y^2 + x^2*z^2 + y^2*z^2) - 4*(x^2 + y^2 + z^2) + 4,
  (3*x^2 - 2)*(y^2 - z^2),
  3*(x^2*y^2 + x^2*z^2 - 2*y^2*z^2) - 2*(2*x^2 - y^2 - z^2),
  x*y*(3*z^2 - 2), x*(3*y^2 - 2)*z, (3*x^2 - 2)*y*z,
  x^4 + y^4 + z^4 - 4*(x^2 + y^2 + z^2) + 4,
  x^4 - y^4 - 4*(x^2 - y^2),
  x^4 + y^4 - 2*z^4 - 4*(x^2 + y^2 - 2*z^2),
  x*(3*y^2 - 2)*(3*z^2 - 2), (3*x^2 - 2)*y*(3*z^2 - 2), (3*x^2 - 2)*(3*y^2 - 2)*z,
  3*x^5 - 20*x^3 + 20*x, 3*y^5 - 20*y^3 + 20*y, 3*z^5 - 20*z^3 + 20*z,
  (3*x^2 - 2)*(3*y^2 - 2)*(3*z^2 - 2),
  3*(x^6 + y^6 + z^6) - 30*(x^4 + y^4 + z^4) + 60*(x^2 + y^2 + z^2) - 40,
  x^6 - y^6 - 10*(x^4 - y^4) + 20*(x^2 - y^2),
  x^6 + y^6 - 2*z^6 - 10*(x^4 + y^4 - 2*z^4) + 20*(x^2 + y^2 - 2*z^2),
]
