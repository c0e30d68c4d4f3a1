/** The worker's task that words and typesets the equations which a scheme solves. */
import { format, LATEX } from '../../../derive/algebra/format.ts';
import { Polynomial } from '../../../derive/algebra/polynomial.ts';
import { type Transport, transportOf } from '../../../derive/analysis/index.ts';
import type { Chapter, Equation } from '../../../derive/document/outline.ts';
import { type Source, schemeOf } from './scheme.ts';

/** Sets `dux_dy` as a derivative. */
const WITH_GRADIENTS: typeof LATEX = {
  ...LATEX,
  power(name, power) {
    const [, field, axis] = /^d(\w+)_d(\w)$/.exec(name) ?? [];
    return field ? `\\,\\partial_${axis} ${LATEX.power(field, power)}` : LATEX.power(name, power);
  },
};

const latex = (value: Polynomial): string => format(value, WITH_GRADIENTS);
const equation = (left: string, right: string): Equation => ({ name: left, left, lines: [right] });

function viscosityOf(terms: Transport['shearViscosity']): string {
  const parts = terms.map(
    ({ rate, factor }) => `${latex(Polynomial.from(factor))} (1/\\omega_{${rate}} - \\tfrac{1}{2})`,
  );
  return parts.join(' + ').replaceAll('+ -', '- ') || '0';
}

function chaptersOf(transport: Transport): Chapter[] {
  const { soundSpeedSquared, shearViscosity, bulkViscosity, shearWaves, momentErrors, stressErrors } = transport;
  return [
    {
      title: 'Transport coefficients',
      text: 'The speed of sound and the kinematic viscosities at rest, by Chapman–Enskog in exact arithmetic.',
      equations: [
        equation('c_s^2', latex(Polynomial.from(soundSpeedSquared))),
        equation('\\nu', viscosityOf(shearViscosity)),
        ...(bulkViscosity ? [equation('\\zeta', viscosityOf(bulkViscosity))] : []),
      ],
    },
    {
      title: 'Viscosity in a moving frame',
      text: 'A shear wave with velocity along $a$ that varies along $b$, and is carried along $b$, feels $\\nu_{ab}$.',
      equations: shearWaves.map(({ orientation, share }) => equation(`\\nu_{${orientation}} / \\nu`, latex(share))),
    },
    {
      title: 'Errors in the equilibrium',
      text: 'The raw moments, up to third order, that differ from the Maxwellian’s.',
      equations: momentErrors.map(({ moment, error }) => equation(`\\Delta M_{${moment}}`, latex(error))),
    },
    {
      title: 'Errors in the viscous stress',
      text: 'What the scheme adds to $S_{ab} = \\rho c_s^2 (\\partial_a u_b + \\partial_b u_a)$.',
      equations: stressErrors.map(({ component, error }) => equation(`\\Delta S_{${component}}`, latex(error))),
    },
  ];
}

export function describeTransport(source: Source): Chapter[] {
  const transport = transportOf(schemeOf(source));
  if (transport) return chaptersOf(transport).filter(({ equations }) => equations?.length !== 0);
  const text = 'These cannot be given, since the stress is not made of the moments up to second order.';
  return [{ title: 'Transport coefficients', text }];
}
