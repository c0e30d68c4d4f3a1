# The fluid of Casson (1959), as for blood: the root of the stress is that of the yield stress plus that of the viscous one.
# In its plug the viscosity is nu_max, which is in lattice units.
parameters:
  yield_stress: {default: 1e-5, unit: Pa}
  nu_max: 100
viscosity: min(nu_max, (sqrt(nu0) + sqrt(yield_stress/(inertia*strain)))^2)
