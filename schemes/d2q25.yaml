# Every velocity with components from -2 to 2. Periodic grids only.
name: d2q25
velocities: [
  [0, 0],
  [1, 0], [-1, 0], [0, 1], [0, -1],
  [1, 1], [-1, 1], [1, -1], [-1, -1],
  [2, 0], [-2, 0], [0, 2], [0, -2],
  [2, 1], [-2, 1], [2, -1], [-2, -1],
  [1, 2], [-1, 2], [1, -2], [-1, -2],
  [2, 2], [-2, 2], [2, -2], [-2, -2],
]
cs2: 2/3
# Past second order these are products of Hermite polynomials: x^2 - 2/3, x^3 - 2*x and x^4 - 4*x^2 + 4/3. With the
# plain monomials that would be chosen, x^3*y relaxes apart from x*y, and the fluid at rest is unstable past omega 1.36.
moments: [
  1, x, y,
  x*y, x^2 - y^2, x^2 + y^2,
  x*(3*y^2 - 2), (3*x^2 - 2)*y, x^3 - 2*x, y^3 - 2*y,
  (3*x^2 - 2)*(3*y^2 - 2), (x^3 - 2*x)*y, x*(y^3 - 2*y), 3*x^4 - 12*x^2 + 4, 3*y^4 - 12*y^2 + 4,
  (x^3 - 2*x)*(3*y^2 - 2), (3*x^2 - 2)*(y^3 - 2*y), x*(3*y^4 - 12*y^2 + 4), (3*x^4 - 12*x^2 + 4)*y,
  (x^3 - 2*x)*(y^3 - 2*y), (3*x^4 - 12*x^2 + 4)*(3*y^2 - 2), (3*x^2 - 2)*(3*y^4 - 12*y^2 + 4),
  (x^3 - 2*x)*(3*y^4 - 12*y^2 + 4), (3*x^4 - 12*x^2 + 4)*(y^3 - 2*y),
  (3*x^4 - 12*x^2 + 4)*(3*y^4 - 12*y^2 + 4),
]
