// The options of loadtxt and readCsv, checked.

import type { Scalar } from '../../../types/dtypes.js';
import { isList } from '../../args/axes.js';
import { checkNumeric } from '../../args/operands.js';
import {
  optionalDType,
  toChoice,
  toCount,
  toFlag,
  toInteger,
  toLimit,
  toStrings,
  toText,
  type Options,
} from '../../args/options.js';
import { describe, expected, ValueError } from '../../base/errors.js';
import { FLOAT64, type DTypeInfo } from '../../view/dtypes.js';
import { toElement } from '../../view/elements.js';
import type { Mark } from './cells.js';
import { checkEncoding } from './decoding.js';

/** What is undefined is to be found from the text. */
export interface TableSettings {
  readonly dtype: DTypeInfo;
  readonly usecols: readonly (number | string)[] | undefined;
  readonly numericOnly: boolean;
  readonly delimiter: string | undefined;
  readonly decimal: Mark | undefined;
  readonly header: boolean | undefined;
  readonly skiprows: number;
  readonly skipFooter: number | undefined;
  readonly maxRows: number;
  readonly comments: readonly string[] | undefined;
  /** In lower case. */
  readonly missing: ReadonlySet<string>;
  readonly fillValue: Scalar | undefined;
  readonly encoding: string | undefined;
  readonly maxBytes: number | undefined;
  /** For a record of columns, which may all be text, and mostly has a header. */
  readonly expectsNames?: boolean;
  readonly dayFirst?: boolean | undefined;
}

export function toDelimiter(value: unknown): string {
  const delimiter = toText(value, 'delimiter');
  if (/^[^"\r\n\d.+\-a-z\ufeff]+$/i.test(delimiter)) return delimiter;
  throw new ValueError(
    expected('delimiter', 'text that is no part of a number, a quote or a line end', describe(value)),
  );
}

export function toMark(value: unknown): Mark {
  return toChoice(value, 'decimal', ['.', ',']);
}

function toColumns(value: unknown): (number | string)[] {
  return Array.from(isList(value) ? value : [value], (column) =>
    typeof column === 'string' ? column : toInteger(column, 'usecols'),
  );
}

function toComments(value: unknown): string[] {
  const markers = value === null ? [] : toStrings(value, 'comments');
  if (markers.every((marker) => /^.+$/.test(marker))) return markers;
  throw new ValueError(expected('comments', 'markers that fit on a line and are not empty', describe(value)));
}

export function toTableSettings(options: Options): TableSettings {
  const given = <Value>(name: string, convert: (value: unknown, name: string) => Value): Value | undefined =>
    options[name] === undefined ? undefined : convert(options[name], name);
  const dtype = checkNumeric(optionalDType(options.dtype) ?? FLOAT64, 'dtype');
  const numericOnly = toFlag(options.numericOnly, 'numericOnly');
  if (numericOnly && options.usecols !== undefined)
    throw new ValueError('usecols: give either it or numericOnly');
  return {
    dtype,
    usecols: given('usecols', toColumns),
    numericOnly,
    delimiter: given('delimiter', toDelimiter),
    decimal: given('decimal', toMark),
    header: given('header', toFlag),
    skiprows: given('skiprows', toCount) ?? 0,
    skipFooter: given('skipFooter', toCount),
    maxRows: given('maxRows', toLimit) ?? Infinity,
    comments: given('comments', toComments),
    missing: new Set(given('missing', toStrings)?.map((text) => text.trim().toLowerCase())),
    fillValue: given('fillValue', (value, name) => (toElement(value, dtype, name), value as Scalar)),
    maxBytes: given('maxBytes', toLimit),
    encoding: given('encoding', (value, name) => checkEncoding(toText(value, name))),
  };
}
