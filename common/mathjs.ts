/** The parts of mathjs that we use. Naming them lets the bundler leave out the rest, which takes a second to load. */
import { create, fractionDependencies, parseDependencies } from 'mathjs';

// BigNumber keeps a typed decimal exact, where a double would round it and Fraction refuses an exponent.
export const { fraction, parse } = create({ fractionDependencies, parseDependencies }, { number: 'BigNumber' });
