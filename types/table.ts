// The options and results of `aggregate`.

import type { DTypeOf, NoOptions } from './arrays.js';
import type { Categorical, NDArray } from './classes.js';
import type { DType, NumericDType, Promote, ResultRules } from './dtypes.js';
import type { AnyColumn, ColumnsOf, ColumnsOptions, Progress, TableSource } from './files.js';
import type { CategoriesOf, HasCategories, KeyInput, Texts } from './keys.js';
import type { Optional, QuantileOptions } from './options.js';
import type { Column, Labels, TextColumn } from './columns.js';

/** A table: 1-D columns of one length. */
export type TableInput = Readonly<Record<string, KeyInput>>;

type Wheres<Name> = Optional<{
  /** The name of a bool column: the rows that count for this fold alone. */
  where: Name;
}>;
type Skips<Name> = Wheres<Name> & Optional<{ skipNan: boolean }>;
type Starts<Name> = Wheres<Name> & Optional<{ initial: number | bigint | boolean | string | Date }>;
type Casts<Name> = Wheres<Name> & Optional<{ dtype: NumericDType }>;
type Ranks<Name> = Wheres<Name> & { q: number } & Optional<{
    method: QuantileOptions['method'];
    weights: Name;
  }>;
type Sums<Name> = Starts<Name> &
  Casts<Name> &
  Optional<{ overflow: 'wrap' | 'throw'; precision: 'pairwise' | 'exact' }>;
type Spreads<Name> = Casts<Name> & Optional<{ ddof: number; correction: number }>;

/** Each fold of one column, with its options and the rule for its result's dtype. */
export interface Folds<Name> {
  sum: [Sums<Name>, 'sum'];
  nansum: [Sums<Name>, 'sum'];
  prod: [Starts<Name> & Casts<Name>, 'sum'];
  nanprod: [Starts<Name> & Casts<Name>, 'sum'];
  mean: [Casts<Name>, 'mean'];
  nanmean: [Casts<Name>, 'mean'];
  average: [Optional<{ weights: Name }>, 'mean'];
  var: [Spreads<Name>, 'mean'];
  nanvar: [Spreads<Name>, 'mean'];
  std: [Spreads<Name>, 'mean'];
  nanstd: [Spreads<Name>, 'mean'];
  skew: [Skips<Name> & Optional<{ bias: boolean }>, 'mean'];
  kurtosis: [Skips<Name> & Optional<{ bias: boolean }>, 'mean'];
  min: [Starts<Name>, 'same'];
  max: [Starts<Name>, 'same'];
  nanmin: [Starts<Name>, 'same'];
  nanmax: [Starts<Name>, 'same'];
  ptp: [Wheres<Name>, 'range'];
  argmin: [Wheres<Name>, 'index'];
  argmax: [Wheres<Name>, 'index'];
  nanargmin: [Wheres<Name>, 'index'];
  nanargmax: [Wheres<Name>, 'index'];
  any: [Wheres<Name>, 'bool'];
  all: [Wheres<Name>, 'bool'];
  count: [Skips<Name>, 'index'];
  countNonzero: [Wheres<Name>, 'index'];
  countDistinct: [Skips<Name>, 'index'];
  first: [Skips<Name>, 'same'];
  last: [Skips<Name>, 'same'];
  median: [Wheres<Name>, 'mean'];
  nanmedian: [Wheres<Name>, 'mean'];
  quantile: [Ranks<Name>, 'mean'];
  nanquantile: [Ranks<Name>, 'mean'];
  percentile: [Ranks<Name>, 'mean'];
  nanpercentile: [Ranks<Name>, 'mean'];
  approxQuantile: [Skips<Name> & { q: number } & Optional<{ relativeError: number }>, 'float64'];
}

type PairFold = 'covariance' | 'correlation' | 'slope';
type FoldName = keyof Folds<string>;

/** One result's column: a fold, the names of its columns, and its options. */
export type FoldEntry<Name extends string = string> =
  | readonly [fold: 'count', options?: Wheres<Name>]
  | {
      [Fold in FoldName]: Folds<Name>[Fold][0] extends { q: number }
        ? readonly [fold: Fold, column: Name, options: Folds<Name>[Fold][0]]
        : readonly [fold: Fold, column: Name, options?: Folds<Name>[Fold][0]];
    }[FoldName]
  | readonly [fold: 'covariance', x: Name, y: Name, options?: Skips<Name> & Optional<{ ddof: number }>]
  | readonly [fold: 'correlation' | 'slope', x: Name, y: Name, options?: Skips<Name>];

export type FoldEntries<Name extends string = string> = Readonly<Record<string, FoldEntry<Name>>>;
export type KeyNames<Name extends string = string> = Name | readonly Name[];

export interface Grouping<Name extends string, By, Entries> {
  /** The name of a bool column: the rows that count. Default: all. */
  where?: Name | undefined;
  /** The name of the key's column, or the names of several. Default: all rows are one group. */
  by?: By | undefined;
  /** For each column of the result, how it is made. */
  folds: Entries;
}

/** A column as `derive` gets it. */
type Held<Value> =
  Value extends NDArray<'object'>
    ? Categorical<Texts>
    : Value extends NDArray | Categorical<Texts>
      ? Value
      : CategoriesOf<Value> extends infer Values
        ? Values extends Texts
          ? Categorical<Texts>
          : Values extends NDArray
            ? Values
            : AnyColumn
        : never;

/** A column as a result has it. */
export type Kept<Value> =
  Value extends Categorical<Texts>
    ? TextColumn
    : Value extends HasCategories
      ? Value
      : Value extends Texts
        ? Labels
        : Value extends NDArray<infer D>
          ? Column<D>
          : Held<Value> extends infer Own
            ? Own extends NDArray<infer D>
              ? Column<D>
              : TextColumn
            : never;

type DTypeIn<Value> = Held<Value> extends infer Own ? (Own extends NDArray ? DTypeOf<Own> : never) : never;
type Difference<D> = D extends `datetime64[${infer Unit}]` ? Extract<`timedelta64[${Unit}]`, DType> : D;
type Numbers<D extends DType> = D extends NumericDType ? D : 'float64';
type Picking = 'inverted_cdf' | 'closest_observation' | 'lower' | 'higher' | 'nearest';

type Ruled<Rule, Value, Options, Table> = Options extends { dtype: infer D extends DType }
  ? NDArray<D>
  : Rule extends 'same'
    ? Held<Value>
    : Rule extends 'range'
      ? NDArray<Difference<DTypeIn<Value>>>
      : Rule extends 'index' | 'bool' | 'float64'
        ? NDArray<ResultRules[Rule]['bool']>
        : Options extends { method: Picking }
          ? NDArray<DTypeIn<Value>>
          : Options extends { weights: infer Weights extends keyof Table }
            ? NDArray<
                ResultRules['mean'][Promote<ResultRules['mean'][DTypeIn<Value>], DTypeIn<Table[Weights]>>]
              >
            : NDArray<ResultRules[Rule & keyof ResultRules][DTypeIn<Value>]>;

export type Folded<Entry, Table> = Entry extends readonly ['count', ...unknown[]]
  ? NDArray<'int64'>
  : Entry extends readonly [PairFold, infer X extends keyof Table, infer Y extends keyof Table, ...unknown[]]
    ? NDArray<
        Promote<
          ResultRules['mean'][Numbers<DTypeIn<Table[X]>>],
          ResultRules['mean'][Numbers<DTypeIn<Table[Y]>>]
        >
      >
    : Entry extends readonly [infer Fold extends FoldName, infer Name extends keyof Table, ...infer Rest]
      ? Ruled<Folds<string>[Fold][1], Table[Name], Rest extends [infer Options] ? Options : NoOptions, Table>
      : AnyColumn;

type NamesIn<By> = By extends readonly (infer Name)[] ? Name : By;

/** The key's columns, and then one for each fold. */
export type Aggregated<Table, By, Entries> = {
  -readonly [Name in (NamesIn<By> & string) | (keyof Entries & string)]: Name extends keyof Entries
    ? Kept<Folded<Entries[Name], Table>>
    : Kept<Held<Table[Name & keyof Table]>>;
};

type NamesOf<Table> = keyof Table & string;
type Columns = ColumnsOptions['columns'];

type Deriving<Batch, Table, By, Entries, Extra> = Grouping<NamesOf<NoInfer<Table>>, By, Entries> &
  Extra &
  Optional<{
    /** From a batch of rows to the record that the rest refers to. It may be called any number of times. */
    derive: (batch: Batch) => Table;
    /** Called as the work goes on. */
    onProgress: (progress: Progress) => void;
  }>;

/**
 * TypeScript checks a call once before it looks into `derive`. Any name has to pass then, so the options that a call
 * names tell whether there is one.
 */
type Underived<Named, Table> = 'derive' extends Named ? TableInput : Table;
type Naming<Named extends PropertyKey> = { [Option in Named]?: unknown };
type OptionName<Extra> = keyof Deriving<never, never, never, never, Extra>;

type Read<Wanted, FileColumn> = ColumnsOf<
  ([Wanted] extends [undefined] ? NoOptions : { columns: Wanted }) &
    ([FileColumn] extends [undefined] ? NoOptions : { fileColumn: FileColumn })
>;
type Batches<Source> = { [Name in keyof Source]: Held<Source[Name]> };
type Given<Later, Result> = Later extends true ? Promise<Result> : Result;

/** What the two forms share. `Files` and `Records` are the further sources, and `Extra` the further options. */
export interface AggregateCalls<Later extends boolean, Files, Extra> {
  <
    const Entries extends FoldEntries<NamesOf<Table>>,
    const Wanted extends Columns = undefined,
    const FileColumn extends string | undefined = undefined,
    Named extends OptionName<Extra> | keyof ColumnsOptions = never,
    Table extends TableInput = Underived<Named, Read<Wanted, FileColumn>>,
    const By extends KeyNames<NamesOf<Table>> = never,
  >(
    source: TableSource | Files,
    options: Omit<ColumnsOptions, 'columns' | 'fileColumn'> & {
      columns?: Wanted;
      fileColumn?: FileColumn;
    } & Deriving<Read<Wanted, FileColumn>, Table, By, Entries, Extra> &
      Naming<Named>,
  ): Given<Later, Aggregated<Table, By, Entries>>;
  <
    Source extends TableInput,
    const Entries extends FoldEntries<NamesOf<Table>>,
    Named extends OptionName<Extra> = never,
    Table extends TableInput = Underived<Named, Source>,
    const By extends KeyNames<NamesOf<Table>> = never,
  >(
    source: Source | (Later extends true ? AsyncIterable<Source> : never),
    // A stream that yields `any` is left to the call above, where `columns` gives the types.
    options: Deriving<Batches<Source>, Table, By, Entries, Extra> &
      Naming<Named> &
      (0 extends 1 & Source ? never : unknown),
  ): Given<Later, Aggregated<Table, By, Entries>>;
}

/** All that an Aggregator holds, as data that survives JSON and `postMessage`. Only `format` is for you to read. */
export interface AggregatorJson {
  readonly format: 1;
  readonly state: object;
  readonly checksum: string;
}
