// Tests of the command line run the bundle, as users do.
export { bundle as setup } from '../../scripts/bundle.ts';
