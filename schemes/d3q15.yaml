# Premnath and Banerjee's 15-velocity scheme, in their order. Its third- and fourth-order moments favour
# some axes over others: d3q15-symmetric mends that.
name: d3q15
velocities: [
  [0, 0, 0],
  [1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1],
  [1, 1, 1], [-1, 1, 1], [1, -1, 1], [-1, -1, 1],
  [1, 1, -1], [-1, 1, -1], [1, -1, -1], [-1, -1, -1],
  ]
moments: [
  1, x, y, z,
  x*y, x*z, y*z, x^2 - y^2, x^2 + y^2 - 2*z^2, x^2 + y^2 + z^2,
  x*y^2, x^2*y, x^2*z, x*y*z,
  x^2*y^2,
  ]
basis: [
  1, x, y, z,
  x*y, x*z, y*z, x^2 - y^2, x^2 - z^2, x^2 + y^2 + z^2,
  x*(x^2 + y^2 + z^2), y*(x^2 + y^2 + z^2), z*(x^2 + y^2 + z^2), x*y*z,
  x^2*y^2 + x^2*z^2 + y^2*z^2,
  ]
# The paper's K14 is twice the smallest whole multiple.
scale: {14: 2}
