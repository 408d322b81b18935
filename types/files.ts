// The signatures and options of the functions that read and write files.

import type { NDArray } from '../lib/array/ndarray.js';
import type { ArrayInput, Chosen, Given, NoOptions, Only } from './arrays.js';
import type { DType, NumericDType } from './dtypes.js';
import type { Optional } from './options.js';
import type { Gives, OnlySignal, Takes, Timing } from './timing.js';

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
  /** What each array is cast to, which also tells TypeScript what it holds. */
  dtype: DType;
  /** Refuses a file of the other format, and tells TypeScript which this one is. */
  format: 'npy' | 'npz';
  /** The arrays to read from an .npz; by default all. */
  names: readonly string[];
  /** The most memory that the arrays may take. For an .npz the default is its size plus 1 GiB. */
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
  /** float64 by default. */
  dtype: NumericDType;
  /** The columns to read, by number or by name. */
  usecols: number | string | readonly (number | string)[];
  /** Leave out the columns that hold text. */
  numericOnly: boolean;
  /** `' '` is any run of spaces and tabs. */
  delimiter: string;
  /** The decimal mark. The other one may group thousands. */
  decimal: '.' | ',';
  /** Whether the first full row names the columns. */
  header: boolean;
  /** Lines to drop from the start, before anything else is looked at. */
  skiprows: number;
  /** Rows to drop from the end. */
  skipFooter: number;
  /** The most rows to read. */
  maxRows: number;
  /** What starts a comment, anywhere on a line; null for none. */
  comments: string | readonly string[] | null;
  /** Further texts that mean a missing value. */
  missing: string | readonly string[];
  /** What a missing value becomes: NaN by default, and an error where the dtype has none. */
  fillValue: number | bigint | boolean;
  encoding: string;
}>;

export type LoadtxtOptions = TableOptions &
  Optional<{
    /** The fewest axes that the result has. Axes of length 1 are dropped down to this. */
    ndmin: 0 | 1 | 2;
    /** Transpose the result, so that its rows are the file's columns. */
    unpack: boolean;
    /** Give a Map from each column's name to its values. */
    byName: boolean;
  }>;

export type LoadtxtCall<T extends Timing> = <const O extends Takes<T, LoadtxtOptions> = NoOptions>(
  file: Origin,
  options?: Only<O, Takes<T, LoadtxtOptions>> & Takes<T, LoadtxtOptions>,
) => Gives<T, OneOrNamed<Given<O, 'byName'>, Chosen<O, 'float64'>>>;

export type SavetxtOptions = Optional<{
  /** By default a comma for .csv, a tab for .tsv, and otherwise a space. */
  delimiter: string;
  /** A list names the columns, in a row. A string is a comment above the table. */
  header: string | readonly string[];
  /** A comment below the table. */
  footer: string;
  /** What starts each line of a comment; `'# '` by default. */
  comments: string;
  newline: string;
  /** `%d`, `%.3f`, `%.3e` or `%.3g`, for all columns or for each. By default every digit that matters. */
  fmt: string | readonly string[];
  decimal: '.' | ',';
}>;

export type SavetxtCalls<T extends Timing> = WriteCalls<
  T,
  [x: ArrayInput, options?: Takes<T, SavetxtOptions>]
>;
