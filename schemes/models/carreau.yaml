# The fluid of Carreau (1972). Its viscosity falls from nu0 at rest towards nu_inf, from a strain rate of about 1/lambda.
parameters:
  lambda: {default: 1000, unit: s}
  n: 0.5
  nu_inf: {default: 0, unit: m^2/s}
viscosity: nu_inf + (nu0 - nu_inf)*(1 + (lambda*strain)^2)^((n - 1)/2)
