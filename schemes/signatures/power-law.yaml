# No kernel is derived from this. Checkpoints hold the hash of these formulas as the signature of models/power-law.yaml.
parameters: {n: 0.7, nu_min: 1e-4, nu_max: 10}
let:
  nu0: cs2*(1/rate_shear - 1/2)
  stress: sqrt((neq_xx^2 + neq_yy^2 + neq_zz^2)/2 + neq_xy^2 + neq_xz^2 + neq_yz^2)/inertia
  goal: log(max(stress, 1e-18))
  y0: max(-40, min(goal - log(cs2/2), (goal - log(nu0))/n))
  nu1: nu0*exp((n - 1)*y0)
  y1: max(-40, y0 - (y0 + log(nu1 + cs2/2) - goal)*(nu1 + cs2/2)/(n*nu1 + cs2/2))
  nu2: nu0*exp((n - 1)*y1)
  y2: max(-40, y1 - (y1 + log(nu2 + cs2/2) - goal)*(nu2 + cs2/2)/(n*nu2 + cs2/2))
  nu3: nu0*exp((n - 1)*y2)
  y3: max(-40, y2 - (y2 + log(nu3 + cs2/2) - goal)*(nu3 + cs2/2)/(n*nu3 + cs2/2))
  nu: min(nu_max, max(nu_min, nu0*exp((n - 1)*y3)))
rates:
  shear: 1/(nu/cs2 + 1/2)
