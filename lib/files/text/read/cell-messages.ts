// The errors of cells. Each gives the line, the column, the text, and what the user can do.

import type { CellFault } from '../../../../types/text.js';
import { describe, OverflowError, ValueError } from '../../../base/errors.js';
import { FLOAT64, type DTypeInfo } from '../../../view/dtypes.js';
import { ABOUT_MARK, native, Trait } from '../native.js';
import type { Mark, TableSettings } from '../settings.js';
import type { Column } from './column.js';
import { DoubtError } from './doubt.js';

/** What a message needs to know of a cell. */
export interface FoundCell {
  readonly line: number;
  /** In words. */
  readonly column: string;
  /** As it is shown, and without anything around its value. */
  readonly text: string;
  readonly value: string;
  readonly isUtf8: boolean;
  readonly traits: number;
  readonly isNumber: boolean;
  readonly canSkipRows: boolean;
  /** Further remedies, for a cell that may be a name or a unit, and for a line that may be no row. */
  readonly ifNotValue: string;
  readonly ifNotRow: string;
}

export function cellError(
  { line, column, text, ifNotRow }: FoundCell,
  fault: string,
  remedy: string,
  Type: new (message: string) => Error = ValueError,
): Error {
  return new Type(`line ${line}, ${column}: ${describe(text)} ${fault}; ${remedy}${ifNotRow}`);
}

const BAD_BYTES = "mend the file, or give its encoding, such as 'windows-1252'";

function notNumber(cell: FoundCell, mark: Mark | undefined, settings: TableSettings): [string, string] {
  if (!cell.isUtf8) return ['is not a number', BAD_BYTES];
  const { traits } = cell;
  if (mark && traits & ABOUT_MARK && (settings.expectsNames === true || !(traits & Trait.Word)))
    return [
      `is not a number where the decimal mark is '${mark}'`,
      'mend the cell, or give the right mark as decimal',
    ];
  if (!cell.canSkipRows) return ['is not a number', "list it in missing, or read its column as 'text'"];
  return [
    'is not a number',
    settings.expectsNames
      ? "list it in missing, read its column as 'text', or leave its row out with skiprows or skipFooter"
      : 'leave its column out with usecols or numericOnly, its row with skiprows or skipFooter, or list it in missing',
  ];
}

function notDate(cell: FoundCell, { spec }: Column): [string, string] {
  const otherwise = "list it in missing, or read the column as 'text'";
  if (spec.format !== undefined)
    return [`is not a date in the format ${describe(spec.format)}`, `give the right format, ${otherwise}`];
  return cell.isNumber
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
  cell: FoundCell,
  column: Column,
  mark: Mark | undefined,
  settings: TableSettings,
): [fault: string, remedy: string] {
  const { name } = (column.type ?? FLOAT64) as DTypeInfo;
  const { fillValue } = settings;
  switch (fault) {
    case 'OtherType':
    case 'OtherKind':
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
        : notNumber(cell, mark, settings);
    case 'MarkUnknown': {
      const readings = ['.', ','].map((each) => native.readAmount(cell.value, each.charCodeAt(0)));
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
      return notDate(cell, column);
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
  cell: FoundCell,
  column: Column,
  mark: Mark | undefined,
  settings: TableSettings,
): Error {
  const isOfValue = ['NotNumber', 'NotDate', 'NotDuration'].includes(fault);
  const [problem, remedy] = wordsFor(fault, cell, column, mark, settings);
  return cellError(
    cell,
    problem,
    remedy + (isOfValue ? cell.ifNotValue : ''),
    fault === 'TooLarge' ? OverflowError : fault === 'MarkUnknown' ? DoubtError : ValueError,
  );
}
