// What reading a text has found, as the options that read it again with no guess.

import type { Description } from '../../../../types/files.js';
import type { TextReader } from '../read/reader.js';
import type { RowReader } from '../read/rows.js';
import type { Table } from '../read/table.js';
import type { Layout } from './layout.js';
import { NO_DELIMITER } from '../settings.js';
import { Hash } from './row.js';

export function withoutAbsent<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}

/** After a pass over all of the text. */
export function describeLayout(
  { settings }: Table<Layout>,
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
    shortRows: settings.padsShortRows ? 'pad' : undefined,
    blankRows: layout.blankRows,
    escapeFormulas: layout.escapesFormulas,
  });
}
