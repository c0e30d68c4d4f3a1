# Two rates whose times 1/omega - 1/2 have the product 3/16 (Ginzburg and d'Humieres, 2003). Steady creeping flow then
# does not depend on the viscosity, and a half-way wall is exact in a channel.
# The factorized attractor is unstable at such rates, and the de-aliased force would leave a slip.
attractor: maxwellian
forcing: maxwellian
rates:
  even: rate_shear
  odd: 8*(2 - rate_shear)/(8 - rate_shear)
