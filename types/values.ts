// Elements as JS values and as JSON's, and the columns that `ndfold/table` gives.

import type { ArrayInput } from './arrays.js';
import type { Categorical, NDArray } from './classes.js';
import type { DatetimeDType, DType, FloatDType, Scalar, ScalarOf, TimedeltaDType } from './dtypes.js';
import type { Texts } from './keys.js';

export interface ListOptions<Json extends boolean> {
  /** Gives values that JSON holds: ISO text for dates, null for gaps, and for 64 bits numbers if all are exact, or else strings. Default: false. */
  json?: Json | undefined;
}

/** `Float` is what a float becomes. */
type JsonOf<D extends DType, Float> = D extends DatetimeDType
  ? string | null
  : D extends TimedeltaDType
    ? number | string | null
    : D extends 'int64' | 'uint64'
      ? number | string
      : D extends FloatDType
        ? Float
        : ScalarOf[D];

export type ValueOf<D extends DType, Json = false> = Json extends true
  ? JsonOf<D, number | null>
  : ScalarOf[D];

/**
 * What is known of an array with one axis. TypeScript compares overloads without their type parameters, so these let a
 * variable that starts as a column take a plain array later.
 */
/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters */
interface OneAxis<Item, JsonItem> {
  /** The elements, as a plain list. */
  tolist<List = Item[]>(): NoInfer<List>;
  tolist(): unknown[];
  toJSON<List = JsonItem[]>(): NoInfer<List>;
  toJSON(): unknown;
  slice(rows: string): this;
  mask(mask: ArrayInput): this;
  take(indices: Exclude<ArrayInput, Scalar>): this;
}

/** A 1-D array. */
export type Column<D extends DType = DType> = OneAxis<ScalarOf[D], JsonOf<D, number>> & NDArray<D>;

type MayMissText = OneAxis<string | null, string | null> & {
  get<Text = string | null>(index: number | bigint): NoInfer<Text>;
  get(index: number | bigint): unknown;
};

/** A 1-D array of texts, of which one may be missing. */
export type Labels = MayMissText & Texts;

/** A Categorical of texts, of which one may be missing. */
export type TextColumn = MayMissText & { readonly categories: Labels } & Categorical<Texts>;
