// What reading a text has found, as the options that read it again with no guess.

import type { ColumnEntry, Description } from '../../../../types/files.js';
import { FLOAT64 } from '../../../view/dtypes.js';
import { Trait } from '../native.js';
import type { Column } from '../read/column.js';
import type { TextReader } from '../read/reader.js';
import type { RowReader } from '../read/rows.js';
import type { Table } from '../read/table.js';
import { NO_DELIMITER } from '../settings.js';
import { Hash } from './row.js';

function withoutAbsent<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}

function entryOf({ type = FLOAT64, spec, traits, dayFirst, holdsDates }: Column): ColumnEntry {
  const dtype = (type === 'text' ? type : type.name) as Extract<ColumnEntry, string>;
  const { format, timeZone, disambiguation } = spec;
  const hasOrder =
    holdsDates &&
    format === undefined &&
    (traits & (Trait.EitherOrder | Trait.DayFirst | Trait.MonthFirst)) !== 0;
  const details = withoutAbsent({
    format,
    timeZone,
    disambiguation,
    dayFirst: hasOrder ? dayFirst : undefined,
  });
  return Object.keys(details).length > 0 ? { dtype, ...details } : dtype;
}

export function describeColumns({
  columns = [],
  mark = '.',
}: Table): Pick<Description, 'decimal' | 'columns'> {
  return {
    decimal: mark,
    columns: Object.fromEntries(columns.map((column) => [column.name, entryOf(column)])),
  };
}

/** After a pass over all of the text. */
export function describeLayout(
  { settings }: Table,
  { rows, decoding, linesDropped }: TextReader,
): Omit<Description, 'columns'> {
  const { pass, hasComments, hasHashInRows } = rows as RowReader;
  const { dialect, header, isHeaderComment, dataLine, lastTitleLine, hasCommentsAbove, ...layout } =
    pass.layout;
  const hasHashInHeader =
    header !== undefined &&
    !isHeaderComment &&
    (header.hash !== Hash.None || header.some((_, column) => header.bytesOf(column).includes('#')));
  // Where every # starts a comment, the plainer option says the same, and the comments above may change in number.
  const isPlain =
    dialect.hasHashComments &&
    (hasComments || hasCommentsAbove) &&
    !hasHashInRows &&
    !hasHashInHeader &&
    !dialect.delimiter.includes('#');
  const comments = isPlain ? [...dialect.comments, '#'] : dialect.comments;
  const isHeaderInComment = header !== undefined && header.nextLine !== dataLine;
  const hasCommentsSkipped = comments.length > 0 && !isHeaderComment && !isHeaderInComment;
  const firstLine = header?.line ?? dataLine;
  return withoutAbsent({
    guess: false,
    encoding: decoding.encoding ?? 'utf-8',
    newline: (dialect.newline || undefined) as Description['newline'],
    delimiter: dialect.delimiter === NO_DELIMITER ? null : dialect.delimiter,
    quote: dialect.quote || null,
    escape: dialect.hasEscapes ? '\\' : null,
    trim: dialect.trimsEnd ? 'both' : dialect.trimsStart ? 'start' : undefined,
    comments: comments.length > 1 ? comments : (comments.at(0) ?? null),
    hashComments: (dialect.hasHashComments && hasComments && !isPlain) || undefined,
    skiprows: hasCommentsSkipped ? Math.max(lastTitleLine, linesDropped) : firstLine - 1,
    header: header !== undefined && isHeaderComment ? 'comment' : header !== undefined,
    rowNames: settings.hasRowNames || undefined,
    skipAfterHeader: layout.skipAfterHeader,
    skipFooter: settings.skipFooter ?? 0,
    maxRows: settings.maxRows < Infinity ? settings.maxRows : undefined,
    shortRows: settings.padsShortRows ? 'pad' : undefined,
    blankRows: layout.blankRows,
    escapeFormulas: layout.escapesFormulas,
  });
}
