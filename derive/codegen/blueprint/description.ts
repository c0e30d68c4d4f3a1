import { formatCalculation } from '../../algebra/calculation.ts';
import { format, formatNumber, plainName, readable } from '../../algebra/format.ts';
import { definitionsIn } from '../../method/meanings.ts';
import { isStretched } from '../../scheme/lattice.ts';
import { isThermal } from '../../scheme/moments.ts';
import { chosenAttractor, methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';

import { derivativeName, setsOf } from '../../scheme/system.ts';

export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

export function hasUsualRates({ rates }: Scheme): boolean {
  return rates.every(({ role, formula, free }) => free && (role !== 'other' || formula.equals(1)));
}

function tableOf(scheme: Scheme): string[] {
  const { velocities, weights, moments, rates, parameters } = scheme;
  const { parts } = methodOf(scheme);
  const rateText = (index: number): string => {
    const { role, groups, formula, free } = rates[index];
    const own =
      hasUsualRates(scheme) || role === 'conserved' ? '' : `, ${free ? 'by default' : 'always'} at ${format(formula)}`;
    const what = parts ? `the ${parts[index]} part`.replace('the all part', 'all') : format(moments[index].polynomial);
    return `${what}${role === 'other' ? '' : ` (${groups[0] ?? role})`}${own}`;
  };
  const rows = velocities.map((velocity, index) => [
    String(index),
    `(${velocity.join(', ')})`,
    formatNumber(weights[index]),
    index < rates.length ? readable(rateText(index)) : '',
  ]);
  const definitions = definitionsIn(scheme).map(
    ([name, value]) => `${plainName(name)} = ${readable(formatCalculation(value))}`,
  );
  const listed = [...parameters].map(([name, value]) => `${name.slice(1)} (${value})`);
  return [
    ...aligned([['i', 'velocity', 'weight', `${parts ? 'what' : 'moment that'} rate i relaxes`], ...rows]),
    ...(listed.length > 0
      ? ['', `The parameters are, in this order and with their defaults: ${listed.join(', ')}.`]
      : []),
    ...(definitions.length > 0 ? ['', "The scheme's own names end in _ in the code.", ...definitions] : []),
  ];
}

export function summaryOf(scheme: Scheme): string {
  const attractor = chosenAttractor(scheme);
  return [
    `${scheme.collision} collision`,
    attractor && !scheme.equilibrium && scheme.compressible && `${attractor} attractor`,
    scheme.carried ? 'conserving mass alone' : `forcing ${scheme.forcing}`,
    !scheme.compressible && 'incompressible',
    isStretched(scheme) && `on cells of ${scheme.spacing.map(formatNumber).join(' x ')}`,
    `cs2 = ${formatNumber(scheme.cs2)}`,
    ...scheme.system.scalars.map(({ name }) => `carrying ${name}`),
  ]
    .filter(Boolean)
    .join(', ');
}

function scalarsIn(scheme: Scheme): string[] {
  const sets = setsOf(scheme);
  return scheme.system.scalars.flatMap(({ name, scheme: own, offset, source }, index) => {
    const { first, velocities } = sets[index + 1];
    const amount = offset.equals(0) ? name : `${name} - ${formatNumber(offset)}`;
    return [
      `Populations ${first} to ${first + velocities.length - 1} add up to ${own ? amount : `rho (${amount})`}, also where those of the flow are departures.`,
      own
        ? `Their velocities are ${velocities.map((velocity) => `(${velocity.join(', ')})`).join(' ')}, and their cs2 is ${formatNumber(own.cs2)}.`
        : `They follow the flow's, and have its velocities. Where a wall adds to one of the flow's, add ${amount} times that to the scalar's.`,
      ...(source ? [`Their source is ${formatCalculation(source)}.`] : []),
    ];
  });
}

function systemOf(scheme: Scheme): string[] {
  const { system } = scheme;
  const { scalars, inputs, force, relaxationTime, fields, derivatives, density } = system;
  const given = [
    ...inputs.map(({ name }) => name),
    ...derivatives.map((derivative) => derivativeName(system, derivative)),
  ];
  return [
    ...scalarsIn(scheme),
    ...(isThermal(scheme)
      ? ["The equilibrium takes the temperature as the last entry of u. The lattice's own is 1."]
      : []),
    ...(density
      ? [
          `The true density is ${readable(formatCalculation(density))}. The pressure is cs2 (rho - 1) times that, and the force that is given is divided by it.`,
        ]
      : []),
    ...(force
      ? [`The kernel adds the force (${force.map((formula) => readable(formatCalculation(formula))).join(', ')}).`]
      : []),
    ...(relaxationTime ? [`Whatever shear rate is given, it uses 1/(${formatCalculation(relaxationTime)}).`] : []),
    ...(scalars.some(({ offset }) => !offset.equals(0))
      ? ['In these formulas a scalar stands for what it has above its offset.']
      : []),
    ...fields.flatMap(({ name, formula }) =>
      name === formatCalculation(formula) ? [] : `${name} = ${readable(formatCalculation(formula))}`,
    ),
    ...(given.length > 0
      ? [`After the components of the ${scheme.carried ? 'velocity' : 'force'} come: ${given.join(', ')}.`]
      : []),
  ];
}

export function detailsOf(scheme: Scheme): string[] {
  const system = systemOf(scheme);
  return [...tableOf(scheme), ...(system.length > 0 ? ['', ...system] : [])];
}
