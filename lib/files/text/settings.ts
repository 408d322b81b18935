// The options of the readers of text, checked.

import type { Scalar } from '../../../types/dtypes.js';
import type { Disambiguation } from '../../../types/options.js';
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
import { iconv } from '../libraries.js';

export type Mark = '.' | ',';

/** Any run of spaces and tabs. */
export const SPACES = ' ';
/** The delimiter of a table with one column. */
export const NO_DELIMITER = '';
export const UNUSUAL_NEWLINES = ['\x85', '\u2028', '\u2029'] as const;

/** A column that has had only missing values has no type yet. */
export type ColumnType = DTypeInfo | 'text' | undefined;

/** What the user has said of one column. */
export interface ColumnSpec {
  readonly type: ColumnType;
  readonly dayFirst?: boolean | undefined;
  /** As the user gave it, and in the few codes that the addon knows. */
  readonly format?: string | undefined;
  readonly plainFormat?: string | undefined;
  readonly timeZone?: string | undefined;
  readonly disambiguation?: Disambiguation;
}

/** What is undefined is to be found from the text. */
export interface TableSettings {
  readonly guesses: boolean;
  readonly dtype: DTypeInfo;
  readonly usecols: readonly (number | string)[] | undefined;
  readonly numericOnly: boolean;
  readonly encoding: string | undefined;
  /** Besides the usual ones. This and the quote are empty for none. */
  readonly newline: string | undefined;
  readonly quote: string | undefined;
  readonly delimiter: string | undefined;
  readonly hasEscapes: boolean | undefined;
  readonly trim: 'start' | 'both' | 'none' | undefined;
  readonly decimal: Mark | undefined;
  readonly comments: readonly string[];
  readonly hasHashComments: boolean;
  readonly skiprows: number;
  readonly header: boolean | 'comment' | undefined;
  readonly hasRowNames: boolean;
  readonly skipAfterHeader: number | undefined;
  readonly skipFooter: number | undefined;
  readonly maxRows: number;
  readonly padsShortRows: boolean;
  readonly blankRows: 'keep' | 'skip' | 'trim' | undefined;
  readonly missing: readonly string[];
  readonly fillValue: Scalar | undefined;
  readonly escapesFormulas: boolean | undefined;
  readonly maxBytes: number | undefined;
  /** For a record of columns, which may all be text, and mostly has a header. */
  readonly expectsNames?: boolean;
  /** For a record, one for each of `usecols`. */
  readonly specs?: readonly ColumnSpec[] | undefined;
  readonly dayFirst?: boolean | undefined;
  /** It is one of several files, so it may lack a column of `usecols`. */
  readonly isPart?: boolean;
  /** The columns that its folders' names may give instead. */
  readonly namesInPaths?: ReadonlySet<string>;
  /** For columns whose types or dates other files or an earlier pass have settled. They do not change the layout. */
  readonly presets?: ReadonlyMap<string, ColumnSpec> | undefined;
}

const LONGEST_DELIMITER = 32;

export function toDelimiter(value: unknown): string {
  const delimiter = toText(value, 'delimiter');
  // eslint-disable-next-line no-control-regex
  if (/^[^"\r\n\x1a\d.+\-a-z\ufeff]+$/i.test(delimiter) && Buffer.byteLength(delimiter) <= LONGEST_DELIMITER)
    return delimiter;
  throw new ValueError(
    expected('delimiter', 'a short text that is no part of a number, a quote or a line end', describe(value)),
  );
}

export function toMark(value: unknown): Mark {
  return toChoice(value, 'decimal', ['.', ',']);
}

function toQuote(value: unknown): string {
  const quote = value === null ? '' : toText(value, 'quote');
  if (value === null || /^[!-*/:-@[\]-`{-~]$/.test(quote)) return quote;
  throw new ValueError(expected('quote', `a character such as '"' or "'", or null`, describe(value)));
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

function toEncoding(value: unknown): string {
  const name = toText(value, 'encoding');
  if (name === 'utf-8' || (iconv().encodingExists as (name: string) => boolean)(name)) return name;
  throw new ValueError(
    expected('encoding', "a known one, such as 'utf-8' or 'windows-1251'", describe(name)),
  );
}

function toNewline(value: unknown): string {
  const newline = toChoice(value, 'newline', ['\n', '\r\n', '\r', ...UNUSUAL_NEWLINES]);
  return /[\r\n]/.test(newline) ? '' : newline;
}

/** The addon folds only ASCII's case, so each word goes in all the usual ones, in the order of their bytes. */
function toMissing(value: unknown): string[] {
  const spellings = toStrings(value, 'missing').flatMap((given) => {
    const text = given.trim();
    const small = text.toLowerCase();
    return [text, small, text.toUpperCase(), small.replace(/^./u, (first) => first.toUpperCase())];
  });
  const folded = new Set(spellings.map((text) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase())));
  return Array.from(folded, (text) => Buffer.from(text))
    .sort((a, b) => a.compare(b))
    .map(String);
}

function checkAgreement(settings: TableSettings): TableSettings {
  const { delimiter = '', quote, hasEscapes, numericOnly, usecols } = settings;
  if (numericOnly && usecols) throw new ValueError('usecols: give either it or numericOnly');
  if ((quote && delimiter.includes(quote)) || (hasEscapes && delimiter.includes('\\')))
    throw new ValueError(
      expected('delimiter', 'one that has neither the quote nor the escape', describe(delimiter)),
    );
  return settings;
}

/** What `guess: false` leaves where an option is absent. */
const RFC_4180: Options = {
  encoding: 'utf-8',
  newline: '\n',
  delimiter: ',',
  quote: '"',
  escape: null,
  trim: 'none',
  decimal: '.',
  header: true,
  skipAfterHeader: 0,
  skipFooter: 0,
  blankRows: 'keep',
  escapeFormulas: false,
};

export function toTableSettings(options: Options): TableSettings {
  const guesses = toFlag(options.guess, 'guess', true);
  const given = <Value>(
    name: string,
    convert: (value: unknown, name: string) => Value,
  ): Value | undefined => {
    const value = options[name] === undefined && !guesses ? RFC_4180[name] : options[name];
    return value === undefined ? undefined : convert(value, name);
  };
  const dtype = checkNumeric(optionalDType(options.dtype) ?? FLOAT64, 'dtype');
  return checkAgreement({
    guesses,
    dtype,
    usecols: given('usecols', toColumns),
    numericOnly: toFlag(options.numericOnly, 'numericOnly'),
    encoding: given('encoding', toEncoding),
    newline: given('newline', toNewline),
    delimiter: given('delimiter', (value) => (value === null ? NO_DELIMITER : toDelimiter(value))),
    quote: given('quote', toQuote),
    hasEscapes: given('escape', (value, name) => value !== null && Boolean(toChoice(value, name, ['\\']))),
    trim: given('trim', (value, name) => toChoice(value, name, ['start', 'both', 'none'])),
    decimal: given('decimal', toMark),
    comments: given('comments', toComments) ?? [],
    hasHashComments: toFlag(options.hashComments, 'hashComments', guesses && options.comments === undefined),
    skiprows: given('skiprows', toCount) ?? 0,
    header: given('header', (value, name) => (value === 'comment' ? value : toFlag(value, name))),
    hasRowNames: toFlag(options.rowNames, 'rowNames'),
    skipAfterHeader: given('skipAfterHeader', toCount),
    skipFooter: given('skipFooter', toCount),
    maxRows: given('maxRows', toLimit) ?? Infinity,
    padsShortRows: toChoice(options.shortRows, 'shortRows', ['error', 'pad']) === 'pad',
    blankRows: given('blankRows', (value, name) => toChoice(value, name, ['keep', 'skip', 'trim'])),
    missing: given('missing', toMissing) ?? [],
    fillValue: given('fillValue', (value, name) => (toElement(value, dtype, name), value as Scalar)),
    escapesFormulas: given('escapeFormulas', toFlag),
    maxBytes: given('maxBytes', toLimit),
  });
}
