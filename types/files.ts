// The signatures and options of the functions that read and write files.

import type { ArrayInput, Chosen, Given, NoOptions, Only } from './arrays.js';
import type { Categorical, NDArray } from './classes.js';
import type { DType, NumericDType } from './dtypes.js';
import type { KeyInput, Texts } from './keys.js';
import type { Disambiguation, Optional } from './options.js';
import type { Gives, OnlySignal, Takes, Timing } from './promise-form.js';

/** A path, or a `file:` URL. */
export type FilePath = string | { readonly href: string };

/** A file, or its contents. */
export type Origin = FilePath | Uint8Array | ArrayBufferLike;

/** A file, or null to get its contents back. */
export type Destination = FilePath | null;

/** Node's Buffer, where its types are installed. */
type Bytes = typeof globalThis extends { Buffer: { alloc(size: number): infer B } } ? B : Uint8Array;

/** The items of a list are named `arr_0`, `arr_1` and so on. */
export type NamedArrays<A = ArrayInput> = Readonly<Record<string, A>> | ReadonlyMap<string, A> | readonly A[];

export type LoadOptions = Optional<{
  /** What each array is cast to, which also tells TypeScript what it holds. Default: its own. */
  dtype: DType;
  /** Refuses a file of the other format, and tells TypeScript which this one is. Default: either. */
  format: 'npy' | 'npz';
  /** The arrays to read from an .npz. Default: all. */
  names: readonly string[];
  /** The most memory that the arrays may take, before any cast. Default: no limit, or for an .npz its size plus 1 GiB. */
  maxBytes: number;
}>;

type IsArchive<File, O> =
  Given<O, 'format'> extends 'npy'
    ? false
    : Given<O, 'format'> extends 'npz'
      ? true
      : File extends `${string}.npz`
        ? true
        : Given<O, 'names'> extends undefined
          ? false
          : true;

type OneOrNamed<Named, D extends DType> = Named extends true ? Map<string, NDArray<D>> : NDArray<D>;

export type LoadCall<T extends Timing> = <
  const File extends Origin,
  const O extends Takes<T, LoadOptions> = NoOptions,
>(
  file: File,
  options?: Only<O, Takes<T, LoadOptions>> & Takes<T, LoadOptions>,
) => Gives<T, OneOrNamed<IsArchive<File, O>, Chosen<O, NumericDType>>>;

export interface WriteCalls<T extends Timing, Rest extends unknown[]> {
  (file: null, ...rest: Rest): Gives<T, Bytes>;
  (file: FilePath, ...rest: Rest): Gives<T, void>;
}

export type SaveCalls<T extends Timing> = WriteCalls<T, [arr: ArrayInput, ...OnlySignal<T>]>;
export type SavezCalls<T extends Timing> = WriteCalls<T, [arrays: NamedArrays, ...OnlySignal<T>]>;

/** How to read a table from text. What is absent is found from the text itself. */
export type TableOptions = Optional<{
  /** Integers are exact: a fraction or an overflow is an error. Default: float64. */
  dtype: NumericDType;
  /** The columns to read, by number from 0 or by name in any letter case. Default: all, but for blank ones at either side. */
  usecols: number | string | readonly (number | string)[];
  /** Leaves out the columns that are mostly text. Default: false, and text is an error. */
  numericOnly: boolean;
  /** `false` turns off every guess: what the options do not say is then RFC 4180 in UTF-8, with one header row. Default: true. */
  guess: boolean;
  /** `' '` is any run of spaces and tabs, and `null` is none, for one column. Default: a `sep=` line, or the best of tab, `;`, `|`, `,` and spaces. */
  delimiter: string | null;
  /** What a cell may be quoted with; `null` makes quotes plain text. Default: `'"'`, unless the text only reads without. */
  quote: string | null;
  /** `'\\'` makes a backslash guard the next character. Default: `null`, unless the text only reads with it. */
  escape: '\\' | null;
  /** A line end besides LF, CRLF and CR, which always count. Default: NEL or a Unicode separator, in a text that has no other. */
  newline: '\n' | '\r\n' | '\r' | '\u0085' | '\u2028' | '\u2029';
  /** The decimal mark. The other one may group thousands. Default: what the numbers show. */
  decimal: '.' | ',';
  /** Whether the first full row names the columns, or `'comment'` for the first line less its marker. Default: the row of text above the numbers, or else the comment there. */
  header: boolean | 'comment';
  /** Lines to drop from the start, before anything else is looked at. Default: 0, and titles are found. */
  skiprows: number;
  /** Whether the header has no name for the first column, as R writes it. Default: false. */
  rowNames: boolean;
  /** Rows to drop below the header, such as one of units. Default: a rule such as `---`, and units are an error. */
  skipAfterHeader: number;
  /** `'pad'` makes the cells that a row lacks at its end missing. Default: `'error'`. */
  shortRows: 'error' | 'pad';
  /** Whether a line of only delimiters is a row of gaps: `'keep'`, `'skip'`, or `'trim'` to skip those at the end. Default: kept, if every column can hold a gap. */
  blankRows: 'keep' | 'skip' | 'trim';
  /** Rows to drop from the end. Default: none, and a last row of totals is an error. */
  skipFooter: number;
  /** The most rows to read. Default: all. */
  maxRows: number;
  /** What starts a comment, anywhere outside quotes; `null` for none. Default: see `hashComments`. */
  comments: string | readonly string[] | null;
  /** Whether `#` starts a comment after a row's last number, and on a line that could not be a row. Default: true, unless `comments` is given. */
  hashComments: boolean;
  /** Whether to take off the apostrophe that keeps a spreadsheet from running a text. Default: true, unless the first rows have a formula without one. */
  escapeFormulas: boolean;
  /** Further texts that mean a missing value; numbers match by value. Default: an empty cell, `NA`, `null`, a dash and the like. */
  missing: string | readonly string[];
  /** What a missing value becomes. The dtype must hold it. Default: NaN. */
  fillValue: number | bigint | boolean;
  /** Any that iconv-lite knows; a byte-order mark outranks it. Default: UTF-8, UTF-16, or else a legacy code page. */
  encoding: string;
  /** The most that a file may expand to. Default: 200 times its size, and 256 MiB more, or for Parquet 1 GiB more. */
  maxBytes: number;
}>;

type ColumnSpec = Exclude<DType, 'object'> | 'text';

/** How to read a column of dates. */
export type DateColumn = { readonly dtype: ColumnSpec } & Optional<{
  /** In strftime's codes, or `'excel'`, or `'epoch[s]'` with s, ms, us or ns. Default: the usual spellings. */
  format: string;
  /** The clock of the times that have no offset. Default: UTC. */
  timeZone: string;
  /** For a time that this clock shows twice or never. Default: `'reject'`. */
  disambiguation: Disambiguation;
  /** Default: the option of that name. */
  dayFirst: boolean;
}>;

export type ColumnEntry = ColumnSpec | DateColumn;

/** `'csv'` is any delimited text, `'ndjson'` has an object on each line, and `'json'` is a list of objects. */
export type TableFormat = 'csv' | 'ndjson' | 'json' | 'parquet';

/** A file, its contents or a folder, or a list of those. */
export type TableSource = Origin | readonly Origin[];

export type ColumnsOptions = Omit<TableOptions, 'dtype' | 'usecols' | 'numericOnly'> &
  Optional<{
    /** The columns to read, each with its dtype, `'text'` or `{ dtype, format, timeZone, disambiguation, dayFirst }`, or just a list of their names. Default: all, with the types that their cells show. */
    columns: Readonly<Record<string, ColumnEntry>> | readonly string[];
    /** `'csv'` for any delimited text, `'ndjson'`, `'json'` for a list of objects, or `'parquet'`. Default: what each file's contents show. */
    format: TableFormat;
    /** The name of a column to add, with the path of each row's file. Default: none. */
    fileColumn: string;
    /** Drops the spaces at the `'start'` of unquoted text, at `'both'` ends, or `'none'`. Default: those that every delimiter has beside it. */
    trim: 'start' | 'both' | 'none';
    /** Whether a date such as 1/3/2024 has its day first. Default: what the column shows, or an error. */
    dayFirst: boolean;
  }>;

export type AnyColumn = NDArray | Categorical<Texts>;

type ColumnOfType<Spec> = Spec extends DType ? NDArray<Spec> : Categorical<Texts>;
type ColumnOf<Entry> = Entry extends { dtype: infer Spec } ? ColumnOfType<Spec> : ColumnOfType<Entry>;

/** The record that these options give. */
export type ColumnsOf<O> = O extends { columns: unknown; fileColumn: infer Name extends string }
  ? ChosenColumns<O> & Record<Name, Categorical<Texts>>
  : ChosenColumns<O>;

type ChosenColumns<O> = O extends { columns: infer Wanted }
  ? Wanted extends readonly (infer Name extends string)[]
    ? Record<Name, AnyColumn>
    : {
        -readonly [Name in keyof Wanted]: ColumnOf<Wanted[Name]>;
      }
  : Record<string, AnyColumn>;

export type LoadColumnsCall<T extends Timing> = <const O extends Takes<T, ColumnsOptions> = NoOptions>(
  file: TableSource,
  options?: Only<O, Takes<T, ColumnsOptions>> & Takes<T, ColumnsOptions>,
) => Gives<T, ColumnsOf<O>>;

/** What `sniff` finds. */
export type Description = Omit<ColumnsOptions, 'guess' | 'columns'> & {
  guess: false;
  columns: Record<string, ColumnEntry>;
};

export type SniffCall<T extends Timing> = (
  file: TableSource,
  options?: Takes<T, ColumnsOptions>,
) => Gives<T, Description>;

export type SaveColumnsOptions = Pick<SavetxtOptions, 'decimal'> &
  Optional<{
    /** `'csv'`, `'ndjson'`, `'json'` or `'parquet'`. Default: by the name's ending, where .jsonl is NDJSON and any other is CSV. */
    format: TableFormat;
    /** The names of the columns to write, in order. Default: all, as `Object.keys` lists them. */
    columns: readonly string[];
    /** For delimited text, the format of some columns of numbers, such as `{ price: '%.2f' }`. Default: every digit that matters. */
    fmt: Readonly<Record<string, string>>;
    /** What goes between cells. Default: a tab for .tsv, and otherwise a comma. */
    delimiter: string;
    /** `'\n'` or `'\r\n'`. Default: `'\n'`. */
    newline: '\n' | '\r\n';
    /** Whether text that a spreadsheet would run gets an apostrophe. Default: true. */
    escapeFormulas: boolean;
  }>;

export type SaveColumnsCalls<T extends Timing> = WriteCalls<
  T,
  [
    columns: Readonly<Record<string, KeyInput>> | ReadonlyMap<string, KeyInput>,
    options?: Takes<T, SaveColumnsOptions>,
  ]
>;

export type LoadtxtOptions = TableOptions &
  Optional<{
    /** The fewest axes that the result has. Axes of length 1 are dropped down to this. Default: 0. */
    ndmin: 0 | 1 | 2;
    /** Transposes the result, so that its rows are the file's columns. Default: false. */
    unpack: boolean;
    /** Gives a Map from each column's name to its values. Default: false. */
    byName: boolean;
  }>;

export type LoadtxtCall<T extends Timing> = <const O extends Takes<T, LoadtxtOptions> = NoOptions>(
  file: Origin,
  options?: Only<O, Takes<T, LoadtxtOptions>> & Takes<T, LoadtxtOptions>,
) => Gives<T, OneOrNamed<Given<O, 'byName'>, Chosen<O, 'float64'>>>;

export type SavetxtOptions = Optional<{
  /** What goes between cells. Default: a comma for .csv, a tab for .tsv, and otherwise a space. */
  delimiter: string;
  /** A list names the columns, in a row. A string is a comment above the table. Default: none. */
  header: string | readonly string[];
  /** A comment below the table. Default: none. */
  footer: string;
  /** What starts each line of a comment. Default: `'# '`. */
  comments: string;
  /** `'\n'`, `'\r\n'` or `'\r'`. Default: `'\n'`. */
  newline: string;
  /** `%d`, `%.3f`, `%.3e` or `%.3g`, for all columns or for each. Default: every digit that matters. */
  fmt: string | readonly string[];
  /** The decimal mark. Default: `'.'`. */
  decimal: '.' | ',';
}>;

export type SavetxtCalls<T extends Timing> = WriteCalls<
  T,
  [x: ArrayInput, options?: Takes<T, SavetxtOptions>]
>;

export interface Progress {
  readonly rows: number;
  /** Of the file. */
  readonly bytes: number;
  /** Where they are known. */
  readonly totalRows: number | undefined;
  readonly totalBytes: number | undefined;
}

/** An array as a plain object, which `structuredClone` and `postMessage` keep whole. */
export interface Serialized<D extends DType = DType> {
  readonly format: 1;
  readonly dtype: D;
  readonly shape: readonly number[];
  readonly order: 'C' | 'F';
  /** The elements and nothing else. For dtype `object` it is empty, and they are in `values`. */
  readonly buffer: ArrayBuffer;
  readonly values?: readonly unknown[];
}

/** The codes of a Categorical, with its categories. `C` is only their type. */
export interface SerializedCategorical<C = unknown> extends Serialized<'int32'> {
  readonly categories: readonly (readonly [
    name: string | null,
    values: Serialized & { readonly type?: C },
  ])[];
}
