// The addon's reader of delimited text. Descriptions cross the binding as these objects, field by name.

import type { TypedArray } from './dtypes.js';
import type { JsonFunctions } from './json.js';
import type { ParquetFunctions } from './parquet.js';

/** What a cell could be. A column's traits are those of all its cells. */
export type TraitName =
  | 'Blank'
  | 'Missing'
  /** Only in a sample. */
  | 'Quoted'
  /** No number, bool or date. It may still start like a number, or be one with a currency or a unit. */
  | 'Word'
  | 'NumberLike'
  | 'Quantity'
  | 'Bool'
  | 'Whole'
  /** A whole number that float64 does not hold. */
  | 'Long'
  /** In JSON, a long one that no float is written as. */
  | 'Precise'
  | 'Real'
  /** A number that would not come back as it is written, such as 007. */
  | 'Lossy'
  /** A value that does not look like a code, as +44 and 08:00-10:00 do. */
  | 'Sure'
  /** While the decimal mark is not known: a number only under one, by a fraction or by its groups, or under either. */
  | `${'Dot' | 'Comma'}${'Fraction' | 'Groups' | 'Either'}`
  /** A date's last field. */
  | 'Month'
  | 'Day'
  | 'Minute'
  | 'Second'
  | 'Milli'
  | 'Micro'
  | 'Nano'
  /** A date that nanoseconds do not reach, or in JSON a whole number that int64 does not. */
  | 'Far'
  | 'EitherOrder'
  | 'DayFirst'
  | 'MonthFirst'
  | 'Zoned'
  | 'NotATime';

export type RowFault = 'Ragged' | 'StrayQuote' | 'RowOrComment';

export type CellFault =
  | 'OtherType'
  | 'NotBlank'
  | 'Missing'
  | 'NotNumber'
  | 'MarkUnknown'
  | 'NotWhole'
  | 'LostDigits'
  | 'TooLarge'
  | 'NotDate'
  | 'OtherOrder'
  | 'NotDuration'
  | 'BadBytes'
  | 'OtherKind';

/** The first three only check their cells, and the fourth only gathers traits. */
export type ConversionName =
  'Blank' | 'NoQuantity' | 'Kinds' | 'Survey' | 'Float' | 'Integer' | 'Bool' | 'Date' | 'Duration' | 'Text';

export interface Dialect {
  /** Empty for a single column. A space is any run of spaces and tabs. */
  readonly delimiter: string;
  /** Empty for none. */
  readonly quote: string;
  readonly hasEscapes: boolean;
  /** A line end besides LF, CR and Ctrl-Z, or nothing. */
  readonly newline: string;
  readonly comments: readonly string[];
  readonly hasHashComments: boolean;
  readonly trimsStart: boolean;
  readonly trimsEnd: boolean;
  /** With ASCII in small letters, in the order of their bytes. */
  readonly missing: readonly string[];
}

export interface Shape {
  /** Any further cells must be blank. */
  readonly width: number;
  readonly leastWidth: number;
  readonly padsShortRows: boolean;
  readonly keepsBlankRows: boolean;
  /** These three tell a line with a # from a row. */
  readonly startsWithLabel: boolean;
  readonly mayEndInText: boolean;
  /** Whether each holds numbers or dates: a character for each, which is NUL for no. */
  readonly numberColumns: string;
}

/** How to read `count` adjacent columns. */
export interface Rule {
  readonly conversion: number;
  readonly column: number;
  readonly count: number;
  readonly dtype?: number;
  /** The traits that the column's type does not hold, if that is being found. */
  readonly refused?: number;
  /** In JSON, a bit for each kind of value that it may have. */
  readonly kinds?: number;
  readonly takesAmounts?: boolean;
  readonly canFill?: boolean;
  /** The 64 bits that a missing value becomes. */
  readonly filler?: bigint;
  /** In nanoseconds or months. */
  readonly tick?: number;
  readonly countsMonths?: boolean;
  readonly dayFirst?: boolean;
  readonly format?: string | undefined;
  /** A time with no offset becomes NaT. */
  readonly wantsOnlyZoned?: boolean;
}

/** One rule's work. Row `i` goes to `offset + i * pitch`. Each of the rule's columns adds its numbers to a sum. */
export interface Job {
  readonly slot: number;
  readonly target?: TypedArray | undefined;
  readonly offset?: number;
  readonly pitch?: number;
  readonly sums?: Float64Array | undefined;
}

/** A text is UTF-8 with 128 bytes before and after it. Positions leave those out, and lines count from 0. */
export interface TextFunctions extends JsonFunctions, ParquetFunctions {
  /** Of the traits, the faults, the conversions, JSON's kinds and Parquet's readings: lists with commas between, in the order of their numbers. */
  textNames(): string;
  passLines(text: Uint8Array, dialect: Dialect, count: number): { end: number; lacking: number };
  findSampleExtent(
    text: Uint8Array,
    dialect: Dialect,
  ): { start: number; linesBefore: number; end: number; isEnough: number };
  /**
   * In int32: where the last whole line ends, the number of the lines' fields and of cells, those fields, where each
   * cell's content ends, and its traits. Then the contents, and a spare byte for each cell.
   */
  takeSample(text: Uint8Array, dialect: Dialect, shape: Partial<Shape>, mostRows: number): ArrayBuffer;
  /** NaN if the text is no number or amount under the mark with this code. */
  readAmount(text: string, mark: number): number;

  openReader(dialect: Dialect, shape: Shape, seed: number): object;
  closeReader(reader: object): void;
  setMark(reader: object, mark: number): void;
  /** Slots are numbered from 0, as they are first set. */
  setRule(reader: object, slot: number, rule: Rule): void;
  /** The next three take the text that this was last given. */
  scanRows(
    reader: object,
    text: Uint8Array,
  ): { rows: number; comments: number; fault: number; faultyRow: number };
  placeOfRow(reader: object, text: Uint8Array, row: number): { start: number; line: number };
  rowsHaveHash(reader: object, text: Uint8Array): boolean;
  /** The jobs ascend by slot. Each has four outcomes: its traits, its first fault, and that cell's row and column. */
  convertRows(
    reader: object,
    text: Uint8Array,
    firstRow: number,
    count: number,
    jobs: readonly Job[],
    outcomes: Int32Array,
  ): void;
  measureTexts(reader: object, slot: number): { count: number; bytes: number };
  /** Empties the slot's dictionaries into a list, in which texts may repeat. */
  listTexts(
    reader: object,
    slot: number,
    bytes: Uint8Array,
    bounds: Uint32Array,
    dropsApostrophes: number,
    goesOn: number,
  ): void;
  /** `ranks` has a code for each text of that list. If it is empty, the codes become places in the list. -1 is the place after its end. */
  recodeTexts(reader: object, slot: number, target: TypedArray, codes: Int32Array, ranks: Int32Array): void;
}
