// A report as text for a terminal.

import type { PublicColumn } from '../table/batch.js';
import { MOST_COUNTED, type ColumnReport, type GroupReport, type Report } from './report.js';
import { valuesOf, type Value } from './values.js';

const BARS = '▁▂▃▄▅▆▇█';
const LONGEST_CELL = 40;

/** Control codes, and marks that reorder the text around them, become visible escapes. They are valid in JSON too. */
export function harmless(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    (code) => `\\u${code.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

function word(value: Value, digits = 6): string {
  if (value === null) return '(missing)';
  if (typeof value === 'number')
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(digits)));
  const letters = Array.from(String(value).slice(0, 2 * LONGEST_CELL + 2));
  return harmless(
    letters.length > LONGEST_CELL ? `${letters.slice(0, LONGEST_CELL - 1).join('')}…` : letters.join(''),
  );
}

/** The first `texts` columns are set left, and the others right. */
function aligned(rows: readonly (readonly string[])[], texts = 1): string[] {
  const widths =
    rows.at(0)?.map((_, i) => rows.reduce((most, row) => Math.max(most, row[i].length), 0)) ?? [];
  return rows.map((row) =>
    `  ${row.map((cell, i) => (i < texts ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join('  ')}`.trimEnd(),
  );
}

function columnLines(column: ColumnReport): string[] {
  const heading = `${word(column.name)}: ${column.type}, ${column.missing.toLocaleString('en-US')} missing`;
  if ('commonest' in column)
    return [
      `${heading}, ${column.distinct === null ? 'over ' : ''}${(column.distinct ?? MOST_COUNTED).toLocaleString('en-US')} distinct`,
      ...aligned(column.commonest.map(({ value, count }) => [word(value), count.toLocaleString('en-US')])),
    ];
  if (column.min === null) return [heading];
  const names = column.type.startsWith('datetime')
    ? (['min', 'median', 'max'] as const)
    : (['min', 'p5', 'p25', 'median', 'p75', 'p95', 'max', 'mean'] as const);
  const { edges, counts } = column.histogram;
  const most = Math.max(...counts);
  const bars = counts
    .map((count) => (count === 0 ? ' ' : BARS[Math.ceil((BARS.length * count) / most) - 1]))
    .join('');
  return [
    heading,
    ...aligned([names, names.map((name) => word(column[name]))], 0),
    ...(bars ? [`  ${word(edges[0])} ${bars} ${word(edges[counts.length])}`] : []),
  ];
}

function groupLines(groups: readonly GroupReport[], count: number): string[] {
  const keyNames = Object.keys(groups.at(0)?.key ?? {}).map((value) => word(value));
  const table = (names: readonly string[], cells: (group: GroupReport) => Value[]): string[] =>
    aligned(
      [
        [...keyNames, ...names],
        ...groups.map((group) => [...Object.values(group.key), ...cells(group)].map((value) => word(value))),
      ],
      keyNames.length,
    );
  const names = ['missing', 'min', 'median', 'p95', 'max', 'mean'] as const;
  return [
    '',
    `${counted(count, 'group')}${groups.length < count ? `, of which these are the ${groups.length} largest (--top shows more)` : ''}`,
    ...table(['rows'], ({ rows }) => [rows]),
    ...Object.keys(groups.at(0)?.columns ?? {}).flatMap((column) => [
      '',
      `${word(column)}, for each group`,
      ...table(names, ({ columns }) => names.map((name) => columns[column][name])),
    ]),
  ];
}

export function formatReport({ file, rows, columns, groups, groupCount = 0, relativeError }: Report): string {
  return [
    `${harmless(file)}: ${counted(rows, 'row')}, ${counted(columns.length, 'column')}`,
    ...(relativeError ? [`Quantiles are within ${100 * relativeError}%, to save memory.`] : []),
    ...columns.flatMap((column) => ['', ...columnLines(column)]),
    ...(groups ? groupLines(groups, groupCount) : []),
  ].join('\n');
}

/** Enough for a large total with its cents. */
const TABLE_DIGITS = 12;

export function formatTable(columns: ReadonlyMap<string, PublicColumn>): string {
  const lists = Array.from(columns, ([name, column]) => [name, ...valuesOf(column)]);
  const rows = lists[0].map((_, row) => lists.map((list) => word(list[row], TABLE_DIGITS)));
  const texts = [...columns.values()].findIndex(
    (column) => 'dtype' in column && !column.dtype.startsWith('datetime'),
  );
  return aligned(rows, texts < 0 ? columns.size : texts)
    .map((line) => line.slice(2))
    .join('\n');
}
