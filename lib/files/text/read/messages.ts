// The errors of rows and cells. Each gives the line, the text, and what the user can do.

import { isUtf8 } from 'node:buffer';
import type { CellFault, RowFault } from '../../../../types/text.js';
import { describe, OverflowError, ValueError } from '../../../base/errors.js';
import { FLOAT64, type DTypeInfo } from '../../../view/dtypes.js';
import { ABOUT_MARK, native, Trait } from '../native.js';
import type { Mark, TableSettings } from '../settings.js';
import type { Layout } from '../sniff/layout.js';
import { nameAt } from '../sniff/names.js';
import { Cell, Hash, type Row } from '../sniff/row.js';
import type { Column } from './column.js';

export function columnInWords({ header }: Layout, column: number): string {
  const name = header && nameAt(header, column);
  return `column ${column + 1}${name ? ` (${describe(name)})` : ''}`;
}

export function quoteError(line: number, excerpt: string, fault: string): ValueError {
  return new ValueError(
    `line ${line}: a quote in ${excerpt} ${fault}; mend it, give quote: null if quotes are just text, or escape: '\\\\' if backslashes guard them`,
  );
}

export function blankColumnError(row: Row, column: number, { expectsNames }: TableSettings): ValueError {
  return new ValueError(
    `line ${row.line}, column ${column + 1}: ${describe(row.value(column))} is in a column that was blank until now; choose the columns with ${expectsNames ? 'columns' : 'usecols'}`,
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
  if (row.filledWidth > width && row.width <= layout.blankUntil)
    return blankColumnError(
      row,
      row.find((kind, column) => column >= width && kind !== Cell.Blank),
      settings,
    );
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

/** What a message needs to know of a cell. */
export interface CellPlace {
  readonly row: Row;
  readonly column: number;
  readonly isFirstRow: boolean;
  readonly layout: Layout;
}

export function cellError(
  { row, column, isFirstRow, layout }: CellPlace,
  fault: string,
  remedy: string,
  Type: new (message: string) => Error = ValueError,
): Error {
  const ifFirst = !isFirstRow
    ? ''
    : layout.header
      ? '; skipAfterHeader: 1 drops a row of units'
      : '; header: true takes this row as names';
  const ifComment = row.hash === Hash.None ? '' : "; comments: '#' takes this line as a comment";
  return new Type(
    `line ${row.line}, ${columnInWords(layout, column)}: ${describe(row.cell(column, 1024).trim())} ${fault}; ${remedy}${ifFirst}${ifComment}`,
  );
}

const BAD_BYTES = "mend the file, or give its encoding, such as 'windows-1252'";

function notNumber(
  { row, column }: CellPlace,
  mark: Mark | undefined,
  settings: TableSettings,
): [string, string] {
  if (!isUtf8(row.bytesOf(column))) return ['is not a number', BAD_BYTES];
  const traits = row.traits(column);
  if (mark && traits & ABOUT_MARK && (settings.expectsNames === true || !(traits & Trait.Word)))
    return [
      `is not a number where the decimal mark is '${mark}'`,
      'mend the cell, or give the right mark as decimal',
    ];
  return [
    'is not a number',
    settings.expectsNames
      ? "list it in missing, read its column as 'text', or leave its row out with skiprows or skipFooter"
      : 'leave its column out with usecols or numericOnly, its row with skiprows or skipFooter, or list it in missing',
  ];
}

function notDate({ row, column }: CellPlace, { spec }: Column): [string, string] {
  const otherwise = "list it in missing, or read the column as 'text'";
  if (spec.format !== undefined)
    return [`is not a date in the format ${describe(spec.format)}`, `give the right format, ${otherwise}`];
  return row.kind(column) === Cell.Number
    ? ['is a number, and not a date', "give the column a format, such as 'epoch[s]', 'epoch[ms]' or 'excel'"]
    : ['is not a date', `give the column a format, such as '%d.%m.%y', ${otherwise}`];
}

function otherOrder({ dayFirst, givenDayFirst }: Column): [string, string] {
  const [assumed, other] = dayFirst ? ['day', 'month'] : ['month', 'day'];
  return givenDayFirst === undefined
    ? [
        `has the ${other} first, and an earlier date has the ${assumed} first`,
        "mend one of them, as no dayFirst fits both, or read the column as 'text'",
      ]
    : [`does not have the ${assumed} first`, 'give the right dayFirst, or mend the cell'];
}

function wordsFor(
  fault: CellFault,
  place: CellPlace,
  column: Column,
  mark: Mark | undefined,
  settings: TableSettings,
): [fault: string, remedy: string] {
  const { name } = (column.type ?? FLOAT64) as DTypeInfo;
  const { fillValue } = settings;
  switch (fault) {
    case 'OtherType':
    case 'NotBlank':
      return [`does not fit ${name}, which the first rows have`, "give the column's type in columns"];
    case 'Missing':
      return [
        `is a missing value, and ${name} has no ${String(fillValue ?? NaN)}`,
        fillValue === undefined
          ? 'give fillValue, or a float dtype'
          : 'give a fillValue that it holds, or a wider dtype',
      ];
    case 'NotNumber':
      return column.type !== undefined && name === 'bool'
        ? ['is not a number, nor true, false, yes or no', "list it in missing, or read its column as 'text'"]
        : notNumber(place, mark, settings);
    case 'MarkUnknown': {
      const readings = ['.', ','].map((each) =>
        native.readAmount(place.row.value(place.column), each.charCodeAt(0)),
      );
      const fault = readings.includes(NaN)
        ? 'needs a decimal mark that other cells speak against'
        : `may be ${readings.join(' or ')}`;
      return [fault, "give decimal: '.' or decimal: ','"];
    }
    case 'NotWhole':
      return ['is not a whole number', 'choose a float dtype'];
    case 'LostDigits':
      return ['has lost its last digits', 'save the column in full, or choose a float dtype'];
    case 'TooLarge':
      return [`does not fit ${name}`, column.holdsDates ? 'choose a coarser unit' : 'choose a wider dtype'];
    case 'NotDate':
      return notDate(place, column);
    case 'OtherOrder':
      return otherOrder(column);
    case 'NotDuration':
      return [
        `is not a length of time that ${name} holds`,
        "write a count, one with a unit such as 15m, or 1:30:00, or read the column as 'text'",
      ];
    case 'BadBytes':
      return ["is not valid in the file's encoding", BAD_BYTES];
  }
}

export function faultError(
  fault: CellFault,
  place: CellPlace,
  column: Column,
  mark: Mark | undefined,
  settings: TableSettings,
): Error {
  const isOfValue = ['NotNumber', 'NotDate', 'NotDuration'].includes(fault);
  return cellError(
    { ...place, isFirstRow: place.isFirstRow && isOfValue },
    ...wordsFor(fault, place, column, mark, settings),
    fault === 'TooLarge' ? OverflowError : ValueError,
  );
}
