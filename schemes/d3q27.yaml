# Premnath and Banerjee's 27-velocity scheme, in their order.
name: d3q27
velocities: [
  [0, 0, 0],
  [1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1],
  [1, 1, 0], [-1, 1, 0], [1, -1, 0], [-1, -1, 0],
  [1, 0, 1], [-1, 0, 1], [1, 0, -1], [-1, 0, -1],
  [0, 1, 1], [0, -1, 1], [0, 1, -1], [0, -1, -1],
  [1, 1, 1], [-1, 1, 1], [1, -1, 1], [-1, -1, 1],
  [1, 1, -1], [-1, 1, -1], [1, -1, -1], [-1, -1, -1],
  ]
moments: [
  1, x, y, z,
  x*y, x*z, y*z, x^2 - y^2, x^2 + y^2 - 2*z^2, x^2 + y^2 + z^2,
  x*y^2 + x*z^2, x^2*y + y*z^2, x^2*z + y^2*z,
  x*y^2 - x*z^2, x^2*y - y*z^2, x^2*z - y^2*z, x*y*z,
  x^2*y^2 + x^2*z^2 + y^2*z^2, x^2*y^2 + x^2*z^2 - 2*y^2*z^2, x^2*y^2 - x^2*z^2,
  x^2*y*z, x*y^2*z, x*y*z^2,
  x*y^2*z^2, x^2*y*z^2, x^2*y^2*z,
  x^2*y^2*z^2,
  ]
# The nominal basis differs from the moments in entries 8 and 18.
basis: [
  1, x, y, z,
  x*y, x*z, y*z, x^2 - y^2, x^2 - z^2, x^2 + y^2 + z^2,
  x*y^2 + x*z^2, x^2*y + y*z^2, x^2*z + y^2*z,
  x*y^2 - x*z^2, x^2*y - y*z^2, x^2*z - y^2*z, x*y*z,
  x^2*y^2 + x^2*z^2 + y^2*z^2, x^2*y^2 + x^2*z^2 - y^2*z^2, x^2*y^2 - x^2*z^2,
  x^2*y*z, x*y^2*z, x*y*z^2,
  x*y^2*z^2, x^2*y*z^2, x^2*y^2*z,
  x^2*y^2*z^2,
  ]
