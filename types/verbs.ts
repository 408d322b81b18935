// The signatures of the functions that take a table and give one.

import type { ArrayInput } from './arrays.js';
import type { Categorical, NDArray } from './classes.js';
import type { Column, Labels, TextColumn } from './columns.js';
import type { DType, PromoteWeak, Scalar } from './dtypes.js';
import type { CategoriesOf, KeyColumn, KeyValue, Texts, ValueIn } from './keys.js';
import type { Optional } from './options.js';
import type { Gives, OnlySignal, Takes, Timing } from './promise-form.js';
import type { Folded, Folds, Kept, KeyNames } from './table.js';
import type { ListOptions } from './values.js';

/** A record of 1-D columns of one length. An interface will do too. */
export type Columns<T> = { readonly [Name in keyof T]: KeyColumn } & object;

/** A name such as 2024 is a string here. */
type Named<T> = { [Name in keyof T as `${Name & (string | number)}`]: T[Name] };
type NameOf<T> = keyof Named<T> & string;

/** The same columns, as the functions of `ndfold/table` give them. */
export type Table<T> = { -readonly [Name in keyof T]: Kept<T[Name]> };

/** One row of a table, as `toRows` gives it. */
export type Row<T, Json = false> = { -readonly [Name in keyof T]: ValueIn<Kept<T[Name]>, Json> };

export type ToRowsCall = <T extends Columns<T>, const Json extends boolean = false>(
  t: T,
  options?: ListOptions<Json>,
) => Row<T, Json>[];

type ColumnType = Exclude<DType, 'object'> | 'text';

/** Whole numbers and bools cannot hold a gap, so with one they become floats or text. */
type ColumnOfKnown<Value, HasGaps> = Value extends string
  ? TextColumn
  : Value extends number
    ? Column<'float64'>
    : Value extends Date
      ? Column<'datetime64[ms]'>
      : Value extends bigint
        ? Column<'int64'> | (HasGaps extends true ? Column<'float64'> | TextColumn : never)
        : Value extends boolean
          ? Column<'bool'> | (HasGaps extends true ? TextColumn : never)
          : Column | TextColumn;

type ColumnOfValues<Value, Fill> = unknown extends Value
  ? Column | TextColumn
  : [NonNullable<Value>] extends [never]
    ? Column<'float64'>
    : ColumnOfKnown<
        NonNullable<Value>,
        [Fill] extends [never] ? ([Value] extends [NonNullable<Value>] ? false : true) : false
      >;

type FieldOf<R, Name> = R extends unknown ? (Name extends keyof R ? R[Name] : undefined) : never;
type FieldsOf<R> = R extends unknown ? keyof R : never;
type Fields<R> = Named<{ [Name in FieldsOf<R>]: FieldOf<R, Name> }>;
type FieldName<R> = [keyof Fields<R>] extends [never] ? string : keyof Fields<R> & string;

interface FromRowsOptions<Wanted, Fill> {
  /** The fields to take, each with its dtype or `'text'`, or just a list of their names. Default: all, with the types that their values show. */
  columns?: Wanted;
  /** What a gap among numbers or bools becomes. Default: NaN. */
  fillValue?: Fill | undefined;
}

export type FromRowsCall = <
  R,
  const Wanted extends
    Readonly<Partial<Record<FieldName<R>, ColumnType>>> | readonly FieldName<R>[] | undefined = undefined,
  Fill extends Scalar = never,
>(
  rows: Iterable<R>,
  options?: FromRowsOptions<
    Wanted &
      (Wanted extends readonly unknown[] | undefined
        ? unknown
        : Record<Exclude<keyof Wanted, FieldName<R> | number>, never>),
    Fill
  >,
) => Wanted extends readonly (infer Name extends string)[]
  ? { [Own in Name]: ColumnOfValues<Own extends keyof Fields<R> ? Fields<R>[Own] : unknown, Fill> }
  : Wanted extends object
    ? { -readonly [Name in keyof Wanted]: Wanted[Name] extends DType ? Column<Wanted[Name]> : TextColumn }
    : [keyof Fields<R>] extends [never]
      ? Record<string, Column | TextColumn>
      : { [Name in keyof Fields<R>]: ColumnOfValues<Fields<R>[Name], Fill> };

export type TakeCall<When extends Timing> = <T extends Columns<T>>(
  t: T,
  indices: Exclude<ArrayInput, Scalar | Date>,
  ...options: OnlySignal<When>
) => Gives<When, Table<T>>;

export type MaskCall<When extends Timing> = <T extends Columns<T>>(
  t: T,
  keep: Exclude<ArrayInput, Scalar | Date> | NameOf<T>,
  ...options: OnlySignal<When>
) => Gives<When, Table<T>>;

export type SliceCall = <T extends Columns<T>>(
  t: T,
  start?: number | bigint,
  stop?: number | bigint,
) => Table<T>;

export type ConcatenateCall<When extends Timing> = <T extends Columns<T>>(
  tables: readonly T[],
  ...options: OnlySignal<When>
) => Gives<When, Table<T>>;

type SortOptions = Optional<{
  /** For all the names, or a list with one for each. Default: false. */
  descending: boolean | readonly boolean[];
}>;

export type SortByCall<When extends Timing> = <T extends Columns<T>>(
  t: T,
  names: KeyNames<NameOf<T>>,
  options?: Takes<When, SortOptions>,
) => Gives<When, Table<T>>;

type DistinctOptions = Optional<{
  /** Which of a key's rows is kept. Default: `'first'`. */
  keep: 'first' | 'last';
}>;

export interface DistinctCall<When extends Timing> {
  <T extends Columns<T>>(
    t: T,
    options: Takes<When, DistinctOptions> & { length?: never },
  ): Gives<When, Table<T>>;
  <T extends Columns<T>>(
    t: T,
    names?: KeyNames<NameOf<T>>,
    options?: Takes<When, DistinctOptions>,
  ): Gives<When, Table<T>>;
}

type LookupOptions<Shared extends string, Other> = Optional<{
  /** The name of the key's column in both tables, or the names of several. Default: none, with `asOf`. */
  on: KeyNames<Shared>;
  /** A column of both. The match is then the latest row of `other` at or before the row. Default: none. */
  asOf: Shared;
  /** How much earlier the match may be, such as `'5m'` for times. Default: any amount. */
  tolerance: number | bigint | string;
  /** What a row with no match gets: one value for all numbers and bools or for all text, or one for each name. Default: gaps. */
  fillValue: Scalar | string | Readonly<Partial<Record<keyof Other, KeyValue>>>;
  /** What happens to a row with no match. Default: `'keep'`. */
  unmatched: 'keep' | 'drop' | 'error';
}> &
  ({ on: unknown } | { asOf: unknown });

/** A name in both is a key, and has the first one's column. */
type Joined<T, Other> = Table<T> & Table<Omit<Other, string extends keyof T ? never : keyof T>>;

export type LookupCall<When extends Timing> = <T extends Columns<T>, Other extends Columns<Other>>(
  t: T,
  other: Other,
  options: Takes<When, NoInfer<LookupOptions<NameOf<T> & NameOf<Other>, Other>>>,
) => Gives<When, { [Name in keyof Joined<T, Other>]: Joined<T, Other>[Name] }>;

type CellFolds<Name> = Omit<Folds<Name>, 'approxQuantile'>;

type CellFold<Name> = {
  [Fold in keyof CellFolds<Name>]:
    | (CellFolds<Name>[Fold][0] extends { q: number } ? never : Fold)
    | readonly [fold: Fold, options: CellFolds<Name>[Fold][0]];
}[keyof CellFolds<Name>];

interface PivotOptions<Rows, Across, Values, Fold, Fill> {
  /** The column whose values label the rows. */
  rows: Rows;
  /** The column whose values label the columns. */
  columns: Across;
  /** The column to fold. Default: none, to count rows. */
  values?: Values | undefined;
  /** A fold's name, or a list of that and its options. Default: `'sum'`, or with no `values` `'count'`. */
  fold?: Fold | undefined;
  /** What a cell with no rows gets. Default: what the fold gives for none. */
  fillValue?: Fill | undefined;
}

type LabelsOf<Value> = (Kept<Value> extends Categorical<infer C> ? C : CategoriesOf<Value>) extends infer Own
  ? Own extends NDArray<'object'>
    ? Labels
    : Own extends NDArray<infer D>
      ? Column<D>
      : never
  : never;

type Cells<T, Values, Fold, Fill> = [Values] extends [never]
  ? Filled<NDArray<'int64'>, Fill>
  : Filled<
      Folded<Fold extends readonly [infer Name, infer Options] ? [Name, Values, Options] : [Fold, Values], T>,
      Fill
    >;

type Filled<Result, Fill> =
  Result extends NDArray<infer D>
    ? NDArray<[Fill] extends [never] ? D : Fill extends Scalar ? PromoteWeak<D, Fill> : D>
    : Result extends Categorical<Texts>
      ? NDArray<'object'>
      : never;

export interface Pivoted<Rows, Across, Values> {
  /** The label of each row of `values`. */
  rows: Rows;
  /** The label of each of its columns. */
  columns: Across;
  /** It has two axes. */
  values: Values;
}

export type PivotCall<When extends Timing> = <
  T extends Columns<T>,
  Rows extends NameOf<T>,
  Across extends NameOf<T>,
  Values extends NameOf<T> = never,
  const Fold extends CellFold<NameOf<T>> = 'sum',
  const Fill extends KeyValue = never,
>(
  t: T,
  options: Takes<When, PivotOptions<Rows, Across, Values, Fold, Fill>>,
) => Gives<
  When,
  Pivoted<LabelsOf<Named<T>[Rows]>, LabelsOf<Named<T>[Across]>, Cells<Named<T>, Values, Fold, Fill>>
>;

/** What `describe` gives. */
export type Summary = {
  column: TextColumn;
  dtype: TextColumn;
  count: Column<'int64'>;
  missing: Column<'int64'>;
  distinct: Column<'int64'>;
  mean: Column<'float64'>;
  std: Column<'float64'>;
  min: Column<'float64'>;
  p25: Column<'float64'>;
  median: Column<'float64'>;
  p75: Column<'float64'>;
  max: Column<'float64'>;
  earliest: Column<'datetime64[ms]'>;
  latest: Column<'datetime64[ms]'>;
};

export type DescribeCall<When extends Timing> = <T extends Columns<T>>(
  t: T,
  ...options: OnlySignal<When>
) => Gives<When, Summary>;

type FormatOptions = Optional<{
  /** A longer table shows its first and last rows. Default: 20. */
  maxRows: number;
  /** How many significant digits a float is rounded to. It keeps two decimals in any case. Default: 6. */
  digits: number;
}>;

export type FormatCall = <T extends Columns<T>>(t: T, options?: FormatOptions) => string;

export type ColumnNamesCall = <T extends Columns<T>>(t: T) => NameOf<T>[];
