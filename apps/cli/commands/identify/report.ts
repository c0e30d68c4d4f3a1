/** What `identify` prints. */
import { Document, isScalar, visit } from 'yaml';
import { listOf } from '../../../../common/text.ts';
import type { Finding, Identification } from '../../../../derive/tools/identify/index.ts';

/** Later findings mostly follow from the first. */
const MOST_SHOWN = 4;

const row = (label: string, text: string): string => `  ${label.padEnd(12)} ${text}`;
const brief = (value: number): string => String(Number(value.toPrecision(7)));

export function schemeText({ scheme, omega }: Identification): string {
  const document = new Document(scheme);
  visit(document, {
    Seq(_, list) {
      list.flow = true;
    },
    Map(_, map, path) {
      map.flow = path.length > 1 && map.items.every(({ value }) => isScalar(value) && String(value.value).length < 20);
    },
  });
  // One long line reads better than a line for each velocity.
  return `# With omega = ${omega}\n${document.toString({ flowCollectionPadding: false, lineWidth: 0 })}`;
}

const ORDERS: Readonly<Record<Identification['order'], string>> = {
  given: 'in the order that was given',
  mirrored: 'in a mirrored order, as the scheme has them; a force with its sign or its axes mixed up looks the same',
  other: 'in another order, as the scheme has them',
  unknown: 'in no order that was found',
};

function factsOf(result: Identification): string[] {
  const { order, cs2, conserves, frame, equilibrium, force, models, rates, transport, departures, noise } = result;
  const named = (values: object): string =>
    Object.entries(values)
      .map(([name, value]) => `${name.replace('Viscosity', ' viscosity')} ${brief(value)}`)
      .join(', ');
  return [
    row('velocities', ORDERS[order]),
    row('cs2', brief(cs2)),
    row('conserves', listOf(conserves, 'and') || 'nothing'),
    row('frame', frame),
    row('equilibrium', equilibrium),
    row('force', force),
    ...(models.length > 0 ? [row('models', listOf(models, 'and'))] : []),
    row('rates', named(rates)),
    ...(named(transport)
      ? [row('transport', (transport.obliqueViscosity === undefined ? '' : 'of the code itself: ') + named(transport))]
      : []),
    row('populations', `${departures ? 'departures from rest' : 'whole'}, with noise up to ${noise.toExponential(0)}`),
  ];
}

function describe({ moment, residual, term, notes }: Finding, noise: number): string[] {
  return [
    // A wrong rate leaves no residual.
    residual > 4 * noise ? `${moment}: wrong by ${residual.toExponential(1)}` : `${moment}: wrong`,
    ...(term ? [row('off by', term)] : []),
    ...notes.map((note) => row('note', note)),
    '',
  ];
}

function residualsOf({ residuals }: Identification): string[] {
  if (residuals.every(({ explained }) => explained)) return [];
  const width = Math.max(...residuals.map(({ moment }) => moment.length));
  return [
    'The residuals:',
    ...residuals.map(({ moment, residual, explained }) =>
      `  ${moment.padEnd(width)}  ${residual.toExponential(1).padEnd(7)}  ${explained ? '' : 'not explained'}`.trimEnd(),
    ),
    '',
  ];
}

const HEADINGS = {
  match: 'The code is this scheme:',
  mismatch: 'The nearest scheme that is right:',
  unknown: 'What is known of it:',
} as const;

export function reportOf(result: Identification): string {
  const { verdict, order, findings, notes, warnings } = result;
  const shown = findings.filter(({ errata }, k) => k < MOST_SHOWN || errata.length > 0);
  const others = findings.filter((finding) => !shown.includes(finding)).map(({ moment }) => moment);
  const doubts = ['Cannot tell whether this collision is right.', ...notes.map((note) => `  ${note}`), ''];
  return [
    ...shown.flatMap((finding) => describe(finding, result.noise)),
    ...(others.length > 0 ? [`Also wrong, perhaps as a result: ${others.join(', ')}`, ''] : []),
    ...(verdict === 'unknown' ? [...doubts, ...residualsOf(result)] : []),
    ...(order === 'unknown' ? [] : [HEADINGS[verdict], ...factsOf(result), '', schemeText(result)]),
    ...warnings.map((warning) => `warning: ${warning}`),
    `verdict: ${verdict}`,
  ].join('\n');
}
