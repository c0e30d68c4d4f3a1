# The plastic of Bingham (1922), which flows only under more than its yield stress. In its plug the viscosity is nu_max,
# which is in lattice units.
parameters:
  yield_stress: {default: 1e-5, unit: Pa}
  nu_max: 100
viscosity: min(nu_max, nu0 + yield_stress/(inertia*strain))
