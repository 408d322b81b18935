// The errors of the rows of delimited text. Each gives the line, the text, and what the user can do.

import { isUtf8 } from 'node:buffer';
import type { RowFault } from '../../../../types/text.js';
import { describe, ValueError } from '../../../base/errors.js';
import type { TableSettings } from '../settings.js';
import type { Layout } from '../sniff/layout.js';
import { nameAt } from '../sniff/names.js';
import { Cell, Hash, type Row } from '../sniff/row.js';
import type { FoundCell } from './cell-messages.js';

export function columnInWords({ header }: Layout, column: number): string {
  const name = header && nameAt(header, column);
  return `column ${column + 1}${name ? ` (${describe(name)})` : ''}`;
}

export function quoteError(line: number, excerpt: string, fault: string): ValueError {
  if (/^'\[?\{"/.test(excerpt))
    return new ValueError(
      `line ${line}: ${excerpt} looks like JSON, which loadColumns reads if it is given no option for delimited text; to read it as text, give quote: null`,
    );
  return new ValueError(
    `line ${line}: a quote in ${excerpt} ${fault}; mend it, give quote: null if quotes are just text, or escape: '\\\\' if backslashes guard them`,
  );
}

export function blankColumnError(
  line: number,
  column: number,
  value: string,
  { expectsNames }: TableSettings,
): ValueError {
  return new ValueError(
    `line ${line}, column ${column + 1}: ${describe(value)} is in a column that was blank until now; choose the columns with ${expectsNames ? 'columns' : 'usecols'}`,
  );
}

export function rowError(fault: RowFault, row: Row, layout: Layout, settings: TableSettings): ValueError {
  const { line } = row;
  if (fault === 'StrayQuote') return quoteError(line, row.excerpt(), 'is followed by more text in its cell');
  if (fault === 'RowOrComment')
    return new ValueError(
      `line ${line}: ${row.excerpt()} may be a row or a comment; give comments: null to read it, or comments: '#' to drop it`,
    );
  const { width } = layout.shape;
  if (row.filledWidth > width && row.width <= layout.blankUntil) {
    const column = row.find((kind, place) => place >= width && kind !== Cell.Blank);
    return blankColumnError(line, column, row.value(column), settings);
  }
  const ifMarks =
    layout.dialect.delimiter === ','
      ? width === 1
        ? ' (null for one column)'
        : ", give decimal: ',' if it is one number"
      : '';
  const ifShort = row.width < width ? ", give shortRows: 'pad' if its last cells are missing" : '';
  return new ValueError(
    `line ${line}: expected ${width} cells, got ${row.width} in ${row.excerpt()}; give the right delimiter${ifMarks}${ifShort}, or drop it with skiprows, skipFooter or comments`,
  );
}

export function cellOf(row: Row, column: number, layout: Layout, isFirstRow: boolean): FoundCell {
  const ifFirst = layout.header
    ? '; skipAfterHeader: 1 drops a row of units'
    : '; header: true takes this row as names';
  return {
    line: row.line,
    column: columnInWords(layout, column),
    text: row.cell(column, 1024).trim(),
    value: row.value(column),
    isUtf8: isUtf8(row.bytesOf(column)),
    traits: row.traits(column),
    isNumber: row.kind(column) === Cell.Number,
    canSkipRows: true,
    ifNotValue: isFirstRow ? ifFirst : '',
    ifNotRow: row.hash === Hash.None ? '' : "; comments: '#' takes this line as a comment",
  };
}
