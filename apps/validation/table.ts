/** Measurements as rows of text, for the terminal and for the report. */
import { type Measurement, passes } from './study.ts';

const HEADINGS = ['flow', 'scheme', 'quantity', 'value', 'reference', 'bounds', 'steps', 'result'] as const;

function figure(value: number): string {
  return value !== 0 && Math.abs(value) < 0.02 ? value.toExponential(2) : String(Number(value.toPrecision(5)));
}

function cellsOf(measurement: Measurement): string[] {
  const { flow, scheme, quantity, value, reference, bounds, steps } = measurement;
  return [
    flow,
    scheme,
    quantity,
    figure(value),
    reference === undefined ? '' : figure(reference),
    bounds.low === undefined ? `≤ ${figure(bounds.high)}` : `${figure(bounds.low)} … ${figure(bounds.high)}`,
    steps > 0 ? steps.toLocaleString('en-US') : '',
    passes(measurement) ? 'pass' : 'FAIL',
  ];
}

/** Without the columns that no row has anything in. */
export function filledColumns(measurements: readonly Measurement[]): { headings: string[]; rows: string[][] } {
  const rows = measurements.map(cellsOf);
  const isFilled = (_: string, column: number): boolean => rows.some((row) => row[column] !== '');
  return { headings: HEADINGS.filter(isFilled), rows: rows.map((row) => row.filter(isFilled)) };
}

export function textTable(measurements: readonly Measurement[]): string {
  const rows = [HEADINGS, ...measurements.map(cellsOf)];
  const widths = HEADINGS.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
