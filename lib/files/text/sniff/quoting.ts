// How cells are quoted. RFC 4180's way stands unless it fails, and another makes a table of the same lines.

import type { Dialect } from '../../../../types/text.js';
import { ValueError } from '../../../base/errors.js';
import { Trait, unpadded } from '../native.js';
import type { TableSettings } from '../settings.js';
import type { Row } from './row.js';
import { cutSample, type FirstLines, type Sample } from './sample.js';

type Quoting = Pick<Dialect, 'quote' | 'hasEscapes'>;

/** The ways that the options leave open, besides this dialect's. Only tabs and bars need no quotes. */
export function otherQuotings(
  { delimiter, quote, hasEscapes }: Dialect,
  text: Buffer,
  settings: TableSettings,
): Quoting[] {
  const mayEscape =
    settings.hasEscapes === undefined &&
    !hasEscapes &&
    !delimiter.includes('\\') &&
    [quote, delimiter, '\n', '\r'].some((escaped) => escaped !== '' && text.includes(`\\${escaped}`));
  const mayBeLiteral =
    settings.quote === undefined && quote !== '' && ['\t', '|'].includes(delimiter) && text.includes(quote);
  return [
    ...(mayEscape ? [{ quote, hasEscapes: true }] : []),
    ...(mayBeLiteral ? [{ quote: '', hasEscapes }] : []),
  ];
}

/** Whether all rows below any titles are whole. */
function isSound({ rows, width, isLeftOpen }: Sample): boolean {
  const first = rows.findIndex((row) => row.width === width);
  return !isLeftOpen && rows.every((row, i) => !row.hasStrayQuote && (i < first || row.fits(width)));
}

export function hasQuotedCells({ rows }: Sample): boolean {
  return rows.some(
    (row) => !row.hasStrayQuote && row.some((_, column) => (row.traits(column) & Trait.Quoted) !== 0),
  );
}

export function cutWithBestQuoting(lines: FirstLines, dialect: Dialect, settings: TableSettings): Sample {
  const usual = cutSample(lines, dialect, settings);
  if (isSound(usual)) return usual;
  for (const quoting of otherQuotings(dialect, unpadded(lines.text), settings)) {
    const other = cutSample(lines, { ...dialect, ...quoting }, settings);
    // A file of quoted cells that ends within one has been cut short.
    const isCutShort =
      usual.isLeftOpen && hasQuotedCells(usual) && other.rows.length <= usual.rows.length + 1;
    if (isSound(other) && other.width >= usual.width && !(quoting.quote === '' && isCutShort)) return other;
  }
  return usual;
}

/** Outside quotes, a backslash before each quote is sound as an escape and as text. */
export function checkEscapes(sample: Sample, settings: TableSettings): void {
  const { source, dialect, rows } = sample;
  const guarded = `\\${dialect.quote}`;
  if (
    settings.hasEscapes !== undefined ||
    dialect.hasEscapes ||
    !dialect.quote ||
    !unpadded(source.text).includes(guarded)
  )
    return;
  const hasCell = (row: Row, test: (cell: string) => boolean): boolean =>
    row.some((_, column) => !(row.traits(column) & Trait.Quoted) && test(row.cell(column, 65_536)));
  const row = rows.find((each) => hasCell(each, (cell) => cell.includes(guarded)));
  if (
    !row ||
    rows.some((each) => hasCell(each, (cell) => cell.replaceAll(guarded, '').includes(dialect.quote)))
  )
    return;
  if (!isSound(cutSample(source, { ...dialect, hasEscapes: true }, settings))) return;
  throw new ValueError(
    `line ${row.line}: the backslash in ${row.excerpt()} may guard the quote, or be text; give escape: '\\\\' or escape: null`,
  );
}

/** Two quotes that are just text can look like one cell of many lines. */
export function checkQuotedLines(sample: Sample, settings: TableSettings): void {
  const { source, dialect, rows } = sample;
  const long = rows.find((row) => row.nextLine > row.line + 1);
  const literal =
    long && otherQuotings(dialect, unpadded(source.text), settings).find(({ quote }) => quote === '');
  const other = literal && cutSample(source, { ...dialect, ...literal }, settings);
  if (
    other &&
    isSound(other) &&
    other.width === sample.width &&
    other.rows.length > rows.length &&
    other.rows[0].width === rows[0].width
  ) {
    throw new ValueError(
      `line ${long.line}: the quote in ${long.excerpt()} may start a cell of several lines, or be text; give quote: '"' or quote: null`,
    );
  }
}
