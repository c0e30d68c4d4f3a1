# The entropic collision of Karlin, Bösch and Chikatamarla (2014). The shear part ds of f - feq relaxes at 2 beta, and
# the rest, dh, at the rate beta*gamma that leaves the most entropy.
attractor: maxwellian
let:
  beta: rate_shear/2
  ds: fneq_shear
  dh: f - feq - ds
  # At an equilibrium both sums are 0.
  gamma: 1/beta - (2 - 1/beta)*sum(ds*dh/feq)/(sum(dh^2/feq) + 1e-24)
rates:
  bulk: beta*gamma
  even: beta*gamma
  odd: beta*gamma
