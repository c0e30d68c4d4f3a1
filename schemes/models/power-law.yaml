# A fluid that thins (n < 1) or thickens (n > 1) with shear. The bounds are in lattice units.
parameters: {n: 0.7, nu_min: 1e-4, nu_max: 10}
viscosity: min(nu_max, max(nu_min, nu0*strain^(n - 1)))
