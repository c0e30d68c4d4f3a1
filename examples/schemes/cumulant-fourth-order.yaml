# yaml-language-server: $schema=../../schemas/scheme.schema.json
# The cumulant collision whose diffusion is of fourth order, by Geier, Pasquali and Schoenherr (2017), with their
# limiter. The bulk rate is the parameter omega2, which must differ from omega.
velocities: [
  [0, 0, 0],
  [1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1],
  [1, 1, 0], [-1, 1, 0], [1, -1, 0], [-1, -1, 0],
  [1, 0, 1], [-1, 0, 1], [1, 0, -1], [-1, 0, -1],
  [0, 1, 1], [0, -1, 1], [0, 1, -1], [0, -1, -1],
  [1, 1, 1], [-1, 1, 1], [1, -1, 1], [-1, -1, 1],
  [1, 1, -1], [-1, 1, -1], [1, -1, -1], [-1, -1, -1],
  ]
collision: cumulant
models: [galilean]
moments: [
  1, x, y, z,
  x*y, x*z, y*z, x^2 - y^2, x^2 - z^2, x^2 + y^2 + z^2,
  x*y^2 + x*z^2, x^2*y + y*z^2, x^2*z + y^2*z, x*y^2 - x*z^2, x^2*y - y*z^2, x^2*z - y^2*z, x*y*z,
  x^2*y^2, x^2*z^2, y^2*z^2, x^2*y*z, x*y^2*z, x*y*z^2,
  x*y^2*z^2, x^2*y*z^2, x^2*y^2*z, x^2*y^2*z^2,
  ]
parameters: {omega2: 1, limiter: 0.01}
let:
  w1: omega
  w2: omega2
  w3: 8*(w1 - 2)*(w2*(3*w1 - 1) - 5*w1)/(8*(5 - 2*w1)*w1 + w2*(8 + w1*(9*w1 - 26)))
  w4: 8*(w1 - 2)*(w1 + w2*(3*w1 - 7))/(w2*(56 - 42*w1 + 9*w1^2) - 8*w1)
  w5: >-
    24*(w1 - 2)*(4*w1^2 + w1*w2*(18 - 13*w1) + w2^2*(2 + w1*(6*w1 - 11)))
    /(16*w1^2*(w1 - 6) - 2*w1*w2*(216 + 5*w1*(9*w1 - 46)) + w2^2*(w1*(3*w1 - 10)*(15*w1 - 28) - 48))
  d: (w1 - w2)*(w2*(2 + 3*w1) - 8*w1)
  A: (4*w1^2 + 2*w1*w2*(w1 - 6) + w2^2*(w1*(10 - 3*w1) - 4))/d
  B: (4*w1*w2*(9*w1 - 16) - 4*w1^2 - 2*w2^2*(2 + 9*w1*(w1 - 2)))/(3*d)
  # rho times the rate of strain along each axis
  Dx: -w1/2*(2*c_xx - c_yy - c_zz) - w2/2*(c_xx + c_yy + c_zz - rho)
  Dy: Dx + 3/2*w1*(c_xx - c_yy)
  Dz: Dx + 3/2*w1*(c_xx - c_zz)
  normal: -2/3*(1/w1 - 1/2)*A
  skew: (1 - w1/2)*B
  size: rho*limiter
attractors:
  x^2*y^2: normal*(Dx + Dy)
  x^2*z^2: normal*(Dx + Dz)
  y^2*z^2: normal*(Dy + Dz)
  x^2*y*z: skew*c_yz
  x*y^2*z: skew*c_xz
  x*y*z^2: skew*c_xy
# A cumulant that grows large has its rate drawn towards 1.
rates:
  bulk: omega2
  x*y^2 + x*z^2: 1 + (w3 - 1)*size/(size + abs(c_xyy + c_xzz))
  x^2*y + y*z^2: 1 + (w3 - 1)*size/(size + abs(c_xxy + c_yzz))
  x^2*z + y^2*z: 1 + (w3 - 1)*size/(size + abs(c_xxz + c_yyz))
  x*y^2 - x*z^2: 1 + (w4 - 1)*size/(size + abs(c_xyy - c_xzz))
  x^2*y - y*z^2: 1 + (w4 - 1)*size/(size + abs(c_xxy - c_yzz))
  x^2*z - y^2*z: 1 + (w4 - 1)*size/(size + abs(c_xxz - c_yyz))
  x*y*z: 1 + (w5 - 1)*size/(size + abs(c_xyz))
