/** Puts into words what is wrong with a user's collision. */
import { format } from '../../../algebra/format.ts';
import { weightOfG } from '../search/cascade.ts';
import type { Deviation, Diagnosis } from '../search/deviations.ts';
import type { Rates } from '../search/measured-rates.ts';
import { formatTerms } from '../search/terms.ts';

export interface Finding {
  /** A polynomial in x, y and z. */
  readonly moment: string;
  /** The root mean square of its error after the collision, over the cells that were asked. */
  readonly residual: number;
  /** What the code has too much in this moment after the collision, if a short formula says it. */
  readonly term?: string;
  /** Such as `D3Q27.g16`. */
  readonly errata: readonly string[];
  readonly notes: readonly string[];
}

function findingOf({ candidate: { scheme } }: Diagnosis, { measured }: Rates, deviation: Deviation): Finding {
  const { index, pass, residual, explanation, fault, asymmetry, errata = [] } = deviation;
  const { polynomial, role } = scheme.moments[index];
  const rate = role === 'conserved' ? undefined : { name: `omega${index}`, value: measured[index] };
  const inG = (): string => {
    const weight = weightOfG(scheme, index);
    const terms = (explanation?.terms ?? []).map((term) => ({
      ...term,
      value: term.value / weight,
      error: term.error / Math.abs(weight),
    }));
    return `In the paper's cascade, g${index} is off by ${formatTerms(terms, rate)}.`;
  };
  const notes = [
    ...errata.map(
      ({ id, printed, corrected, remark }) =>
        `This is the paper's erratum in ${id}. ${remark} Write ${corrected} for ${printed}.`,
    ),
    errata.length === 0 && fault,
    errata.length === 0 && explanation?.family === 'g' && inG(),
    pass === 'forced' && role !== 'conserved' && 'It is right where there is no force.',
    asymmetry && `It breaks the symmetry of the lattice under ${asymmetry}.`,
  ];
  return {
    moment: format(polynomial),
    residual,
    ...(explanation && { term: formatTerms(explanation.terms, rate) }),
    errata: errata.map(({ id }) => id),
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

/** The earliest moment first. */
export function findingsOf(diagnosis: Diagnosis, rates: Rates): Finding[] {
  const { scheme } = diagnosis.candidate;
  return scheme.sequence.flatMap((index) => {
    const fault = rates.faults.get(index);
    const typo = diagnosis.deviations.find((other) => other.index === index && other.status === 'wrong');
    if (typo) return findingOf(diagnosis, rates, typo);
    const moment = format(scheme.moments[index].polynomial);
    return fault ? { moment, residual: diagnosis.residuals[index], errata: [], notes: [fault] } : [];
  });
}
