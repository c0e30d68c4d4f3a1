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

function factsOf(result: Identification): string[] {
  const { conserves, frame, equilibrium, force, rates, transport, departures, noise } = result;
  const named = (values: object): string =>
    Object.entries(values)
      .map(([name, value]) => `${name.replace('bulkV', 'bulk v')} ${brief(value)}`)
      .join(', ');
  return [
    row('conserves', listOf(conserves, 'and') || 'nothing'),
    row('frame', frame),
    row('equilibrium', equilibrium),
    row('force', force),
    row('rates', named(rates)),
    ...(named(transport) ? [row('transport', named(transport))] : []),
    row('populations', `${departures ? 'departures from rest' : 'whole'}, with noise up to ${noise.toExponential(0)}`),
  ];
}

function describe({ moment, residual, term, notes }: Finding): string[] {
  return [
    `${moment}: wrong by ${residual.toExponential(1)}`,
    ...(term ? [row('off by', term)] : []),
    ...notes.map((note) => row('note', note)),
    '',
  ];
}

function residualsOf({ residuals }: Identification): string[] {
  const width = Math.max(...residuals.map(({ moment }) => moment.length));
  return [
    'Cannot tell what this collision is. No fault was found, and no scheme that does the same. The residuals:',
    ...residuals.map(({ moment, residual, explained }) =>
      `  ${moment.padEnd(width)}  ${residual.toExponential(1).padEnd(7)}  ${explained ? '' : 'not explained'}`.trimEnd(),
    ),
    '',
  ];
}

export function reportOf(result: Identification): string {
  const { verdict, findings, warnings } = result;
  const shown = findings.filter(({ errata }, k) => k < MOST_SHOWN || errata.length > 0);
  const others = findings.filter((finding) => !shown.includes(finding)).map(({ moment }) => moment);
  return [
    ...shown.flatMap(describe),
    ...(others.length > 0 ? [`Also wrong, perhaps as a result: ${others.join(', ')}`, ''] : []),
    ...(verdict === 'unknown' ? residualsOf(result) : []),
    verdict === 'match' ? 'The code is this scheme:' : 'The nearest scheme that is right:',
    ...factsOf(result),
    '',
    schemeText(result),
    ...warnings.map((warning) => `warning: ${warning}`),
    `verdict: ${verdict}`,
  ].join('\n');
}
