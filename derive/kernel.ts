/** A scheme as a kernel for the runtime. Each variant is derived when it is first asked for. */
import type { Equilibrium, Kernel, RowFunction } from '../common/kernel.ts';
import { toNumber } from './algebra/rational.ts';
import { checkForm, type Form, type Style } from './collision.ts';
import { cKernel } from './emit/c.ts';
import { typescriptEquilibrium, typescriptRow } from './emit/typescript.ts';
import { assemble, wasmKernel } from './emit/wasm.ts';
import { wgslShader } from './emit/wgsl.ts';
import { rateRoles } from './method/symbols.ts';
import { monomialsIn } from './scheme/monomial.ts';
import type { Scheme } from './scheme/scheme.ts';

/** A 64-bit FNV-1a hash of all that decides the result of a collision. Checkpoints keep it, so it must never change. */
function signatureOf({ velocities, moments, cs2, collision, attractor, forcing }: Scheme): string {
  const polynomials = moments.map(({ polynomial }) =>
    monomialsIn(polynomial)
      .map(([monomial, coefficient]) => `${coefficient.toFraction()} ${monomial}`)
      .sort(),
  );
  let hash = 0xcbf29ce484222325n;
  for (const letter of JSON.stringify([velocities, polynomials, cs2.toFraction(), collision, attractor, forcing])) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(letter.charCodeAt(0))) * 0x100000001b3n);
  }
  return hash.toString(16).padStart(16, '0');
}

/** The text comes from our own printer, and holds nothing that a user wrote. */
function compile<T>(source: string): T {
  return new Function(`return ${source}`)();
}

export function deriveKernel(scheme: Scheme, { form = 'fast' }: { form?: Form } = {}): Required<Kernel> {
  checkForm(scheme, form);
  const style: Style = { form, departures: true };
  return {
    name: scheme.name,
    signature: signatureOf(scheme),
    velocities: scheme.velocities,
    weights: scheme.weights.map(toNumber),
    cs2: toNumber(scheme.cs2),
    rates: rateRoles(scheme),
    takesForce: scheme.forcing !== 'none',
    equilibrium: compile<Equilibrium>(typescriptEquilibrium(scheme)),
    ts: (variant) => compile<RowFunction>(typescriptRow(scheme, variant, style)),
    wasm: (variant, precision, fused) => assemble(wasmKernel(scheme, variant, style, { precision, fused })),
    wgsl: (variant) => wgslShader(scheme, variant, style),
    c: (variant) => cKernel(scheme, variant, style),
  };
}
