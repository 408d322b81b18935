// A report as text for a terminal.

import { aligned as alignedBy, cellOf, counted, harmless } from '../table/verbs/terminal.js';
import { MOST_COUNTED, type ColumnReport, type GroupReport, type Report } from './report.js';
import type { Value } from './values.js';

const BARS = '▁▂▃▄▅▆▇█';

function word(value: Value): string {
  if (typeof value === 'number')
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
  return cellOf(value === null ? null : String(value));
}

/** The first `texts` columns are set left, and the others right. */
function aligned(rows: readonly (readonly string[])[], texts = 1): string[] {
  return alignedBy(rows, (column) => column < texts).map((line) => `  ${line}`.trimEnd());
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
